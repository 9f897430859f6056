import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

export default defineFeature({
  dependsOn: ['ideas', 'inbox', 'messaging', 'people', 'roadmap', 'sign-in', 'sites', 'uploads'],
  permissions: {
    'portal:read': { minRole: 'viewer', scopeLabel: 'Read portals' },
    'portal:write': { minRole: 'admin', scopeLabel: 'Change portals' },
  },
  auditActions: {
    'portal.updated': 'Changed a portal',
    'portal.domain_checked': "Checked a portal's domain",
    'team_portal.updated': "Changed the team's public page",
  },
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
    uploadsByVisitor: {
      max: 20,
      windowMinutes: 60,
      sharedAs: 'upload-visitor',
      message: 'Too many uploads.',
    },
    uploadsByIp: {
      max: 40,
      windowMinutes: 60,
      sharedAs: 'upload-ip',
      message: 'Too many uploads from this network.',
    },
    botSignInsByIp: {
      max: 30,
      windowMinutes: 10,
      sharedAs: 'portal-bot-sign-in',
      message: 'Too many sign-ins from this network.',
    },
    signInMailsByIp: {
      max: 20,
      windowMinutes: 60,
      sharedAs: 'person-sign-in-ip',
      message: 'Too many sign-ins from this network.',
    },
    signInMailsByAddress: {
      max: 20,
      windowMinutes: 24 * 60,
      sharedAs: 'person-sign-in-address',
      message: 'Too many mails to this address.',
    },
    ownExportsByPerson: { max: 5, windowMinutes: 60, sharedAs: 'own-export', message: 'Too many downloads.' },
    notificationMailsByTeam: {
      max: 'COPPER_NOTIFICATION_MAILS_PER_DAY',
      windowMinutes: 24 * 60,
      sharedAs: 'notification-mail',
      message: 'Too many mails.',
    },
    domainChecksByTeam: {
      max: 30,
      windowMinutes: 10,
      sharedAs: 'domain-check',
      per: 'team',
      message: 'Too many checks of a domain.',
    },
  },
  tables: {
    team_portals: {
      primaryKey: ['team_id'],
      export: {
        list: 'teamPortals',
        columns: ['enabled', 'slug', 'name', 'color', { name: 'site_ids', cast: 'text[]' }, 'updated_at'],
      },
      erasure: ERASED_WITH_TEAM,
    },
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
          'ideas',
          'comments',
          'attachments',
          'access',
          'requires_sign_in',
          'follows_board_order',
          'email_sign_in',
          'bot_sign_in',
          'sign_in_url',
          'allowed_email_domains',
          'description',
          'links',
          'logo_id',
          'icon_id',
          'preview_image_id',
          'domain',
          'verified_domain',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
