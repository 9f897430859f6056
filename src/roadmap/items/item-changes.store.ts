import { type Item, summaryOf } from '../../format/roadmap/item.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { toSortTitle } from '../../platform/database/folded-text.js';
import { jsonRecord } from '../../platform/database/json-record.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';
import { newId } from '../../platform/ids.js';
import type { Author, FieldChange, ItemChange } from './item-change.js';
import { SEARCH_COLUMN_TYPES, type SearchColumns, type SearchColumnsOf } from './item-search.store.js';
import { hashItem } from './stored-item.js';
import { startingRevision } from './roadmap-index.store.js';

type ItemValues = Omit<Item, 'tasks'> &
  SearchColumns &
  Pick<
    Row.RoadmapItem,
    | 'id'
    | 'source'
    | 'summary'
    | 'tasksTotal'
    | 'tasksCompleted'
    | 'sortTitle'
    | 'contentHash'
    | 'version'
    | 'removedAt'
  >;

const ITEM = jsonRecord<ItemValues>({
  id: 'uuid',
  source: 'item_source',
  slug: 'text',
  title: 'text',
  status: 'item_status',
  sourceStatus: 'text',
  date: 'date',
  priority: 'item_priority',
  phase: 'float8',
  tags: 'text[]',
  summary: 'text',
  description: 'text',
  tasksTotal: 'integer',
  tasksCompleted: 'integer',
  upstream: 'jsonb',
  private: 'boolean',
  importedVotes: 'integer',
  sortTitle: 'text',
  ...SEARCH_COLUMN_TYPES,
  contentHash: 'text',
  version: 'integer',
  removedAt: 'timestamptz',
});

type HistoryValues = Pick<
  Row.RoadmapChange,
  'id' | 'itemId' | 'version' | 'kind' | 'descriptionBefore' | 'descriptionAfter'
> & {
  fields: Array<Partial<FieldChange>>;
};

const HISTORY = jsonRecord<HistoryValues>({
  id: 'uuid',
  itemId: 'uuid',
  version: 'integer',
  kind: 'change_kind',
  fields: 'jsonb',
  descriptionBefore: 'text',
  descriptionAfter: 'text',
});

/** Left out where all items are new, because it makes Postgres look for each row first. */
const UPDATE_EXISTING = sql`
  ON CONFLICT (team_id, id) DO UPDATE SET
    source = excluded.source, slug = excluded.slug, title = excluded.title, status = excluded.status,
    source_status = excluded.source_status, date = excluded.date, priority = excluded.priority,
    phase = excluded.phase, tags = excluded.tags, summary = excluded.summary, description = excluded.description,
    tasks_total = excluded.tasks_total, tasks_completed = excluded.tasks_completed,
    upstream = excluded.upstream, sort_title = excluded.sort_title, search_text = excluded.search_text,
    search_description = excluded.search_description, search_signature = excluded.search_signature,
    search_visible = excluded.search_visible, private = excluded.private,
    imported_votes = excluded.imported_votes, content_hash = excluded.content_hash,
    version = excluded.version, updated_at = excluded.updated_at, removed_at = excluded.removed_at`;

/** Writes the items and their history in one statement. */
export async function saveItemChanges(
  tx: Tx,
  { teamId, siteId }: SiteRef,
  { actor, via }: Author,
  changes: ItemChange[],
  searchColumnsOf: SearchColumnsOf,
  now: Date,
): Promise<void> {
  const items = JSON.stringify(
    changes.map((change) => toItemValues(change, searchColumnsOf(change.after), now)),
  );
  const history = JSON.stringify(changes.map(toHistoryValues));
  await queryPrepared(
    tx,
    sql`
      WITH revision AS (${startingRevision({ teamId, siteId })}), items AS (
        INSERT INTO roadmap_items (team_id, site_id, created_at, updated_at, ${ITEM.columns})
        SELECT ${teamId}::uuid, ${siteId}::uuid, ${now}, ${now}, ${ITEM.fields}
        FROM json_to_recordset(${items}::json) AS sent(${ITEM.definition})
        ${changes.some(({ before }) => before) ? UPDATE_EXISTING : Prisma.empty}
      )
      INSERT INTO roadmap_changes (team_id, site_id, actor_type, actor_id, via, created_at, ${HISTORY.columns})
      SELECT ${teamId}::uuid, ${siteId}::uuid, ${actor.type}::actor_type, ${actor.id}::uuid, ${via}::change_channel, ${now},
        ${HISTORY.fields}
      FROM json_to_recordset(${history}::json) AS sent(${HISTORY.definition})`,
  );
}

type DescriptionValues = SearchColumns & Pick<ItemValues, 'id' | 'summary' | 'description' | 'contentHash'>;

const DESCRIPTION = jsonRecord<DescriptionValues>({
  id: 'uuid',
  summary: 'text',
  description: 'text',
  ...SEARCH_COLUMN_TYPES,
  contentHash: 'text',
});

/** Replaces descriptions without a new version or a history entry. */
export async function refreshDescriptions(
  tx: Tx,
  site: SiteRef,
  items: Array<Item & { id: string }>,
  searchColumnsOf: SearchColumnsOf,
): Promise<void> {
  const rows = items.map((item): DescriptionValues => ({
    id: item.id,
    summary: summaryOf(item.description),
    description: item.description,
    ...searchColumnsOf(item),
    contentHash: hashItem(item),
  }));
  await queryPrepared(
    tx,
    sql`
      WITH revision AS (${startingRevision(site)})
      UPDATE roadmap_items item SET summary = sent.summary, description = sent.description, search_text = "searchText",
        search_description = "searchDescription", search_visible = "searchVisible",
        search_signature = "searchSignature", content_hash = "contentHash"
      FROM json_to_recordset(${JSON.stringify(rows)}::json) AS sent(${DESCRIPTION.definition})
      WHERE item.team_id = ${site.teamId}::uuid AND item.id = sent.id`,
  );
}

function toItemValues(change: ItemChange, searchColumns: SearchColumns, now: Date): ItemValues {
  const { after: item } = change;
  return {
    id: change.itemId,
    source: change.source,
    slug: item.slug,
    title: item.title,
    status: item.status,
    sourceStatus: item.sourceStatus,
    date: item.date,
    priority: item.priority,
    phase: item.phase,
    tags: item.tags,
    summary: summaryOf(item.description),
    description: item.description,
    tasksTotal: item.tasks.total,
    tasksCompleted: item.tasks.completed,
    upstream: item.upstream,
    private: item.private,
    importedVotes: item.importedVotes,
    sortTitle: toSortTitle(item.title),
    ...searchColumns,
    contentHash: hashItem(item),
    version: change.version,
    removedAt: change.isRemoved ? (change.before?.removedAt ?? now) : null,
  };
}

function toHistoryValues({
  itemId,
  version,
  kind,
  fields,
  changesDescription,
  before,
  after,
}: ItemChange): HistoryValues {
  return {
    id: newId(),
    itemId,
    version,
    kind,
    fields: changesDescription ? [...fields, { field: 'description' }] : fields,
    descriptionBefore: changesDescription ? (before?.description ?? null) : null,
    descriptionAfter: changesDescription ? after.description : null,
  };
}
