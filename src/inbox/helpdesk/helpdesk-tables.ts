import { ERASED_WITH_TEAM } from '../../platform/features/table.js';

const TARGET_COLUMNS = ['first_response_minutes', 'resolution_minutes'] as const;

export const HELPDESK_TABLES = {
  helpdesk_settings: {
    primaryKey: ['team_id', 'site_id'],
    export: {
      list: 'helpdeskSettings',
      columns: ['site_id', 'enabled', ...TARGET_COLUMNS, 'shows_agent_names', 'updated_at'],
    },
    erasure: ERASED_WITH_TEAM,
  },
  ticket_counters: {
    primaryKey: ['team_id', 'site_id'],
    export: { omitted: 'Each thread is exported with its number.' },
    erasure: ERASED_WITH_TEAM,
  },
  ticket_types: {
    primaryKey: ['team_id', 'id'],
    export: {
      list: 'ticketTypes',
      columns: ['id', 'site_id', 'name', 'description', 'active', ...TARGET_COLUMNS, 'created_at'],
    },
    erasure: ERASED_WITH_TEAM,
  },
  saved_replies: {
    primaryKey: ['team_id', 'id'],
    export: { list: 'savedReplies', columns: ['id', 'site_id', 'title', 'text', 'created_at'] },
    erasure: ERASED_WITH_TEAM,
  },
  chat_files: {
    primaryKey: ['team_id', 'id'],
    export: {
      list: 'missingChatFiles',
      columns: ['id', 'site_id', 'feedback_id', 'message_id', 'name', 'error', 'created_at'],
    },
    erasure: ERASED_WITH_TEAM,
  },
} as const;
