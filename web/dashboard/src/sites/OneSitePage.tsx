import { Page } from '../ui/layout';
import type { ReactNode } from 'react';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Options } from '../ui/forms';
import { FirstSite } from './site-sources';

/** A section that shows one site at a time. Without a choice in the URL, it is the first. */
export function OneSitePage({ title, children }: { title: string; children: (site: Site) => ReactNode }) {
  const { sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site');
  const site = findSite(slug) ?? sites[0];
  if (!site) return <FirstSite title={title} />;
  const select = sites.length > 1 && (
    <select aria-label="Site" value={site.slug} onChange={({ target }) => set({ site: target.value })}>
      <Options choices={sites.map(({ slug, name }) => [slug, name] as const)} />
    </select>
  );
  return (
    <Page key={site.id} title={title} actions={select}>
      {children(site)}
    </Page>
  );
}
