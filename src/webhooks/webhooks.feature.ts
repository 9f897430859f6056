import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM, ERASED_WITH_TEAM_KEEPING_ACTOR } from '../platform/features/table.js';

export const urlContext = (teamId: string, id: string): string => `webhook-url:${teamId}:${id}`;
export const secretContext = (teamId: string, id: string): string => `webhook-secret:${teamId}:${id}`;

export default defineFeature({
  dependsOn: ['teams'],
  permissions: {
    'webhooks:read': { minRole: 'admin', scopeLabel: 'Read webhooks' },
    'webhooks:write': { minRole: 'admin', scopeLabel: 'Change webhooks' },
  },
  auditActions: {
    'webhook.created': 'Added a webhook',
    'webhook.updated': 'Changed a webhook',
    'webhook.deleted': 'Deleted a webhook',
    'webhook.suspended': 'Suspended a webhook',
    'webhook.secret_rotated': "Rotated a webhook's secret",
    'webhook.tested': 'Tested a webhook',
    'webhook.replayed': 'Replayed deliveries',
  },
  quotas: {
    webhooks: {
      label: 'Webhooks',
      noun: 'webhooks',
      setting: 'COPPER_QUOTA_WEBHOOKS',
      default: 50,
      count: (tx, teamId) => tx.webhook.count({ where: { teamId } }),
    },
  },
  tables: {
    webhooks: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'webhooks',
        columns: [
          'id',
          'site_id',
          'url',
          'events',
          'format',
          'enabled',
          'disabled_reason',
          'suspended_at',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
      secrets: {
        encrypted_url: urlContext,
        encrypted_secret: secretContext,
        encrypted_previous_secret: secretContext,
      },
    },
    webhook_deliveries: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'webhookDeliveries',
        columns: ['id', 'webhook_id', 'site_id', 'events', 'body', 'status', 'attempts', 'created_at'],
        size: 'octet_length(body)',
      },
      erasure: ERASED_WITH_TEAM_KEEPING_ACTOR,
    },
  },
});
