import { defineFeature } from '../platform/features/feature.js';

export default defineFeature({
  dependsOn: ['teams'],
  permissions: { 'keys:manage': { minRole: 'admin' }, 'personal-keys:manage': { minRole: 'viewer' } },
  auditActions: {
    'api_key.created': 'Created a key',
    'api_key.updated': 'Edited a key',
    'api_key.rotated': 'Rotated a key',
    'api_key.revoked': 'Revoked a key',
  },
  quotas: {
    apiKeys: {
      label: 'API keys',
      noun: 'API keys',
      setting: 'COPPER_QUOTA_API_KEYS',
      default: 100,
      count: (tx, teamId, now) =>
        tx.apiKey.count({
          where: { teamId, revokedAt: null, OR: [{ expiresAt: null }, { expiresAt: { gt: now } }] },
        }),
    },
  },
  tables: {
    api_keys: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'apiKeys',
        columns: [
          'id',
          'site_id',
          'name',
          'prefix',
          'scopes',
          'personal',
          'created_by_id',
          'created_at',
          'expires_at',
          'last_used_at',
          'revoked_at',
        ],
      },
      erasure: { team: 'cascade', account: 'cascade' },
    },
  },
});
