import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, NEWEST_FIRST, pageBy, type Page } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { WITH_HIDEABLE_ITEM } from '../core/hiding.js';
import { PortalSettingsService } from '../settings/portal-settings.service.js';
import {
  toEntryDto,
  type CreateEntryDto,
  type EntriesQuery,
  type EntryDto,
  type UpdateEntryDto,
} from './changelog.dto.js';
import { ItemCompletedNotifier } from './item-completed-notifier.js';
import { resolvePublishedAt, statusOf, withStatus } from './publication.js';
import { NotificationsOutdated } from '../../people/notifications.store.js';
import { EventBus } from '../../platform/events/event-bus.js';

/** What a notification says of an entry, and whether it may be sent. */
const NOTIFIED_FIELDS = ['title', 'summary', 'publishedAt'];

@Injectable()
export class ChangelogService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    private readonly settings: PortalSettingsService,
    private readonly notifier: ItemCompletedNotifier,
    private readonly events: EventBus,
  ) {}

  async list(scope: SiteScope, query: EntriesQuery): Promise<Page<EntryDto>> {
    const now = this.clock.now();
    const whyHidden = await this.settings.hiding(scope);
    await checkItemsOfSite(this.db, scope, query.itemId);
    const where = {
      ...siteKey(scope),
      itemId: query.itemId,
      ...(query.status && withStatus(query.status, now)),
    };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.changelogEntry.findMany({
        ...page,
        where: { ...page.where, ...where },
        include: WITH_HIDEABLE_ITEM,
      }),
    );
    return mapPage(rows, (row) => toEntryDto(row, !!(row.item && whyHidden(row.item)), now));
  }

  async get(scope: SiteScope, id: string, db: Tx = this.db): Promise<EntryDto> {
    const row = await this.find(db, scope, id);
    const hidden = !!(row.item && (await this.settings.hiding(scope, db))(row.item));
    return toEntryDto(row, hidden, this.clock.now());
  }

  create(scope: SiteScope, { status, ...input }: CreateEntryDto): Promise<EntryDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      await checkItemsOfSite(tx, scope, input.itemId);
      const publication = publicationAt(resolvePublishedAt({ ...input, status }, null, now), null, now);
      const entry = await tx.changelogEntry.create({
        data: { ...siteKey(scope), ...input, ...publication, createdAt: now, updatedAt: now },
      });
      await this.notifier.notifyIfDue(tx, entry, now);
      await audit('changelog_entry.created', entry.id, {
        title: entry.title,
        publishedAt: entry.publishedAt,
      });
      return this.get(scope, entry.id, tx);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    { status, ...input }: UpdateEntryDto,
    check: VersionCheck,
  ): Promise<EntryDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await this.find(tx, scope, id);
      check(before.version);
      await checkItemsOfSite(tx, scope, input.itemId);
      const publishedAt = resolvePublishedAt({ ...input, status }, before.publishedAt, now);
      const fields = Object.keys(changedFields(before, { ...input, publishedAt }));
      if (fields.length > 0) {
        // Fixing a typo must not notify the people who have voted since the entry was published.
        const isNews = fields.includes('publishedAt') || fields.includes('itemId');
        const data = {
          ...input,
          ...(isNews && publicationAt(publishedAt, before, now)),
          ...nextVersion(now),
          imported: false,
        };
        const entry = await tx.changelogEntry.update({
          where: rowKey(before),
          data: { ...data, publishedAt },
        });
        await this.notifier.notifyIfDue(tx, entry, now);
        if (fields.some((field) => NOTIFIED_FIELDS.includes(field)))
          await this.events.publish(tx, new NotificationsOutdated(scope, { entryId: id }));
        await audit('changelog_entry.updated', id, { title: entry.title, fields });
      }
      return this.get(scope, id, tx);
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const entry = await this.find(tx, scope, id);
      check(entry.version);
      await this.events.publish(tx, new NotificationsOutdated(scope, { entryId: id }));
      await tx.changelogEntry.delete({ where: rowKey(entry) });
      await audit('changelog_entry.deleted', id, { title: entry.title });
    });
  }

  private async find(db: Tx, scope: SiteScope, id: string) {
    const row = await db.changelogEntry.findFirst({
      where: { ...siteKey(scope), id },
      include: WITH_HIDEABLE_ITEM,
    });
    return orNotFound(row, 'changelog entry');
  }
}

function publicationAt(publishedAt: Date | null, before: Row.ChangelogEntry | null, now: Date) {
  if (!publishedAt || publishedAt > now)
    return { publishedAt, notifyAt: publishedAt, visibleFrom: publishedAt };
  const wasVisible = before !== null && statusOf(before.publishedAt, now) === 'published';
  return { publishedAt, notifyAt: now, visibleFrom: wasVisible ? before.visibleFrom : now };
}
