import { useQuery } from '@tanstack/react-query';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useSitePath } from '../sites/queries';

export interface PortalProps {
  site: Site;
  portal: Schemas['PortalDto'];
}

export function usePortal(site: Site) {
  const path = useSitePath(site);
  return useQuery({
    queryKey: [path, 'portal'],
    queryFn: () => call(api.GET(`${S}/portal`, { params: { path } })),
  });
}

export function useSavePortal({ site, portal }: PortalProps) {
  const params = { path: useSitePath(site), header: ifMatch(portal) };
  return (body: Schemas['SavePortalDto']) => call(api.PUT(`${S}/portal`, { params, body }));
}

/** A `datetime-local` field holds the reader's own time, to the minute. */
export function toLocalInput(instant: string | null | undefined): string {
  if (!instant) return '';
  const date = new Date(instant);
  return new Date(date.getTime() - date.getTimezoneOffset() * 60_000).toISOString().slice(0, 16);
}

/** A field that was left as it is keeps the stored time with its seconds. */
export function fromLocalInput(text: string, stored: string | null = null): string | null {
  return text === toLocalInput(stored) ? stored : text ? new Date(text).toISOString() : null;
}
