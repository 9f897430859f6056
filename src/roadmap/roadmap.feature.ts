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

const DAY_COLUMN = { name: 'date', cast: 'text' };

/** SQL for the bytes of description in a history entry. */
export const CHANGE_SIZE =
  'coalesce(octet_length(description_before), 0) + coalesce(octet_length(description_after), 0)';

export default defineFeature({
  dependsOn: ['sites'],
  permissions: {
    'roadmap:read': { minRole: 'viewer', scopeLabel: 'Read roadmaps' },
    'roadmap:write': { minRole: 'editor', scopeLabel: 'Change roadmaps' },
  },
  auditActions: {
    'item.created': 'Added an item',
    'item.updated': 'Edited an item',
    'item.removed': 'Deleted an item',
    'item.restored': 'Restored an item',
    'roadmap.imported': 'Imported files',
    'import_mapping.updated': 'Changed how files are imported',
    'import_mapping.deleted': 'Reset how files are imported',
  },
  events: {
    'roadmap.item.created': defineEvent<ItemEvent>({
      label: 'Item added',
      chatLine: ({ item }) => `Added, as ${item.status}: ${item.title}`,
    }),
    'roadmap.item.updated': defineEvent({ label: 'Item changed', chatLine: describeUpdate }),
    'roadmap.item.status_changed': defineEvent({ label: 'Status changed', chatLine: describeUpdate }),
    'roadmap.item.removed': defineEvent<ItemEvent>({
      label: 'Item removed',
      chatLine: ({ item }) => `Removed: ${item.title}`,
    }),
  },
  tables: {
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
          'private',
          'imported_votes',
          'import_source',
          'import_key',
          'version',
          'created_at',
          'updated_at',
          'removed_at',
        ],
        size: 'octet_length(description)',
      },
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
