import { defineFeature } from '../platform/features/feature.js';

export default defineFeature({
  dependsOn: ['analytics', 'inbox', 'messaging', 'sync', 'teams', 'webhooks'],
  auditActions: { 'member.alerts_changed': 'Changed their alerts' },
});
