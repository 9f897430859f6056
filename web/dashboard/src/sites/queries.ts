import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Site } from '../api/client';
import { useTeam } from '../shell/team';

/** The parameters of every route below a site. */
export function useSitePath(site: Pick<Site, 'id'>) {
  return { team: useTeam().team, site: site.id };
}

/** `null` for a site without an endpoint. */
export function useIntegration(site: Site) {
  const path = useSitePath(site);
  return useQuery({
    queryKey: [path, 'integration'],
    async queryFn() {
      // Asked afresh, because the list of sites may be older than a disconnection.
      const { health } = await call(api.GET(S, { params: { path } }));
      return health === 'manual' ? null : call(api.GET(`${S}/integration`, { params: { path } }));
    },
  });
}
