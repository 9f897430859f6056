import { ERASED_WITH_TEAM, type ErasureRule, type TableDeclaration } from '../platform/features/table.js';

const BY_ID = ['team_id', 'id'];
const BY_SITE = ['team_id', 'site_id'];

/** Here `user_id` is an app's own name for its user. Such rows are erased with the person who has that id. */
const ERASED_WITH_APP_USER: ErasureRule = {
  team: 'cascade',
  account: { retained: "Its user_id is one of an app's users, and not an account of Copper." },
};

const exported = (
  list: string,
  columns: string,
  { primaryKey = BY_ID, erasure = ERASED_WITH_TEAM, size = undefined as string | undefined } = {},
): TableDeclaration => ({ primaryKey, export: { list, columns: columns.split(/\s+/), size }, erasure });

const omitted = (primaryKey: string[], reason: string): TableDeclaration => ({
  primaryKey,
  export: { omitted: reason },
  erasure: ERASED_WITH_TEAM,
});

export const ANALYTICS_TABLES = {
  analytics_settings: exported(
    'analyticsSettings',
    'site_id time_zone event_retention_days metric_retention_days attachment_mib_per_site attachment_mib_per_user',
    { primaryKey: BY_SITE },
  ),
  analytics_state: omitted(BY_SITE, 'It holds only counters.'),
  apps: exported('apps', 'id site_id name platform bundle_id created_at'),
  app_keys: exported('appKeys', 'id site_id app_id type prefix last_used_at created_at'),
  analytics_events: exported(
    'events',
    `id site_id app_id client_event_id session_id user_id level message source_module screen_name attributes
    experiments environment os_version app_version build_number device_model locale sdk_name sdk_version
    preferred_language supported_languages is_dev issue_id occurred_at received_at`,
    {
      primaryKey: ['team_id', 'site_id', 'id', 'occurred_at'],
      erasure: ERASED_WITH_APP_USER,
      size: 'octet_length(concat(message, attributes))',
    },
  ),
  app_users: exported(
    'appUsers',
    'id site_id user_id claimed_by properties questionnaires_dismissed_at created_at',
    {
      primaryKey: ['team_id', 'site_id', 'id'],
      erasure: ERASED_WITH_APP_USER,
    },
  ),
  event_attachments: exported(
    'eventAttachments',
    'id site_id app_id client_event_id user_id name content_type size sha256 is_dev uploaded_at created_at',
    { erasure: ERASED_WITH_APP_USER },
  ),
  metrics: exported(
    'metrics',
    'id site_id slug name description documentation schema_definition aggregation_rules archived created_at',
  ),
  metric_rollups: omitted(
    ['team_id', 'site_id', 'metric', 'period', 'dimension', 'starts_at', 'value', 'is_dev'],
    'It follows from the events.',
  ),
  stale_metric_days: omitted(BY_ID, 'It holds only work that is waiting.'),
  funnels: exported('funnels', 'id site_id name steps created_at'),
  error_backlogs: omitted(BY_SITE, 'It holds only work that is waiting.'),
  issues: exported(
    'issues',
    `id site_id app_id is_dev title error_type source_module status first_seen_at last_seen_at newest_app_version
    resolved_at_version item_id created_at`,
  ),
  item_measures: exported('itemMeasures', 'id site_id item_id metric funnel_id shipped_on created_at'),
  questionnaires: exported('questionnaires', 'id site_id slug name description enabled questions created_at'),
  questionnaire_responses: exported(
    'questionnaireResponses',
    'id site_id questionnaire_id user_id answers context is_dev submitted_at created_at',
    { erasure: ERASED_WITH_APP_USER, size: 'octet_length(answers::text)' },
  ),
};
