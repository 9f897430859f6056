import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Site } from '../api/client';
import { useSitePath } from '../sites/queries';

export function useItem(site: Site, id: string) {
  const path = { ...useSitePath(site), id };
  const item = useQuery({
    queryKey: [path, 'item'],
    queryFn: () => call(api.GET(`${S}/roadmap-items/{id}`, { params: { path } })),
  });
  return { path, item };
}

export type ItemPath = ReturnType<typeof useItem>['path'];
