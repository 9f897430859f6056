import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { api, call, type Item, T } from '../api/client';
import { usePaged } from '../api/queries';
import type { paths } from '../../../../src/client/generated/schema';
import { useTeam } from '../shell/team';

export type ItemsQuery = NonNullable<paths[`${typeof T}/roadmap-items`]['get']['parameters']['query']>;
export type Filters = Omit<ItemsQuery, 'sort' | 'limit' | 'cursor'>;

export const itemPath = ({ id, siteId }: Pick<Item, 'id' | 'siteId'>): string =>
  `/sites/${siteId}/items/${id}`;

export const itemsKey = (team: string, query: ItemsQuery) => [team, 'items', query];

export function useItems(query: ItemsQuery) {
  const { team } = useTeam();
  return usePaged(itemsKey(team, query), (cursor) =>
    call(api.GET(`${T}/roadmap-items`, { params: { path: { team }, query: { ...query, cursor } } })),
  );
}

/** The summary is fetched again whenever `moment` changes. */
export function useSummary(query: Filters, moment?: string) {
  const { team } = useTeam();
  return useQuery({
    queryKey: [team, 'summary', query, moment],
    queryFn: () => call(api.GET(`${T}/roadmap-summary`, { params: { path: { team }, query } })),
    placeholderData: keepPreviousData,
  });
}

export function useFilterValues(query: Filters) {
  const { team } = useTeam();
  return useQuery({
    queryKey: [team, 'filter values', query],
    queryFn: () => call(api.GET(`${T}/roadmap-filters`, { params: { path: { team }, query } })),
  });
}
