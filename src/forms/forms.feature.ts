import { toIsoDay } from '../format/values/calendar.js';
import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';
import { linesOf } from './fields.js';

/** The part of the event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface SubmittedEvent {
  form: { id: string; name: string };
  submission: { fields: Record<string, unknown> };
}

export default defineFeature({
  dependsOn: ['inbox', 'messaging', 'people', 'sites', 'teams', 'uploads', 'webhooks'],
  permissions: {
    'forms:read': { minRole: 'viewer', scopeLabel: 'Read forms and their submissions' },
    'forms:write': { minRole: 'editor', scopeLabel: 'Change forms and their submissions' },
  },
  auditActions: {
    'form.created': 'Added a form',
    'form.updated': 'Edited a form',
    'form.deleted': 'Deleted a form',
    'form.exported': "Exported a form's submissions",
    'submission.updated': 'Marked a submission as spam or not',
    'submission.deleted': 'Deleted a submission',
    'form_address.created': 'Asked an address to take submissions',
    'form_address.deleted': 'Deleted an address for submissions',
  },
  events: {
    'form.submitted': defineEvent<SubmittedEvent>({
      label: 'Form submitted',
      needs: ['forms:read'],
      chatLine: ({ form, submission }) =>
        `${form.name}: ${linesOf(Object.entries(submission.fields)).join(', ')}`,
    }),
  },
  quotas: {
    submissionsPerDay: {
      label: 'Form submissions today',
      noun: 'form submissions a day',
      description: 'Spam does not count. The day is that of UTC.',
      setting: 'COPPER_QUOTA_SUBMISSIONS_PER_DAY',
      default: 10_000,
      count: (tx, teamId, now) =>
        tx.formSubmission.count({
          where: { teamId, spam: false, createdAt: { gte: new Date(toIsoDay(now)) } },
        }),
    },
  },
  rateLimits: {
    submissionsByIp: { max: 20, windowMinutes: 1, message: 'Too many submissions from this network.' },
    submissionsByForm: {
      max: 300,
      windowMinutes: 1,
      sharedAs: 'form-submission',
      message: 'This form gets too many submissions.',
    },
    spamByTeam: {
      max: 10_000,
      windowMinutes: 24 * 60,
      sharedAs: 'form-spam',
      message: 'This form gets too many submissions.',
    },
    formReadsByIp: {
      max: 300,
      windowMinutes: 1,
      per: 'network',
      message: 'Too many requests from this network.',
    },
    submissionMailsByTeam: {
      max: 1_000,
      windowMinutes: 24 * 60,
      sharedAs: 'form-mail',
      message: 'Too many submissions were mailed today.',
    },
    formAddressMailsByAddress: {
      max: 3,
      windowMinutes: 24 * 60,
      sharedAs: 'form-address',
      message: 'This address has been asked too often.',
    },
    formAddressMailsByTeam: {
      max: 30,
      windowMinutes: 24 * 60,
      sharedAs: 'form-address-team',
      per: 'team',
      message: 'Too many addresses were asked today.',
    },
  },
  tables: {
    forms: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'forms',
        columns: [
          'id',
          'site_id',
          'name',
          'enabled',
          'allowed_origins',
          'redirect_url',
          'success_message',
          'encoding',
          'accepts_files',
          'opens_thread',
          'honeypot_field',
          'min_seconds',
          'spam_words',
          'flags_throwaway_addresses',
          'requires_challenge',
          'recipients',
          'rules',
          'retention_days',
          'created_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
    form_submissions: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'formSubmissions',
        columns: [
          'id',
          'site_id',
          'form_id',
          { name: 'fields_json', column: 'fields' },
          'page_url',
          'spam',
          'spam_reason',
          'warnings',
          'delivered_at',
          'created_at',
        ],
        size: 'octet_length(fields)',
      },
      erasure: ERASED_WITH_TEAM,
    },
    form_addresses: {
      primaryKey: ['team_id', 'id'],
      export: { list: 'formAddresses', columns: ['id', 'site_id', 'email', 'confirmed_at', 'created_at'] },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
