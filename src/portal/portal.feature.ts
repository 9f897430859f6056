import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

export default defineFeature({
  dependsOn: ['roadmap', 'sites', 'teams'],
  permissions: {
    'portal:read': { minRole: 'viewer', scopeLabel: 'Read portals' },
    'portal:write': { minRole: 'admin', scopeLabel: 'Change portals' },
  },
  auditActions: { 'portal.updated': 'Changed a portal' },
  rateLimits: {
    // Reads are counted in memory, so that a cached read does not cost a write to Postgres.
    portalReadsByVisitor: { max: 100, windowMinutes: 1, message: 'Too many requests.' },
    portalReadsByIp: {
      max: 'COPPER_PORTAL_READS_PER_MINUTE',
      windowMinutes: 1,
      message: 'Too many requests from this network.',
    },
    portalWritesByVisitor: {
      max: 100,
      windowMinutes: 1,
      sharedAs: 'portal-visitor',
      message: 'Too many requests.',
    },
    portalWritesByIp: {
      max: 300,
      windowMinutes: 1,
      sharedAs: 'portal-ip',
      message: 'Too many requests from this network.',
    },
  },
  tables: {
    portals: {
      primaryKey: ['team_id', 'site_id'],
      export: {
        list: 'portals',
        columns: [
          'site_id',
          'enabled',
          'slug',
          'name',
          'color',
          { name: 'hidden_item_ids', cast: 'text[]' },
          { name: 'hidden_statuses', cast: 'text[]' },
          'hidden_tags',
          'milestones',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
