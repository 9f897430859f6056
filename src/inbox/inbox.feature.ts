import { defineEvent, defineFeature } from '../platform/features/feature.js';
import {
  ERASED_WITH_TEAM,
  ERASED_WITH_TEAM_KEEPING_ACTOR,
  PERSON_COLUMNS,
} from '../platform/features/table.js';

/** The part of a feedback event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface FeedbackEvent {
  feedback: { title: string };
  person: { name: string | null } | null;
}

interface ReplyEvent extends FeedbackEvent {
  message: { message: string };
  author: 'person' | 'team';
}

/** Names whoever has written something, in a chat message or a mail to the team. */
export const senderOf = (person: FeedbackEvent['person']): string => person?.name ?? 'A visitor';

export default defineFeature({
  dependsOn: ['people', 'roadmap', 'sites', 'teams', 'uploads'],
  permissions: {
    'feedback:read': { minRole: 'viewer', scopeLabel: 'Read feedback' },
    'feedback:write': { minRole: 'editor', scopeLabel: 'Change feedback' },
    'inbox:subscribe': { minRole: 'viewer' },
  },
  auditActions: {
    'feedback.updated': 'Sorted feedback',
    'feedback.replied': 'Replied to feedback',
    'feedback.deleted': 'Deleted feedback',
    'member.inbox_mail_changed': 'Changed their inbox emails',
  },
  events: {
    'feedback.created': defineEvent<FeedbackEvent>({
      label: 'Feedback sent',
      chatLine: ({ feedback, person }) => `${senderOf(person)} sent feedback: ${feedback.title}`,
    }),
    'feedback.replied': defineEvent<ReplyEvent>({
      label: 'Reply to feedback',
      chatLine: ({ feedback, message, author, person }) =>
        `${author === 'team' ? 'The team' : senderOf(person)} replied to "${feedback.title}": ${message.message}`,
    }),
  },
  tables: {
    feedback: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'feedback',
        columns: [
          'id',
          'site_id',
          ...PERSON_COLUMNS,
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
      person: {},
    },
    inbox_entries: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'inboxEntries',
        columns: [
          'id',
          'site_id',
          'type',
          'person_id',
          'feedback_id',
          'message_id',
          'idea_id',
          'comment_id',
          'unread',
          'created_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
      person: {},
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
