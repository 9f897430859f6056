import { type Item, type TaskCounts, taskCounts } from '../../format/roadmap/item.js';
import { dayInSlug } from '../../format/values/dates.js';
import { conflict } from '../../platform/http/problem.js';
import { type ItemEdit, removalOf } from '../items/item-change.js';
import type { StoredItem } from '../items/stored-item.js';
import type { CreateItemDto, ItemAction, UpdateItemDto } from './manual-item.dto.js';

/** A request's fields. If they have a description, `tasks` are its tasks. */
export type Counted<Fields> = Fields & { tasks?: TaskCounts };

export function newItem(input: Counted<CreateItemDto>, slug: string): Item {
  const { title, status } = input;
  const empty = {
    date: null,
    priority: null,
    phase: null,
    tags: [],
    description: '',
    tasks: taskCounts(0, 0),
    private: false,
  };
  return withChanges({ ...empty, slug, title, status, sourceStatus: status }, input);
}

/** Returns the edit that an action makes to an item. `endpoint` is the site's URL, if it has one. */
export function editFor(
  item: StoredItem,
  action: ItemAction,
  changes: Counted<UpdateItemDto>,
  endpoint: string | null,
): ItemEdit {
  const live = { before: item, after: item, source: 'manual', isRemoved: false } as const;
  if (action === 'take-over') return { ...live, after: { ...item, upstream: null } };
  if (action === 'hand-over' && item.source === 'synced')
    return { ...live, source: 'synced', isRemoved: item.removedAt !== null };
  if (item.source === 'synced') throw notEditableError(item, endpoint);
  if (action === 'restore') return live;
  if (action === 'delete') return removalOf(item);

  if (item.removedAt) throw conflict('item_removed', `"${item.slug}" is deleted. Restore it first.`);
  if (action === 'update') return { ...live, after: withChanges(item, changes) };
  if (!endpoint) throw conflict('no_integration', 'This site has no endpoint to hand the item over to.');
  return { ...live, source: 'synced' };
}

function notEditableError({ slug, upstream }: StoredItem, endpoint: string | null): Error {
  const where = upstream
    ? `in Featurebase, at ${upstream.url ?? endpoint}`
    : `on the site, in what ${endpoint} serves (usually roadmaps/${slug}.md)`;
  const advice = endpoint
    ? `Edit it ${where}, or take it over to edit it here.`
    : 'The site has no endpoint any more, so take the item over to edit it here.';
  return conflict('item_is_synced', `"${slug}" is synced. ${advice}`);
}

/** Derives the same fields that a sync does. */
function withChanges(item: Item, changes: Counted<UpdateItemDto>): Item {
  const { slug = item.slug, title = item.title, status = item.status, date = item.date } = changes;
  const { priority = item.priority, phase = item.phase, tags = item.tags } = changes;
  const description = changes.description === undefined ? item.description : (changes.description ?? '');
  return {
    slug,
    title,
    status,
    sourceStatus: status === item.status ? item.sourceStatus : status,
    date: date ?? dayInSlug(slug),
    priority,
    // Adding zero turns -0 into 0.
    phase: phase === null ? null : phase + 0,
    tags: [...new Set(tags?.filter(Boolean))],
    description,
    tasks: description === item.description ? item.tasks : (changes.tasks ?? taskCounts(0, 0)),
    private: changes.private ?? item.private,
    importedVotes: item.importedVotes,
  };
}
