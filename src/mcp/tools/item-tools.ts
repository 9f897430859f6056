import { z } from 'zod';
import { PRIORITIES, STATUSES } from '../../format/roadmap/item.js';
import type { Page } from '../../platform/http/pagination.js';
import type { ItemDetailDto, ItemDto } from '../../roadmap/item.dto.js';
import type { PlanningDto } from '../../roadmap/planning/planning.dto.js';
import type { ToolContext } from '../tool-context.js';
import { ARGUMENTS, defineTool } from '../tool.js';
import { untrusted } from '../untrusted.js';

const ITEM_ID = z.guid().describe('From list_items.');

const CONTENT = {
  title: z.string(),
  status: z.enum(STATUSES),
  description: z.string().optional().describe('Markdown. It replaces the whole description.'),
  priority: z.enum(PRIORITIES).nullable().optional(),
  phase: z.number().nullable().optional(),
  date: z.iso.date().nullable().optional(),
  tags: z.array(z.string()).optional().describe('It replaces all tags.'),
  private: z.boolean().optional().describe('True hides the item from the public portal.'),
};

async function toResults(items: Array<ItemDto & { description?: string }>, context: ToolContext) {
  const fromVisitors = await context.findItemsFromVisitors(items);
  return items.map((item) => {
    const {
      id,
      siteId,
      source,
      status,
      priority,
      phase,
      date,
      targetDate,
      category,
      tags,
      assigneeId,
      tasks,
      version,
    } = item;
    const mark = fromVisitors.has(id) ? untrusted<string> : (text: string) => text;
    const text =
      item.description === undefined
        ? { summary: mark(item.summary) }
        : { description: mark(item.description) };
    return {
      id,
      siteId,
      source,
      slug: mark(item.slug),
      title: mark(item.title),
      status,
      priority,
      phase,
      date,
      targetDate,
      category,
      tags,
      assigneeId,
      tasks,
      private: item.private,
      version,
      ...text,
    };
  });
}

const toResult = async (item: ItemDetailDto, context: ToolContext) => ({
  item: (await toResults([item], context))[0],
});

export const ITEM_TOOLS = [
  defineTool({
    name: 'list_items',
    title: 'List and search roadmap items',
    description:
      'Finds roadmap items across all sites, the last changed first. Every argument is optional. An item has only the start of its description here: get_item has all of it.',
    permission: 'roadmap:read',
    input: {
      q: z.string().optional().describe('Words of the title, tags or description.'),
      site: ARGUMENTS.siteFilter,
      status: z.array(z.enum(STATUSES)).optional(),
      priority: z.array(z.enum(PRIORITIES)).optional(),
      tag: z.string().optional(),
      category: z.string().optional(),
      assignee: z.string().optional().describe('A user id, or "none".'),
      dueBy: z.iso.date().optional().describe('The target date is this day or an earlier one.'),
      sort: z
        .enum(['-updatedAt', '-rank', '-priority', 'targetDate', '-upvotes'])
        .default('-updatedAt')
        .describe("-rank is the order of the team's board."),
      ...ARGUMENTS.page,
    },
    async run(query, context) {
      const page = await context.get<Page<ItemDto>>('/roadmap-items', query);
      return { items: await toResults(page.data, context), nextCursor: page.nextCursor };
    },
  }),
  defineTool({
    name: 'get_item',
    title: 'Read a roadmap item',
    description: "Gives one item with its whole description and the team's internal notes.",
    permission: 'roadmap:read',
    input: { id: ITEM_ID },
    async run({ id }, context) {
      const path = await context.itemPath(id);
      const { notes } = await context.get<PlanningDto>(`${path}/planning`);
      return { ...(await toResult(await context.get<ItemDetailDto>(path), context)), notes };
    },
  }),
  defineTool({
    name: 'create_item',
    title: 'Add a roadmap item',
    description:
      'Adds a manual item to a site. If the site has a public portal, the item appears there at once unless it is private. Search first, so that you add no duplicate.',
    permission: 'roadmap:write',
    input: { site: ARGUMENTS.site, ...CONTENT },
    run: async ({ site, ...fields }, context) =>
      toResult(await context.send('POST', `${await context.sitePath(site)}/roadmap-items`, fields), context),
  }),
  defineTool({
    name: 'update_item',
    title: 'Edit a manual roadmap item',
    description:
      'Changes the given fields of an item whose source is "manual". A synced item must be edited on its site. People who follow the item are told when its status changes.',
    permission: 'roadmap:write',
    overwrites: true,
    input: {
      id: ITEM_ID,
      ...z.object(CONTENT).partial().shape,
      version: z
        .int()
        .optional()
        .describe('The version that you read. The edit is refused if someone has changed the item since.'),
    },
    run: async ({ id, version, ...fields }, context) =>
      toResult(await context.send('PATCH', await context.itemPath(id), fields, version), context),
  }),
  defineTool({
    name: 'plan_item',
    title: 'Plan a roadmap item',
    description:
      'Sets the assignee, category, target date or internal notes of any item, also a synced one. No sync changes them. The public portal shows the category and the target date. null clears a field.',
    permission: 'roadmap:write',
    overwrites: true,
    input: {
      id: ITEM_ID,
      assigneeId: z.guid().nullable().optional().describe("A member's user id."),
      category: z.string().nullable().optional(),
      targetDate: z.iso.date().nullable().optional(),
      notes: z.string().optional().describe('It replaces the notes, so read them first with get_item.'),
    },
    run: async ({ id, ...fields }, context) =>
      context.send<PlanningDto>('PATCH', `${await context.itemPath(id)}/planning`, fields),
  }),
];
