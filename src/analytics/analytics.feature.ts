import { monthOf } from '../platform/clock.js';
import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ANALYTICS_TABLES } from './analytics-tables.js';

/** The part of an issue's event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface IssueEvent {
  issue: { title: string; newestAppVersion: string | null };
}

export default defineFeature({
  dependsOn: ['api-keys', 'auth', 'inbox', 'people', 'roadmap', 'sites', 'teams', 'uploads', 'webhooks'],
  permissions: {
    'analytics:read': { minRole: 'viewer', scopeLabel: 'Read events, funnels, issues and questionnaires' },
    'analytics:write': { minRole: 'editor', scopeLabel: 'Change funnels, issues and questionnaires' },
    'apps:read': { minRole: 'viewer', scopeLabel: 'Read apps' },
    'apps:write': { minRole: 'admin', scopeLabel: 'Change apps, their keys and the settings of analytics' },
    'metrics:read': { minRole: 'viewer', scopeLabel: 'Read metrics' },
    'metrics:write': { minRole: 'admin', scopeLabel: 'Define metrics' },
    'metrics:delete': { minRole: 'admin' },
  },
  auditActions: {
    'analytics.updated': 'Changed the settings of analytics',
    'app.created': 'Added an app',
    'app.updated': 'Edited an app',
    'app.deleted': 'Deleted an app with its events',
    'app_key.created': 'Created a key for an app',
    'app_key.revoked': 'Revoked a key of an app',
    'app_user.erased': "Erased an app's user",
    'metric.created': 'Defined a metric',
    'metric.updated': 'Edited a metric',
    'metric.deleted': "Deleted a metric's definition",
    'funnel.created': 'Added a funnel',
    'funnel.updated': 'Edited a funnel',
    'funnel.deleted': 'Deleted a funnel',
    'issue.updated': 'Changed an issue',
    'measure.created': 'Linked an item to a metric or a funnel',
    'measure.updated': 'Corrected the day on which an item shipped',
    'measure.deleted': 'Unlinked an item from a metric or a funnel',
    'questionnaire.created': 'Added a questionnaire',
    'questionnaire.updated': 'Edited a questionnaire',
    'questionnaire.deleted': 'Deleted a questionnaire',
  },
  events: {
    'issue.created': defineEvent<IssueEvent>({
      label: 'New error in an app',
      needs: ['analytics:read'],
      chatLine: ({ issue }) => `New error: ${issue.title}`,
    }),
    'issue.regressed': defineEvent<IssueEvent>({
      label: 'Error in an app has come back',
      needs: ['analytics:read'],
      chatLine: ({ issue }) =>
        `An error has come back${issue.newestAppVersion ? ` in ${issue.newestAppVersion}` : ''}: ${issue.title}`,
    }),
  },
  quotas: {
    eventsPerMonth: {
      label: 'Events this month',
      noun: 'events a month',
      description: 'Imported events count, and duplicates do not. The month is that of UTC.',
      setting: 'COPPER_QUOTA_EVENTS_PER_MONTH',
      default: 20_000_000,
      count: async (tx, teamId, now) => {
        const where = { teamId, month: new Date(monthOf(now)) };
        const { _sum } = await tx.analyticsState.aggregate({ where, _sum: { monthEvents: true } });
        return _sum.monthEvents ?? 0;
      },
    },
  },
  rateLimits: {
    // All installations of an app share its key, so the limit is for each network.
    appRequestsByIp: {
      max: 'COPPER_INGEST_REQUESTS_PER_MINUTE',
      windowMinutes: 1,
      message: 'Too many requests from this network.',
    },
    appFeedbackByIp: { max: 60, windowMinutes: 1, message: 'Too much feedback from this network.' },
    appFeedbackBySite: {
      max: 2_000,
      windowMinutes: 24 * 60,
      sharedAs: 'app-feedback',
      message: 'This app takes no more feedback today.',
    },
    appRecordsBySite: {
      max: 200_000,
      windowMinutes: 24 * 60,
      sharedAs: 'app-records',
      message: 'This app takes no more claims, properties, attachments and answers today.',
    },
    issueAlertsBySite: {
      max: 4,
      windowMinutes: 60,
      sharedAs: 'issue-alert',
      message: 'Too many alerts about errors.',
    },
  },
  tables: ANALYTICS_TABLES,
});
