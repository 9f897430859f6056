import { useQuery } from '@tanstack/react-query';
import { createContext, use } from 'react';
import { api, call, type Schemas, type Site, T } from '../api/client';
import { readAll } from '../api/queries';

type Team = Schemas['TeamDto'];

export const TeamContext = createContext<{ details: Team; user: Schemas['UserDto']; sites: Site[] } | null>(
  null,
);

/** The team whose pages are open. `team` is its id, named as the API's paths name it. */
export function useTeam() {
  const context = use(TeamContext);
  if (!context) throw new Error('This view needs a team.');
  const { details, sites } = context;
  return {
    ...context,
    team: details.id,
    can: (permission: Team['permissions'][number]) => details.permissions.includes(permission),
    findSite: (reference: string | null | undefined) =>
      sites.find(({ id, slug }) => id === reference || slug === reference),
  };
}

export function useSites(team: string) {
  return useQuery({
    queryKey: [team, 'sites'],
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${T}/sites`, { params: { path: { team }, query: { cursor, limit: 200 } } })),
      ),
    // Polls faster while a first sync is pending, because it finishes quickly and someone is usually waiting for it.
    refetchInterval: ({ state }) => (state.data?.some(({ health }) => health === 'pending') ? 2_000 : 30_000),
  });
}

/** By user id. */
export function useMemberNames(): Record<string, string> {
  const { team } = useTeam();
  const { data = [] } = useQuery({
    queryKey: [team, 'member names'],
    staleTime: 60_000,
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${T}/members`, { params: { path: { team }, query: { cursor, limit: 200 } } })),
      ),
  });
  return Object.fromEntries(data.map(({ id, name, email }) => [id, name ?? email]));
}
