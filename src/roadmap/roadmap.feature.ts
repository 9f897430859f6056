import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM, ERASED_WITH_TEAM_KEEPING_ACTOR } from '../platform/features/table.js';

/** The part of an item event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface ItemEvent {
  item: { title: string; status: string };
  changes: Array<{ field: string; from: unknown; to: unknown }>;
}

function describeUpdate({ item, changes }: ItemEvent): string {
  const statusChange = changes.find(({ field }) => field === 'status');
  return statusChange
    ? `Moved from ${String(statusChange.from)} to ${item.status}: ${item.title}`
    : `Changed ${changes.map(({ field }) => field).join(', ')}: ${item.title}`;
}

interface SnapshotEvent {
  totals: { byStatus: Array<{ status: string; items: number }> };
  part: number;
}

/** A chat gets the totals once, however many parts the items take. */
const describeSnapshot = ({ totals, part }: SnapshotEvent): string =>
  part > 1 ? '' : `Roadmap: ${totals.byStatus.map(({ status, items }) => `${items} ${status}`).join(', ')}`;

const DAY_COLUMN = { name: 'date', cast: 'text' };

/** SQL for the bytes of description in a history entry. */
export const CHANGE_SIZE =
  'coalesce(octet_length(description_before), 0) + coalesce(octet_length(description_after), 0)';

export default defineFeature({
  dependsOn: ['sites', 'teams'],
  permissions: {
    'roadmap:read': { minRole: 'viewer', scopeLabel: 'Read roadmaps' },
    'roadmap:write': { minRole: 'editor', scopeLabel: 'Change roadmaps' },
    'views:read': { minRole: 'viewer' },
    'views:write': { minRole: 'editor' },
  },
  auditActions: {
    'item.created': 'Added an item',
    'item.updated': 'Edited an item',
    'item.removed': 'Deleted an item',
    'item.restored': 'Restored an item',
    'item.planned': "Changed an item's planning",
    'item.moved': 'Moved a card',
    'saved_view.created': 'Saved a view',
    'saved_view.updated': 'Edited a saved view',
    'saved_view.deleted': 'Deleted a saved view',
    'roadmap.snapshot_sent': 'Sent the roadmap to webhooks',
    'roadmap.imported': 'Imported files',
    'import_mapping.updated': 'Changed how files are imported',
    'import_mapping.deleted': 'Reset how files are imported',
  },
  quotas: {
    savedViews: {
      label: 'Saved views',
      noun: 'saved views',
      setting: 'COPPER_QUOTA_SAVED_VIEWS',
      default: 100,
      count: (tx, teamId) => tx.savedView.count({ where: { teamId } }),
    },
  },
  rateLimits: {
    roadmapSnapshotsByTeam: {
      max: 10,
      windowMinutes: 10,
      sharedAs: 'roadmap-snapshot',
      per: 'team',
      message: 'Too many roadmaps were sent to webhooks.',
    },
  },
  events: {
    'roadmap.status.snapshot': defineEvent<SnapshotEvent>({
      label: 'Items of one status, on request',
      needs: ['roadmap:read'],
      chatLine: describeSnapshot,
    }),
    'roadmap.aggregate.snapshot': defineEvent<SnapshotEvent>({
      label: 'Whole roadmap, on request',
      needs: ['roadmap:read'],
      chatLine: describeSnapshot,
    }),
    'roadmap.item.created': defineEvent<ItemEvent>({
      label: 'Item added',
      needs: ['roadmap:read'],
      isDefault: true,
      chatLine: ({ item }) => `Added, as ${item.status}: ${item.title}`,
    }),
    'roadmap.item.updated': defineEvent({
      label: 'Item changed',
      needs: ['roadmap:read'],
      isDefault: true,
      chatLine: describeUpdate,
    }),
    'roadmap.item.status_changed': defineEvent({
      label: 'Status changed',
      needs: ['roadmap:read'],
      isDefault: true,
      chatLine: describeUpdate,
    }),
    'roadmap.item.removed': defineEvent<ItemEvent>({
      label: 'Item removed',
      needs: ['roadmap:read'],
      isDefault: true,
      chatLine: ({ item }) => `Removed: ${item.title}`,
    }),
  },
  tables: {
    item_quotes: {
      primaryKey: ['team_id', 'item_id'],
      export: { omitted: 'It only repeats what a thread, an idea or an error said.' },
      erasure: ERASED_WITH_TEAM,
    },
    roadmap_items: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'roadmapItems',
        columns: [
          'id',
          'site_id',
          'source',
          'slug',
          'title',
          'status',
          'source_status',
          DAY_COLUMN,
          'priority',
          'phase',
          'tags',
          'description',
          'tasks_total',
          'tasks_completed',
          'upstream',
          'upvotes',
          'upstream_details',
          'assignee_id',
          'category',
          { name: 'target_date', cast: 'text' },
          'notes',
          'board_rank',
          'private',
          'imported_votes',
          'import_source',
          'import_key',
          'awaits_publishing',
          'version',
          'created_at',
          'updated_at',
          'removed_at',
        ],
        size: 'octet_length(description) + octet_length(notes)',
      },
      erasure: ERASED_WITH_TEAM,
    },
    roadmap_indexes: {
      primaryKey: ['team_id', 'site_id'],
      export: { omitted: 'It is computed from the items.' },
      erasure: ERASED_WITH_TEAM,
    },
    saved_views: {
      primaryKey: ['team_id', 'id'],
      export: { list: 'savedViews', columns: ['id', 'name', 'query', 'created_at', 'updated_at'] },
      erasure: ERASED_WITH_TEAM,
    },
    upstream_boards: {
      primaryKey: ['team_id', 'site_id'],
      export: { list: 'upstreamBoards', columns: ['site_id', 'content', 'updated_at'] },
      erasure: ERASED_WITH_TEAM,
    },
    import_mappings: {
      primaryKey: ['team_id', 'site_id'],
      export: { list: 'importMappings', columns: ['site_id', 'columns', 'status_map', 'updated_at'] },
      erasure: ERASED_WITH_TEAM,
    },
    roadmap_changes: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'roadmapChanges',
        columns: [
          'id',
          'site_id',
          'item_id',
          'version',
          'kind',
          'fields',
          'description_before',
          'description_after',
          'actor_type',
          'actor_id',
          'via',
          'created_at',
        ],
        size: CHANGE_SIZE,
      },
      erasure: ERASED_WITH_TEAM_KEEPING_ACTOR,
    },
  },
});
