import { keepPreviousData, useQuery } from '@tanstack/react-query';
import type { paths } from '../../../../src/client/generated/schema';
import { api, call, T, type Item } from '../api/client';
import { readAll, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';

export type ItemsQuery = NonNullable<paths[`${typeof T}/roadmap-items`]['get']['parameters']['query']>;
export type Filters = Omit<ItemsQuery, 'sort' | 'limit' | 'cursor'>;

export const itemPath = ({ id, siteId }: Pick<Item, 'id' | 'siteId'>): string =>
  `/sites/${siteId}/items/${id}`;

export function useItems(query: ItemsQuery) {
  const { team } = useTeam();
  return usePaged([team, 'items', query], (cursor) =>
    call(api.GET(`${T}/roadmap-items`, { params: { path: { team }, query: { ...query, cursor } } })),
  );
}

export function useSummary(query: Filters) {
  const { team } = useTeam();
  return useQuery({
    queryKey: [team, 'summary', query],
    queryFn: () => call(api.GET(`${T}/roadmap-summary`, { params: { path: { team }, query } })),
    placeholderData: keepPreviousData,
  });
}

export function useFilterValues(query: Filters, enabled = true) {
  const { team } = useTeam();
  return useQuery({
    enabled,
    queryKey: [team, 'filter values', query],
    queryFn: () => call(api.GET(`${T}/roadmap-filters`, { params: { path: { team }, query } })),
  });
}

export function useSavedViews() {
  const { team } = useTeam();
  return useQuery({
    queryKey: [team, 'saved views'],
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${T}/saved-views`, { params: { path: { team }, query: { cursor, limit: 200 } } })),
      ),
  });
}
