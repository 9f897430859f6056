import { defineFeature } from '../platform/features/feature.js';
import { anonymizeAuditEntries } from './audit.store.js';

export default defineFeature({
  dependsOn: ['roadmap', 'sites'],
  permissions: { 'audit:read': { minRole: 'admin', scopeLabel: 'Read the audit log' } },
  tables: {
    audit_entries: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'auditLog',
        columns: [
          'id',
          'site_id',
          'action',
          'target_id',
          'details',
          'actor_type',
          'actor_id',
          'request_id',
          'ip',
          'created_at',
        ],
      },
      erasure: { team: 'cascade', account: anonymizeAuditEntries },
    },
  },
});
