import { ERASED_WITH_TEAM, type TableDeclaration, type TableExport } from '../platform/features/table.js';

const exported = (list: string, columns: TableExport['columns']) =>
  ({
    primaryKey: ['team_id', 'id'],
    export: { list, columns: ['id', ...columns, 'created_at'] },
    erasure: ERASED_WITH_TEAM,
  }) as const;

const RESULTS = ['sent', 'failed', 'delivered', 'shown', 'clicked'];

export const credentialsContext = (teamId: string, id: string): string => `channel:${teamId}:${id}`;

export const MESSAGING_TABLES = {
  messaging_settings: {
    primaryKey: ['team_id', 'site_id'],
    export: {
      list: 'messagingSettings',
      columns: [
        'site_id',
        'sender_name',
        'signature',
        'icon_url',
        'badge_url',
        'hero_image_url',
        'prefixes_titles',
        'time_zone',
        'quiet_from',
        'quiet_until',
        'channel_order',
        'welcome',
        'goodbye',
        'updated_at',
      ],
    },
    erasure: ERASED_WITH_TEAM,
  },
  channels: {
    ...exported('channels', ['site_id', 'kind', 'enabled', 'details', 'paused_reason']),
    secrets: { encrypted_credentials: credentialsContext },
  },
  channel_updates: {
    primaryKey: ['team_id', 'channel_id', 'key_hash'],
    export: { omitted: 'It holds only hashes, for two days.' },
    erasure: ERASED_WITH_TEAM,
  },
  devices: {
    ...exported('devices', [
      'site_id',
      'person_id',
      'channel',
      'address',
      'keys',
      'browser',
      'os',
      'device_type',
      'time_zone',
      'ended_at',
      'end_reason',
      'seen_at',
    ]),
    primaryKey: ['id'],
    person: {},
  },
  device_links: {
    primaryKey: ['token_hash'],
    export: { omitted: 'A link is a credential, and expires within three days.' },
    erasure: ERASED_WITH_TEAM,
    person: {
      beforeErasure: (tx, { teamId, siteId, addresses }) =>
        tx.deviceLink.deleteMany({ where: { teamId, siteId, email: { in: addresses } } }),
    },
  },
  topics: exported('topics', ['site_id', 'key', 'title', 'description', 'required', 'subscribed_by_default']),
  topic_choices: {
    primaryKey: ['person_id', 'topic_id'],
    export: { list: 'topicChoices', columns: ['person_id', 'topic_id', 'subscribed', 'created_at'] },
    erasure: ERASED_WITH_TEAM,
    person: { oncePer: ['topic_id'] },
  },
  message_templates: exported('messageTemplates', ['site_id', 'key', 'content']),
  messages: {
    primaryKey: ['team_id', 'id'],
    export: {
      list: 'messages',
      columns: [
        'id',
        'site_id',
        'person_id',
        'source',
        'name',
        'status',
        'content',
        'audience',
        'options',
        'send_at',
        'total',
        'cancelled',
        ...RESULTS,
        'started_at',
        'finished_at',
        'created_at',
      ],
      size: 'octet_length(content::text)',
    },
    erasure: ERASED_WITH_TEAM,
    person: {},
  },
  message_deliveries: {
    ...exported('messageDeliveries', [
      'message_id',
      'person_id',
      'device_id',
      'channel',
      'status',
      'attempts',
      'error_code',
      'error',
      'provider_id',
      'sent_at',
      'delivered_at',
      'shown_at',
      'clicked_at',
    ]),
    primaryKey: ['id'],
    person: {},
  },
  kept_links: {
    primaryKey: ['team_id', 'id'],
    export: { list: 'keptLinks', columns: ['id', 'site_id', 'person_id', 'content'] },
    erasure: ERASED_WITH_TEAM,
    person: {},
  },
  messaging_days: {
    primaryKey: ['team_id', 'site_id', 'date', 'channel'],
    export: {
      list: 'messagingDays',
      columns: [
        'site_id',
        { name: 'date', cast: 'text' },
        'channel',
        'subscribed',
        'unsubscribed',
        ...RESULTS,
        'unrated_sent',
        'unrated_clicked',
      ],
    },
    erasure: ERASED_WITH_TEAM,
  },
  message_schedules: exported('messageSchedules', [
    'site_id',
    'name',
    'enabled',
    'message',
    'every',
    'unit',
    'starts_at',
    'time_zone',
    'ends_at',
    'last_run_at',
  ]),
  sequences: exported('sequences', [
    'site_id',
    'name',
    'enabled',
    'trigger',
    'trigger_value',
    'channels',
    'steps',
  ]),
  sequence_enrollments: {
    ...exported('sequenceEnrollments', ['sequence_id', 'person_id', 'step', 'next_step_at', 'stopped_at']),
    person: { oncePer: ['sequence_id'] },
  },
} satisfies Record<string, TableDeclaration>;
