import { defineEvent, defineFeature } from '../platform/features/feature.js';
import {
  ERASED_WITH_TEAM,
  ERASED_WITH_TEAM_KEEPING_ACTOR,
  PERSON_COLUMNS,
} from '../platform/features/table.js';
import { HELPDESK_TABLES } from './helpdesk/helpdesk-tables.js';

import { type Target, TARGET_NAMES } from './helpdesk/target-names.js';

/** The part of a feedback event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface FeedbackEvent {
  feedback: { number: number; title: string; status: string; assigneeId: string | null };
  person: { name: string | null } | null;
}

interface ReplyEvent extends FeedbackEvent {
  message: { message: string };
  author: 'person' | 'team';
}

/** Names whoever has written something, in a chat message or a mail to the team. */
export const senderOf = (person: FeedbackEvent['person']): string => person?.name ?? 'A visitor';

const nameOf = ({ number, title }: FeedbackEvent['feedback']) => `#${number} "${title}"`;

export default defineFeature({
  dependsOn: ['messaging', 'people', 'roadmap', 'sites', 'teams', 'uploads', 'webhooks'],
  permissions: {
    'feedback:read': { minRole: 'viewer', scopeLabel: 'Read feedback' },
    'feedback:write': { minRole: 'editor', scopeLabel: 'Change feedback' },
    'helpdesk:write': { minRole: 'admin', scopeLabel: 'Set up the helpdesk' },
    'inbox:subscribe': { minRole: 'viewer' },
  },
  auditActions: {
    'feedback.created': 'Opened a ticket for a customer',
    'feedback.relayed': "Added a customer's reply",
    'feedback.message_edited': 'Edited a message of a thread',
    'feedback.message_deleted': 'Deleted a message of a thread',
    'feedback.updated': 'Sorted feedback',
    'feedback.replied': 'Replied to feedback',
    'feedback.deleted': 'Deleted feedback',
    'helpdesk.updated': 'Changed the settings of the helpdesk',
    'ticket_type.created': 'Added a ticket type',
    'ticket_type.updated': 'Edited a ticket type',
    'ticket_type.deleted': 'Deleted a ticket type',
    'saved_reply.created': 'Added a saved reply',
    'saved_reply.updated': 'Edited a saved reply',
    'saved_reply.deleted': 'Deleted a saved reply',
    'member.inbox_mail_changed': 'Changed their inbox emails',
  },
  events: {
    'feedback.created': defineEvent<FeedbackEvent>({
      label: 'Feedback sent',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback, person }) => `${senderOf(person)} sent feedback: ${feedback.title}`,
    }),
    'feedback.replied': defineEvent<ReplyEvent>({
      label: 'Reply to feedback',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback, message, author, person }) =>
        `${author === 'team' ? 'The team' : senderOf(person)} replied to "${feedback.title}": ${message.message}`,
    }),
    'ticket.created': defineEvent<FeedbackEvent>({
      label: 'Ticket opened',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback, person }) => `${senderOf(person)} opened ${nameOf(feedback)}`,
    }),
    'ticket.replied': defineEvent<ReplyEvent>({
      label: 'Reply to a ticket',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback, message, author, person }) =>
        `${author === 'team' ? 'The team' : senderOf(person)} replied to ${nameOf(feedback)}: ${message.message}`,
    }),
    'ticket.status_changed': defineEvent<FeedbackEvent>({
      label: 'Status of a ticket changed',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback }) => `${nameOf(feedback)} is ${feedback.status.replaceAll('_', ' ')}`,
      isMinor: true,
    }),
    'ticket.assigned': defineEvent<FeedbackEvent>({
      label: 'Ticket assigned',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback }) => `${nameOf(feedback)} has ${feedback.assigneeId ? 'a new' : 'no'} assignee`,
    }),
    'ticket.closed': defineEvent<FeedbackEvent>({
      label: 'Ticket resolved or closed',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback }) => `${nameOf(feedback)} is ${feedback.status}`,
    }),
    'ticket.breached': defineEvent<FeedbackEvent & { target: Target }>({
      label: 'Ticket missed a target',
      needs: ['feedback:read', 'people:read'],
      chatLine: ({ feedback, target }) =>
        `${nameOf(feedback)} has missed its target for ${TARGET_NAMES[target]}`,
    }),
  },
  rateLimits: {
    breachAlertsBySite: {
      max: 12,
      windowMinutes: 60,
      sharedAs: 'breach-alert',
      message: 'Too many alerts about missed targets.',
    },
  },
  tables: {
    ...HELPDESK_TABLES,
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
          'number',
          'source',
          'type_id',
          'submission_id',
          'first_response_due_at',
          'first_responded_at',
          'resolution_due_at',
          'resolved_at',
          'spam',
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
          'edited_at',
          'deleted_at',
          'created_at',
        ],
      },
      erasure: ERASED_WITH_TEAM_KEEPING_ACTOR,
    },
  },
});
