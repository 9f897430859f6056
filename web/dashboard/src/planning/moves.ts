import { type InfiniteData, useMutation } from '@tanstack/react-query';
import { api, call, type Item, S, type Status } from '../api/client';
import { type Page, queryClient } from '../api/queries';
import { useTeam } from '../shell/team';
import { type Filters, itemsKey, type ItemsQuery } from './queries';

export const columnQuery = (filters: Filters, status: Status): ItemsQuery => ({
  ...filters,
  status: [status],
  limit: 30,
});

export interface Move {
  item: Item;
  to: Status;
}

/** Moves a card at once, to the top of its new column: at its sorted place it might be on a page that is not loaded. */
export function useMove(filters: Filters) {
  const { team } = useTeam();

  function editColumn(status: Status, edit: (items: Item[], isFirstPage: boolean) => Item[]): void {
    queryClient.setQueryData<InfiniteData<Page<Item>>>(
      itemsKey(team, columnQuery(filters, status)),
      (column) =>
        column && {
          ...column,
          pages: column.pages.map((page, index) => ({ ...page, data: edit(page.data, index === 0) })),
        },
    );
  }
  return useMutation({
    // One after another, so that two quick moves of a card arrive in order.
    scope: { id: 'moves' },
    mutationFn: ({ item, to }: Move) =>
      call(
        api.PATCH(`${S}/roadmap-items/{id}`, {
          params: { path: { team, site: item.siteId, id: item.id } },
          body: { status: to },
        }),
      ),
    onMutate({ item, to }) {
      editColumn(item.status, (items) => items.filter(({ id }) => id !== item.id));
      editColumn(to, (items, isFirstPage) => (isFirstPage ? [{ ...item, status: to }, ...items] : items));
    },
    onError: () => queryClient.invalidateQueries(),
    onSuccess() {
      void queryClient.invalidateQueries({ refetchType: 'none' });
      void queryClient.invalidateQueries({ queryKey: [team, 'summary'] });
    },
  });
}
