import { Injectable } from '@nestjs/common';
import { ActivityService } from '../../people/activity/activity.service.js';
import { idOrNobody } from '../../people/person.js';
import { inBatches } from '../../platform/batches.js';
import { Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { Problem } from '../../platform/http/problem.js';
import { MarkdownService } from '../../platform/markdown/markdown.service.js';
import { findSiteUrl } from '../../sites/site-url.js';
import { WITH_HIDEABLE_ITEM } from '../core/hiding.js';
import { PortalCache } from '../core/portal-cache.js';
import type { PortalState } from '../core/portal-state.service.js';
import { PublicTransaction } from '../core/public-transaction.js';
import type { Visit } from '../core/visit.js';
import {
  type EntryFilters,
  type EntrySummary,
  MAX_PUBLIC_ENTRIES,
  type PublicEntryDto,
  toEntrySummary,
  type UnseenDto,
  type ViewedDto,
} from './public-entry.dto.js';
import { withStatus } from './publication.js';

export interface PublishedEntry {
  entry: EntrySummary;
  itemId: string | null;
  visibleFrom: Date;
  updatedAt: Date;
}

const ENTRIES_PER_QUERY = 25;

@Injectable()
export class PublicChangelogService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly cache: PortalCache,
    private readonly markdown: MarkdownService,
    private readonly asVisitor: PublicTransaction,
    activity: ActivityService,
  ) {
    activity.register({
      type: 'view',
      permission: 'changelog:read',
      from: 'changelog_views own JOIN changelog_entries entry ON (entry.team_id, id) = (own.team_id, entry_id)',
      columns: { id: 'id', title: 'title' },
    });
  }

  /** Newest first. The entry of a hidden item is hidden with it. */
  async published(
    portal: PortalState,
    { type, category, limit }: EntryFilters = {},
  ): Promise<PublishedEntry[]> {
    const all = await this.cache.get(`${portal.siteId} changelog`, portal.revision, {
      load: () => this.load(portal),
      bytesOf: (entries) => 2 * JSON.stringify(entries).length,
    });
    const matchesFilters = ({ entry }: PublishedEntry) =>
      (!type || type.includes(entry.type)) && (!category || category.includes(entry.category ?? ''));
    return all.filter(matchesFilters).slice(0, limit);
  }

  async list(portal: PortalState, filters?: EntryFilters): Promise<EntrySummary[]> {
    return (await this.published(portal, filters)).map(({ entry }) => entry);
  }

  /** The first of these entries with their content, for as long as that stays within `maxBytes`, and at least one. */
  async withContent(
    portal: PortalState,
    entries: EntrySummary[],
    maxBytes: number,
  ): Promise<PublicEntryDto[]> {
    const { teamId } = portal;
    const options = { baseUrl: await findSiteUrl(this.db, portal), mayBeHtml: true };
    const rendered: PublicEntryDto[] = [];
    let bytes = 0;
    for (const batch of inBatches(entries, { count: ENTRIES_PER_QUERY })) {
      const rows = await this.db.changelogEntry.findMany({
        where: { teamId, id: { in: batch.map(({ id }) => id) } },
        select: { id: true, content: true },
      });
      for (const entry of batch) {
        const content = await this.markdown.render(
          teamId,
          rows.find(({ id }) => id === entry.id)?.content ?? '',
          options,
        );
        bytes += Buffer.byteLength(content);
        if (bytes > maxBytes && rendered.length > 0) return rendered;
        rendered.push({ ...entry, content });
      }
    }
    return rendered;
  }

  async get(portal: PortalState, id: string): Promise<EntrySummary> {
    const entry = (await this.list(portal)).find((each) => each.id === id.toLowerCase());
    if (!entry) throw new Problem(404, 'not_found', 'Changelog entry not found');
    return entry;
  }

  async unseen({ portal, person }: Visit): Promise<UnseenDto> {
    const views = await this.db.changelogView.findMany({
      where: { teamId: portal.teamId, personId: idOrNobody(person) },
    });
    const seen = new Set(views.map(({ entryId }) => entryId));
    const ids = (await this.list(portal)).map(({ id }) => id).filter((id) => !seen.has(id));
    return { unseen_count: ids.length, unseen_ids: ids };
  }

  async markViewed(visit: Visit, id: string): Promise<ViewedDto> {
    const entry = await this.get(visit.portal, id);
    await this.asVisitor.run(visit, ({ tx, person }) =>
      tx.changelogView.createMany({
        data: { teamId: person.teamId, entryId: entry.id, personId: person.id },
        skipDuplicates: true,
      }),
    );
    return { viewed: true };
  }

  private async load(portal: PortalState): Promise<PublishedEntry[]> {
    const rows = await this.db.changelogEntry.findMany({
      where: { ...siteKey(portal), ...withStatus('published', this.clock.now()) },
      include: WITH_HIDEABLE_ITEM,
      omit: { content: true },
      orderBy: [{ publishedAt: 'desc' }, { id: 'desc' }],
      take: MAX_PUBLIC_ENTRIES,
    });
    return rows
      .filter(({ item }) => !(item && portal.whyHidden(item)))
      .map((row) => ({
        entry: toEntrySummary(row, portal.url),
        itemId: row.itemId,
        visibleFrom: row.visibleFrom ?? row.createdAt,
        updatedAt: row.updatedAt,
      }));
  }
}
