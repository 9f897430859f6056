import { CHANNEL_NAMES, type ChatKind } from '../messaging/channels/channel-kinds.js';
import type { EventPerson } from '../people/person.js';
import { defineEvent, defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../platform/features/table.js';

interface SignInEvent {
  signIn: { id: string; channel: ChatKind; state: string | null };
  person: EventPerson | null;
}

export default defineFeature({
  dependsOn: ['messaging', 'people', 'sites'],
  permissions: {
    'sign-in:use': { minRole: 'admin', scopeLabel: "Sign the site's users in, by bot or code" },
    'sign-in:write': { minRole: 'admin', scopeLabel: 'Set up sign-in by bot or code' },
  },
  auditActions: { 'sign_in.updated': 'Changed the settings of sign-in by bot or code' },
  events: {
    'auth.completed': defineEvent<SignInEvent>({
      label: 'Sign-in confirmed in a chat',
      needs: ['sign-in:use', 'people:read'],
      chatLine: ({ signIn }) => `Someone signed in with ${CHANNEL_NAMES[signIn.channel]}`,
    }),
  },
  rateLimits: {
    botSignInsByTeam: {
      max: 3_000,
      windowMinutes: 10,
      sharedAs: 'team-bot-sign-in',
      per: 'team',
      message: 'Too many sign-ins were started.',
    },
  },
  tables: {
    sign_in_settings: {
      primaryKey: ['team_id', 'site_id'],
      export: {
        list: 'signInSettings',
        columns: [
          'site_id',
          'bot_enabled',
          'site_url',
          'callback_url',
          'button_text',
          'code_template',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
    bot_sign_ins: {
      primaryKey: ['team_id', 'id'],
      export: { omitted: 'A sign-in is a credential, and expires within minutes.' },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
    one_time_codes: {
      primaryKey: ['team_id', 'id'],
      export: { omitted: 'It holds only hashes, for a day.' },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
  },
});
