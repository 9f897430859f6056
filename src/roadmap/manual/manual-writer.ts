import { Injectable } from '@nestjs/common';
import { LIMITS, withCommas } from '../../format/limits.js';
import type { SiteScope } from '../../platform/access/scope.js';
import type { Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { conflict } from '../../platform/http/problem.js';
import type { ItemChange, ItemEdit } from '../items/item-change.js';
import { ItemWriter } from '../items/item-writer.js';
import { SlugOwnersChanged } from '../items/slug-owners-changed.js';

const wasLive = ({ before }: ItemEdit) => before !== null && before.removedAt === null;

/** Adds the checks and events that manual edits and imports need to `ItemWriter`. */
@Injectable()
export class ManualWriter {
  constructor(
    private readonly items: ItemWriter,
    private readonly events: EventBus,
  ) {}

  async write(tx: Tx, scope: SiteScope, via: 'edit' | 'import', edits: ItemEdit[]): Promise<ItemChange[]> {
    const changes = await this.items.write(tx, scope, { actor: scope.actor, via }, edits);
    const movesASlug = ({ kind, fields }: ItemChange) =>
      kind === 'removed' ||
      (kind !== 'created' && fields.some(({ field }) => field === 'slug' || field === 'source'));
    if (changes.some(movesASlug)) await this.events.publish(tx, new SlugOwnersChanged(scope));
    return changes;
  }

  /** Call it before `write`, unless the site's items have been counted otherwise. */
  async checkItemQuota(tx: Tx, scope: SiteScope, edits: ItemEdit[]): Promise<void> {
    const growth = edits.reduce((sum, edit) => sum + Number(!edit.isRemoved) - Number(wasLive(edit)), 0);
    if (growth > 0)
      checkRoom(await tx.roadmapItem.count({ where: { ...siteKey(scope), removedAt: null } }), growth);
  }
}

export function checkRoom(liveItems: number, growth: number): void {
  if (growth <= 0 || liveItems + growth <= LIMITS.items) return;
  throw conflict(
    'site_full',
    `A site holds at most ${withCommas(LIMITS.items)} items. Delete some, or use another site.`,
  );
}
