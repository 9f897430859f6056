import { senderOf } from '../inbox/inbox.feature.js';
import { defineEvent, defineFeature } from '../platform/features/feature.js';
import {
  ERASED_WITH_TEAM,
  ERASED_WITH_TEAM_KEEPING_ACTOR,
  PERSON_COLUMNS,
} from '../platform/features/table.js';

/** The part of each event that chat messages use. docs/guides/webhooks.md describes all of it. */
interface IdeaEvent {
  idea: { title: string; status: string };
  person: { name: string | null } | null;
}

interface CommentEvent {
  comment: { body: string; status: string; subjectTitle: string };
  person: { name: string | null } | null;
}

const whoOf = (person: IdeaEvent['person']) => (person ? senderOf(person) : 'The team');
const ifPending = (status: string) => (status === 'pending' ? ' (waits for approval)' : '');

export default defineFeature({
  dependsOn: ['inbox', 'people', 'roadmap', 'sites', 'uploads'],
  permissions: {
    'ideas:read': { minRole: 'viewer', scopeLabel: 'Read ideas and comments' },
    'ideas:write': { minRole: 'editor', scopeLabel: 'Change ideas, comments and votes' },
  },
  // No entry holds what a person wrote, so that the log needs no change when they are erased.
  auditActions: {
    'idea.created': 'Added an idea',
    'idea.updated': 'Edited an idea',
    'idea.merged': 'Merged an idea',
    'idea.deleted': 'Deleted an idea',
    'comment.created': 'Wrote a comment',
    'comment.updated': 'Changed a comment',
    'comment.deleted': 'Deleted a comment',
    'vote.recorded': "Voted on someone's behalf",
  },
  events: {
    'idea.created': defineEvent<IdeaEvent>({
      label: 'Idea proposed',
      needs: ['ideas:read', 'people:read'],
      chatLine: ({ idea, person }) =>
        `${whoOf(person)} proposed an idea${ifPending(idea.status)}: ${idea.title}`,
    }),
    'idea.status_changed': defineEvent<Pick<IdeaEvent, 'idea'>>({
      label: 'Idea approved, declined or merged',
      needs: ['ideas:read'],
      chatLine: ({ idea }) => `The idea is now ${idea.status}: ${idea.title}`,
    }),
    'comment.created': defineEvent<CommentEvent>({
      label: 'Comment written',
      needs: ['ideas:read', 'people:read'],
      chatLine: ({ comment, person }) =>
        `${whoOf(person)} commented${ifPending(comment.status)} on "${comment.subjectTitle}": ${comment.body}`,
    }),
  },
  tables: {
    ideas: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'ideas',
        columns: [
          'id',
          'site_id',
          'person_id',
          'title',
          'description',
          'status',
          'is_public',
          'tags',
          'merged_into_idea_id',
          'merged_into_item_id',
          'upvotes',
          'downvotes',
          'created_at',
          'updated_at',
        ],
      },
      erasure: ERASED_WITH_TEAM,
      person: {},
    },
    comments: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'comments',
        columns: [
          'id',
          'site_id',
          'idea_id',
          'item_id',
          'person_id',
          'actor_type',
          'actor_id',
          'body',
          'status',
          'pinned',
          'created_at',
          'edited_at',
        ],
      },
      erasure: ERASED_WITH_TEAM_KEEPING_ACTOR,
      person: {},
    },
    follows: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'follows',
        columns: ['id', 'person_id', 'idea_id', 'item_id', 'following', 'created_at'],
      },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['idea_id', 'item_id'] },
    },
    idea_votes: {
      primaryKey: ['team_id', 'idea_id', 'person_id'],
      export: { list: 'ideaVotes', columns: ['idea_id', 'person_id', 'type', 'created_at'] },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['idea_id'] },
    },
    vote_tallies: {
      primaryKey: ['team_id', 'item_id'],
      export: { list: 'voteTallies', columns: ['item_id', 'site_id', 'upvotes', 'downvotes'] },
      erasure: ERASED_WITH_TEAM,
    },
    votes: {
      primaryKey: ['team_id', 'item_id', 'person_id'],
      export: { list: 'votes', columns: ['item_id', ...PERSON_COLUMNS, 'type', 'created_at'] },
      erasure: ERASED_WITH_TEAM,
      person: { oncePer: ['item_id'] },
    },
  },
});
