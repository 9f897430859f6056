import { useMutation, useMutationState, type InfiniteData } from '@tanstack/react-query';
import { api, call, S, T, type Item, type ItemDetail } from '../api/client';
import { queryClient, type Page } from '../api/queries';
import { useTeam } from '../shell/team';
import { pluralize } from '../ui/format';
import { showToast } from '../ui/toasts';
import { useItems, type ItemsQuery } from './queries';

export interface Placement {
  side: 'above' | 'below';
  anchorId: string;
}

export interface ItemEdit {
  items: Item[];
  /** These need manual items. */
  content?: Partial<Pick<Item, 'status' | 'priority'>>;
  action?: 'delete' | 'restore';
  planning?: Partial<Pick<Item, 'assigneeId' | 'category' | 'targetDate'>>;
  place?: Placement;
}

const EDITS = ['item edits'];

export const isEditable = ({ source, removedAt }: Item): boolean => source === 'manual' && !removedAt;

function withEdit<Edited extends Item>(item: Edited, { items, content, action, planning }: ItemEdit): Edited {
  if (!items.some(({ id }) => id === item.id)) return item;
  const removal = action && { removedAt: action === 'delete' ? new Date().toISOString() : null };
  return { ...item, ...content, ...planning, ...removal };
}

/** Only what decides an item's column and group. The other filters apply once the list has been read again. */
function belongsTo({ status, phase, removed }: ItemsQuery, item: Item): boolean {
  return (
    (!status || status.includes(item.status)) &&
    (!phase || phase.includes(String(item.phase ?? 'none'))) &&
    !!item.removedAt === (removed === 'true')
  );
}

function listWithEdit(list: Item[], query: ItemsQuery, edit: ItemEdit): Item[] {
  const isListed = (item: Item) => list.some(({ id }) => id === item.id);
  const arriving =
    query.sort === '-rank' && edit.content?.status ? edit.items.filter((item) => !isListed(item)) : [];
  const edited = [...arriving, ...list]
    .map((item) => withEdit(item, edit))
    .filter((item) => belongsTo(query, item));
  if (!edit.place || query.sort !== '-rank') return edited;
  const isMoved = (item: Item) => edit.items.some(({ id }) => id === item.id);
  const others = edited.filter((item) => !isMoved(item));
  const anchor = others.findIndex(({ id }) => id === edit.place?.anchorId);
  return anchor === -1
    ? edited
    : others.toSpliced(anchor + Number(edit.place.side === 'below'), 0, ...edited.filter(isMoved));
}

/**
 * Edits that are under way are laid over the stored data when it is shown, and not written into it. So one that fails
 * just disappears, whatever was edited after it.
 */
const usePendingEdits = () =>
  useMutationState({
    filters: { mutationKey: EDITS, status: 'pending' },
    select: ({ state }) => state.variables as ItemEdit,
  });

export const useEditedItem = <Edited extends Item>(item: Edited): Edited =>
  usePendingEdits().reduce(withEdit, item);

export function useEditedItems(query: ItemsQuery) {
  const stored = useItems(query);
  const edits = usePendingEdits();
  // A moved card can come again with a later page.
  const distinct = stored.data && [...new Map(stored.data.map((item) => [item.id, item])).values()];
  return {
    ...stored,
    data: distinct && edits.reduce((items, edit) => listWithEdit(items, query, edit), distinct),
  };
}

async function send(team: string, { items, content, action, planning, place }: ItemEdit): Promise<void> {
  for (const site of new Set(content || action ? items.map(({ siteId }) => siteId) : [])) {
    const entries = items
      .filter(({ siteId }) => siteId === site)
      .map(({ id }) => ({ id, action, ...content }));
    await call(
      api.POST(`${S}/roadmap-items/batch`, { params: { path: { team, site } }, body: { items: entries } }),
    );
  }
  if (planning)
    await call(
      api.POST(`${T}/roadmap-items/plan`, {
        params: { path: { team } },
        body: { itemIds: items.map(({ id }) => id), ...planning },
      }),
    );
  if (place && items[0])
    await call(
      api.POST(`${T}/roadmap-items/{id}/move`, { params: { path: { team, id: items[0].id } }, body: place }),
    );
}

/** Keeps a saved edit on screen until the server's data has been read again. */
async function storeInCache(team: string, edit: ItemEdit): Promise<void> {
  const lists = { queryKey: [team, 'items'], type: 'active' } as const;
  const details = { queryKey: [team, 'item'] };
  await Promise.all([queryClient.cancelQueries(lists), queryClient.cancelQueries(details)]);
  for (const [key, list] of queryClient.getQueriesData<InfiniteData<Page<Item>>>(lists)) {
    if (!list) continue;
    const items = listWithEdit(
      list.pages.flatMap(({ data }) => data),
      key[2] as ItemsQuery,
      edit,
    );
    queryClient.setQueryData(key, {
      ...list,
      pages: list.pages.map((page, index) => ({ ...page, data: index === 0 ? items : [] })),
    });
  }
  queryClient.setQueriesData<ItemDetail>(details, (item) => item && withEdit(item, edit));
}

const nameOf = (items: Item[]) =>
  items.length === 1 ? `“${items[0]?.title}”` : pluralize(items.length, 'item');

/** An edit shows at once. If the server refuses it, it is taken back, and a message says why. */
export function useItemEdit(): (edit: ItemEdit) => void {
  const { team } = useTeam();
  const { mutate } = useMutation({
    mutationKey: EDITS,
    // One after another, so that two quick edits of an item arrive in order.
    scope: { id: 'item edits' },
    mutationFn: (edit: ItemEdit) => send(team, edit),
    async onSuccess(_, edit): Promise<void> {
      await storeInCache(team, edit);
      const { items, action } = edit;
      if (action === 'delete')
        showToast({
          text: `Deleted ${nameOf(items)}.`,
          action: { label: 'Undo', run: () => mutate({ items, action: 'restore' }) },
        });
    },
    onError(error, { items, content, action }) {
      const isSplit = (content ?? action) && new Set(items.map(({ siteId }) => siteId)).size > 1;
      showToast({
        isError: true,
        text: `The change to ${nameOf(items)} was not saved${isSplit ? ' for every site' : ''}. ${error.message}`,
      });
    },
    onSettled() {
      if (queryClient.isMutating({ mutationKey: EDITS }) === 1) void queryClient.invalidateQueries();
    },
  });
  return mutate;
}
