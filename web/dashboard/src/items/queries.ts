import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Site } from '../api/client';
import { useSitePath } from '../sites/queries';
import type { SitePath } from '../uploads/Attachments';

export const itemKey = (path: SitePath & { id: string }) => [path.team, 'item', path];

export function useItem(site: Pick<Site, 'id'>, id: string | null | undefined) {
  const path = { ...useSitePath(site), id: id ?? '' };
  const item = useQuery({
    queryKey: itemKey(path),
    enabled: !!id,
    queryFn: () => call(api.GET(`${S}/roadmap-items/{id}`, { params: { path } })),
  });
  return { path, item };
}

export type ItemPath = ReturnType<typeof useItem>['path'];
