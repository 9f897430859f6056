import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM_KEEPING_ACTOR } from '../../platform/features/table.js';

export default defineFeature({
  permissions: {
    'feedback:read': { minRole: 'viewer', scopeLabel: 'Read feedback' },
    'feedback:write': { minRole: 'editor', scopeLabel: 'Change feedback' },
  },
  auditActions: {
    'feedback.updated': 'Sorted feedback',
    'feedback.replied': 'Replied to feedback',
    'feedback.deleted': 'Deleted feedback',
  },
  rateLimits: {
    feedbackByVisitor: {
      max: 10,
      windowMinutes: 1,
      sharedAs: 'feedback-visitor',
      message: 'Too many messages.',
    },
    feedbackByIp: {
      max: 30,
      windowMinutes: 1,
      sharedAs: 'feedback-ip',
      message: 'Too many messages from this network.',
    },
  },
  tables: {
    feedback: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'feedback',
        columns: [
          'id',
          'site_id',
          'visitor_key',
          'title',
          'description',
          'category',
          'status',
          'priority',
          'email',
          'page_url',
          'browser_info',
          'assignee_id',
          'item_id',
          'created_at',
          'updated_at',
        ],
      },
      erasure: { team: 'cascade', account: 'cascade' },
    },
    feedback_messages: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'feedbackMessages',
        columns: [
          'id',
          'feedback_id',
          'version',
          'message',
          'visible_to_visitor',
          'actor_type',
          'actor_id',
          'created_at',
        ],
      },
      erasure: ERASED_WITH_TEAM_KEEPING_ACTOR,
    },
  },
});
