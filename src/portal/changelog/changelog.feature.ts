import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM, PERSON_COLUMNS } from '../../platform/features/table.js';

export default defineFeature({
  permissions: {
    'changelog:read': { minRole: 'viewer', scopeLabel: 'Read changelogs' },
    'changelog:write': { minRole: 'editor', scopeLabel: 'Change changelogs' },
  },
  auditActions: {
    'changelog_entry.created': 'Wrote a changelog entry',
    'changelog_entry.updated': 'Edited a changelog entry',
    'changelog.imported': 'Imported a changelog',
    'changelog_entry.deleted': 'Deleted a changelog entry',
  },
  tables: {
    changelog_entries: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'changelogEntries',
        columns: [
          'id',
          'site_id',
          'item_id',
          'title',
          'summary',
          'content',
          'release',
          'type',
          'category',
          'highlighted',
          'imported',
          'published_at',
          'created_at',
          'updated_at',
        ],
        size: 'octet_length(content)',
      },
      erasure: ERASED_WITH_TEAM,
    },
    imported_releases: {
      primaryKey: ['team_id', 'site_id', 'release'],
      export: { list: 'importedReleases', columns: ['site_id', 'release'] },
      erasure: ERASED_WITH_TEAM,
    },
    changelog_views: {
      primaryKey: ['team_id', 'entry_id', 'person_id'],
      export: { list: 'changelogViews', columns: ['entry_id', ...PERSON_COLUMNS] },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['entry_id'] },
    },
  },
});
