import { defineFeature } from '../platform/features/feature.js';
import { ERASED_WITH_TEAM, PERSON_COLUMNS } from '../platform/features/table.js';

export const identitySecretContext = (teamId: string, siteId: string): string =>
  `identity-secret:${teamId}:${siteId}`;

export default defineFeature({
  dependsOn: ['sites', 'teams'],
  permissions: {
    'people:read': { minRole: 'editor', scopeLabel: 'Read people' },
    'people:write': { minRole: 'editor', scopeLabel: 'Change people' },
  },
  // No entry holds a name or an address, so that the log needs no change when a person is erased.
  auditActions: {
    'person.created': 'Added a person',
    'person.updated': 'Edited a person',
    'person.merged': 'Merged two people',
    'person.erased': 'Erased a person',
    'person.exported': "Exported a person's data",
    'people.imported': 'Imported people',
    'people.exported': 'Exported people',
    'tag.renamed': 'Renamed a tag of people',
    'tag.deleted': 'Removed a tag from all people',
    'identity_secret.created': 'Made an identity secret',
    'identity_secret.deleted': 'Deleted an identity secret',
  },
  tables: {
    people: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'people',
        columns: [
          'id',
          'site_id',
          'visitor_key',
          'anonymous',
          'external_id',
          'email',
          'email_verified_at',
          'name',
          'language',
          'tags',
          'properties',
          'invited',
          'blocked_at',
          'receives_mail',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
    },
    former_identifiers: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'formerIdentifiers',
        columns: ['id', 'person_id', 'type', 'value', 'unproved', 'ended_at'],
      },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
    identity_secrets: {
      primaryKey: ['team_id', 'site_id'],
      export: { omitted: 'It holds only secrets.' },
      erasure: ERASED_WITH_TEAM,
      secrets: { encrypted_secret: identitySecretContext, encrypted_previous_secret: identitySecretContext },
    },
    person_sessions: {
      primaryKey: ['token_hash'],
      export: { omitted: 'A session is a credential.' },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
    person_codes: {
      primaryKey: ['team_id', 'id'],
      export: { omitted: 'A sign-in code is a credential, and is deleted after a day.' },
      erasure: ERASED_WITH_TEAM,
    },
    notifications: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'notifications',
        columns: [
          'id',
          ...PERSON_COLUMNS,
          'type',
          'entry_id',
          'feedback_id',
          'message_id',
          'item_id',
          'idea_id',
          'comment_id',
          'status',
          'mailed_at',
          'send_error',
          'read_at',
          'created_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['entry_id'] },
    },
  },
});
