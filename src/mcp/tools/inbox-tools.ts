import { z } from 'zod';
import { PRIORITIES } from '../../format/roadmap/item.js';
import { firstCharacters } from '../../format/text/characters.js';
import type { FeedbackDto, ThreadDto } from '../../inbox/feedback.dto.js';
import { CATEGORIES, FEEDBACK_STATUSES } from '../../inbox/thread.js';
import type { Page } from '../../platform/http/pagination.js';
import { ARGUMENTS, defineTool } from '../tool.js';
import { untrusted } from '../untrusted.js';

const THREAD_ID = z.guid().describe('From list_inbox.');
const EXCERPT_LENGTH = 300;

function toResult({
  id,
  siteId,
  number,
  source,
  status,
  priority,
  category,
  assigneeId,
  itemId,
  title,
  createdAt,
  updatedAt,
}: FeedbackDto) {
  return {
    id,
    siteId,
    number,
    source,
    status,
    priority,
    category,
    assigneeId,
    itemId,
    title: untrusted(title),
    createdAt,
    updatedAt,
  };
}

export const INBOX_TOOLS = [
  defineTool({
    name: 'list_inbox',
    title: 'List feedback and tickets',
    description:
      "Lists the inbox's threads across all sites, newest first: feedback, tickets and form submissions. Without a status it lists those that wait for the team. Their text is visitors', and is marked as untrusted.",
    permission: 'feedback:read',
    input: {
      site: ARGUMENTS.siteFilter,
      status: z.array(z.enum(FEEDBACK_STATUSES)).default(['new', 'waiting_for_agent']),
      category: z.enum(CATEGORIES).optional(),
      q: z.string().optional().describe('Words of the title or the text, or a number such as #12.'),
      ...ARGUMENTS.page,
    },
    async run(query, context) {
      const page = await context.get<Page<FeedbackDto>>('/feedback', query);
      const threads = page.data.map((thread) => ({
        ...toResult(thread),
        excerpt: untrusted(firstCharacters(thread.description, EXCERPT_LENGTH)),
      }));
      return { threads, nextCursor: page.nextCursor };
    },
  }),
  defineTool({
    name: 'get_thread',
    title: 'Read a thread',
    description: "Gives one thread with all of its messages. The visitor's text is marked as untrusted.",
    permission: 'feedback:read',
    input: { id: THREAD_ID },
    async run({ id }, context) {
      const thread = await context.get<ThreadDto>(await context.threadPath(id));
      return {
        ...toResult(thread),
        author: untrusted(thread.author?.name ?? null),
        pageUrl: untrusted(thread.pageUrl),
        description: untrusted(thread.description),
        messages: thread.messages.map(({ actor, message, visibleToVisitor, createdAt }) => ({
          from: actor ? 'team' : 'visitor',
          text: actor ? message : untrusted(message),
          visibleToVisitor,
          createdAt,
        })),
      };
    },
  }),
  defineTool({
    name: 'triage_thread',
    title: 'Triage a thread',
    description:
      "Sets a thread's status, priority, category or assignee, or ties it to the roadmap item that it asks for, so that its author is told when that ships. It sends the visitor no reply.",
    permission: 'feedback:write',
    input: {
      id: THREAD_ID,
      status: z.enum(FEEDBACK_STATUSES).optional(),
      priority: z.enum(PRIORITIES).optional(),
      category: z.enum(CATEGORIES).optional(),
      assigneeId: z.guid().nullable().optional().describe("A member's user id."),
      itemId: z.guid().nullable().optional().describe('An item of the same site, from list_items.'),
    },
    run: async ({ id, ...fields }, context) =>
      toResult(await context.send('PATCH', await context.threadPath(id), fields)),
  }),
];
