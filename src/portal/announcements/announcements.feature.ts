import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM, PERSON_COLUMNS } from '../../platform/features/table.js';

export default defineFeature({
  permissions: {
    'announcements:read': { minRole: 'viewer', scopeLabel: 'Read announcements' },
    'announcements:write': { minRole: 'editor', scopeLabel: 'Change announcements' },
  },
  auditActions: {
    'announcement.created': 'Added an announcement',
    'announcement.updated': 'Edited an announcement',
    'announcement.deleted': 'Deleted an announcement',
  },
  tables: {
    announcements: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'announcements',
        columns: [
          'id',
          'site_id',
          'title',
          'message',
          'type',
          'banner_color',
          'dismissible',
          'enabled',
          'priority',
          'starts_at',
          'ends_at',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
    announcement_dismissals: {
      primaryKey: ['team_id', 'announcement_id', 'person_id'],
      export: { list: 'announcementDismissals', columns: ['announcement_id', ...PERSON_COLUMNS] },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['announcement_id'] },
    },
  },
});
