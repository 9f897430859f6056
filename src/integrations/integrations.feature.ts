import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

export const tokenContext = (teamId: string, siteId: string): string =>
  `integration-token:${teamId}:${siteId}`;

const HAS_TOKEN = { name: 'has_token', column: 'encrypted_token', convert: Boolean };

export default defineFeature({
  dependsOn: ['sites'],
  permissions: {
    'integrations:read': { minRole: 'viewer', scopeLabel: 'Read endpoints' },
    'integrations:write': { minRole: 'admin', scopeLabel: 'Change endpoints' },
  },
  auditActions: {
    'integration.created': 'Connected an endpoint',
    'integration.updated': 'Changed an endpoint',
    'integration.deleted': 'Disconnected an endpoint',
  },
  tables: {
    integrations: {
      primaryKey: ['team_id', 'site_id'],
      export: {
        list: 'integrations',
        columns: [
          'site_id',
          'source',
          'url',
          'auth_mode',
          'auth_name',
          HAS_TOKEN,
          'enabled',
          'interval_minutes',
          'timeout_seconds',
          'status_map',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
      secrets: { encrypted_token: tokenContext },
    },
  },
});
