import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../../platform/features/table.js';

export default defineFeature({
  tables: {
    notifications: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'notifications',
        columns: ['id', 'visitor_key', 'entry_id', 'feedback_id', 'read_at', 'created_at'],
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
