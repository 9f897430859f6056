import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../../platform/features/table.js';

export default defineFeature({
  auditActions: { 'subscription.deleted': 'Ended a subscription' },
  rateLimits: {
    subscriptionsByIp: {
      max: 20,
      windowMinutes: 60,
      sharedAs: 'subscription',
      message: 'Too many subscriptions from this network.',
    },
    confirmationsByAddress: {
      max: 5,
      windowMinutes: 24 * 60,
      sharedAs: 'confirmation',
      message: 'Too many mails to this address.',
    },
  },
  tables: {
    subscriptions: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'subscriptions',
        columns: ['id', 'site_id', 'person_id', 'email', 'language', 'filters', 'confirmed_at', 'created_at'],
      },
      erasure: ERASED_WITH_TEAM,
      // A subscription that is not confirmed yet names no person.
      person: {
        beforeErasure: (tx, { teamId, siteId, addresses }) =>
          tx.subscription.deleteMany({ where: { teamId, siteId, email: { in: addresses } } }),
      },
    },
  },
});
