import { Injectable } from '@nestjs/common';
import type { Status } from '../../format/roadmap/item.js';
import { Database } from '../../platform/database/database.js';
import { ENGLISH } from '../../platform/i18n/translator.js';
import type { WhyHidden } from '../core/hiding.js';
import type { PortalState } from '../core/portal-state.service.js';
import { type PublicItem, VisibleItemsService } from '../core/visible-items.service.js';
import {
  PUBLIC_FIELDS,
  type PublicChange,
  type PublicChangeDto,
  toPublicChangeDto,
} from './public-change.js';
import { matchesFilters, type PublicFilters } from './public-filters.js';
import { type ChangeRow, listChanges } from './public-roadmap.store.js';

/** How far back a list looks, in stored changes. */
const DEPTH = { item: 200, feed: 500, digest: 10_000 };

/** Each list is newest first. */
@Injectable()
export class PublicHistoryService {
  constructor(
    private readonly db: Database,
    private readonly visibleItems: VisibleItemsService,
  ) {}

  async ofItem(portal: PortalState, id: string, t = ENGLISH): Promise<PublicChangeDto[]> {
    const item = await this.visibleItems.item(portal, id);
    return (await this.load(portal, [item], DEPTH.item)).map((change) => toPublicChangeDto(change, t));
  }

  async recent(portal: PortalState, filters: PublicFilters, since?: Date): Promise<PublicChange[]> {
    const items = [...(await this.visibleItems.of(portal)).values()].filter((item) =>
      matchesFilters(item, filters),
    );
    return this.load(portal, items, since ? DEPTH.digest : DEPTH.feed, since);
  }

  private async load(
    portal: PortalState,
    items: PublicItem[],
    depth: number,
    since?: Date,
  ): Promise<PublicChange[]> {
    const rows = await listChanges(
      this.db,
      portal,
      items.map(({ id }) => id),
      depth,
      since,
    );
    const byVersion = new Map(rows.map((row) => [`${row.itemId} ${row.version}`, row]));
    const changes = items.flatMap((item) => [
      ...publicPast(item, portal.whyHidden, (version) => byVersion.get(`${item.id} ${version}`)),
    ]);
    return changes.sort((a, b) => (a.id < b.id ? 1 : -1));
  }
}

/**
 * Walks an item's history backwards. It skips changes made while today's rules would have hidden the item, and
 * reports the change that made it visible as `added`.
 */
function* publicPast(
  item: PublicItem,
  whyHidden: WhyHidden,
  changeTo: (version: number) => ChangeRow | undefined,
): Generator<PublicChange> {
  let after = { id: item.id, status: item.status, tags: item.tags, private: item.private, isAbsent: false };
  const isPublic = (state: typeof after) => !state.isAbsent && !whyHidden(state);

  for (let row = changeTo(item.version); row; row = changeTo(row.version - 1)) {
    const { id, kind, fields, createdAt } = row;
    const earlier = (name: string) => fields.find(({ field }) => field === name)?.from;
    const before = {
      id: item.id,
      status: (earlier('status') as Status | null) ?? after.status,
      tags: (earlier('tags') as string[] | null) ?? after.tags,
      private: (earlier('private') as boolean | null) ?? after.private,
      isAbsent: kind === 'updated' ? after.isAbsent : kind !== 'removed',
    };
    const shown = fields.map(({ field }) => field).filter((field) => field in PUBLIC_FIELDS);
    const change = { id, item, status: after.status, createdAt };
    if (isPublic(after) && !isPublic(before)) yield { ...change, kind: 'added', fields: [] };
    else if (isPublic(after) && shown.length > 0) yield { ...change, kind: 'updated', fields: shown };
    after = before;
  }
}
