import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

export default defineFeature({
  permissions: {
    'sites:read': { minRole: 'viewer', scopeLabel: 'Read sites' },
    'sites:write': { minRole: 'admin', scopeLabel: 'Change sites' },
  },
  auditActions: {
    'site.created': 'Added a site',
    'site.updated': 'Edited a site',
    'site.deleted': 'Deleted a site',
  },
  quotas: {
    sites: {
      label: 'Sites',
      noun: 'sites',
      setting: 'COPPER_QUOTA_SITES',
      default: 10_000,
      count: (tx, teamId) => tx.site.count({ where: { teamId } }),
    },
  },
  tables: {
    sites: {
      primaryKey: ['team_id', 'id'],
      export: { list: 'sites', columns: ['id', 'slug', 'name', 'domain', 'created_at', 'updated_at'] },
      erasure: ERASED_WITH_TEAM,
    },
    site_upgrades: {
      primaryKey: ['team_id', 'site_id'],
      export: { omitted: 'It holds only work that is waiting.' },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
