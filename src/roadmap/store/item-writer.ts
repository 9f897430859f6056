import { Injectable } from '@nestjs/common';
import { v7 as newId } from 'uuid';
import { summaryOf } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct.js';
import { toSortTitle } from '../../platform/database/folded-text.js';
import { inBatches, ofSite, type Sql, sql } from '../../platform/database/sql.js';
import { SiteNews } from '../../platform/events/site-events.js';
import { Events } from '../../platform/events/events.js';
import { siteEventsOf } from './item-events.js';
import { type Author, type ItemChange, type ItemEdit, ItemsChanged, toChange } from './item-change.js';
import { searchColumnsOf } from './item-search.js';
import { hashItem } from './stored-item.js';

const BATCH = 500;

/**
 * The only code that writes items, whatever their source, so that history and search cannot differ between
 * sources. The caller holds the site's lock.
 */
@Injectable()
export class ItemWriter {
  constructor(
    private readonly clock: Clock,
    private readonly events: Events,
  ) {}

  /** Gives the edits that changed something. */
  async write(tx: Tx, site: SiteRef, author: Author, edits: ItemEdit[]): Promise<ItemChange[]> {
    const now = this.clock.now();
    const changes = edits.flatMap((edit) => toChange(edit) ?? []);
    for (const batch of inBatches(changes, BATCH)) {
      const items = batch.map((change) => toItemRow(site, change, now));
      const history = batch.map((change) => toHistoryRow(site, author, change, now));
      await queryPrepared(tx, sql`WITH items AS (${upsertingItems(items)}) ${insertingHistory(history)}`);
    }
    if (changes.length > 0) {
      await this.events.publish(tx, new ItemsChanged(site, changes));
      await this.events.publish(
        tx,
        new SiteNews(site, () => changes.flatMap((change) => siteEventsOf(site, author, change, now))),
      );
    }
    return changes;
  }

  /** Votes change all day, and are neither history nor news. Only the rows whose count differs are written. */
  async setUpvotes(tx: Tx, site: SiteRef, byUpstreamId: Record<string, number>): Promise<void> {
    await tx.$executeRaw`
      UPDATE roadmap_items SET upvotes = votes.value::integer FROM json_each_text(${JSON.stringify(byUpstreamId)}::json) votes
      WHERE ${ofSite(site)} AND upstream ->> 'id' = votes.key AND upvotes IS DISTINCT FROM votes.value::integer`;
  }
}

function upsertingItems(rows: object[]): Sql {
  return sql`
    INSERT INTO roadmap_items SELECT * FROM json_populate_recordset(NULL::roadmap_items, ${JSON.stringify(rows)}::json)
    ON CONFLICT (team_id, id) DO UPDATE SET
      source = excluded.source, slug = excluded.slug, title = excluded.title, status = excluded.status,
      source_status = excluded.source_status, date = excluded.date, priority = excluded.priority,
      phase = excluded.phase, tags = excluded.tags, summary = excluded.summary, description = excluded.description,
      tasks_total = excluded.tasks_total, tasks_completed = excluded.tasks_completed,
      upstream = excluded.upstream, sort_title = excluded.sort_title, search_text = excluded.search_text,
      search_description = excluded.search_description, search_signature = excluded.search_signature,
      content_hash = excluded.content_hash,
      version = excluded.version, updated_at = excluded.updated_at, removed_at = excluded.removed_at`;
}

function insertingHistory(rows: object[]): Sql {
  return sql`
    INSERT INTO roadmap_changes SELECT * FROM json_populate_recordset(NULL::roadmap_changes, ${JSON.stringify(rows)}::json)`;
}

function toItemRow({ teamId, siteId }: SiteRef, change: ItemChange, now: Date): object {
  const { after: item } = change;
  return {
    id: change.itemId,
    team_id: teamId,
    site_id: siteId,
    source: change.source,
    slug: item.slug,
    title: item.title,
    status: item.status,
    source_status: item.sourceStatus,
    date: item.date,
    priority: item.priority,
    phase: item.phase,
    tags: item.tags,
    summary: summaryOf(item.description),
    description: item.description,
    tasks_total: item.tasks.total,
    tasks_completed: item.tasks.completed,
    upstream: item.upstream,
    sort_title: toSortTitle(item.title),
    ...searchColumnsOf(item),
    content_hash: hashItem(item),
    version: change.version,
    created_at: now,
    updated_at: now,
    removed_at: change.isRemoved ? (change.before?.removedAt ?? now) : null,
  };
}

function toHistoryRow(
  { teamId, siteId }: SiteRef,
  { actor, via }: Author,
  change: ItemChange,
  now: Date,
): object {
  return {
    id: newId(),
    team_id: teamId,
    site_id: siteId,
    item_id: change.itemId,
    version: change.version,
    kind: change.kind,
    fields: change.changesDescription ? [...change.fields, { field: 'description' }] : change.fields,
    description_before: change.changesDescription ? change.before?.description : null,
    description_after: change.changesDescription ? change.after.description : null,
    actor_type: actor.type,
    actor_id: actor.id,
    via,
    created_at: now,
  };
}
