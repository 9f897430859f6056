import { useState, type ReactNode } from 'react';
import type { Site } from '../api/client';
import { useFeatures, type Feature } from '../shell/sections';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Options } from '../ui/forms';
import { Page } from '../ui/layout';
import { Loading } from '../ui/states';
import { FirstSite } from './site-sources';

/** A section that shows one site at a time. Without a choice in the URL, it is one that uses the feature. */
export function OneSitePage({
  title,
  feature,
  children,
}: {
  title: string;
  feature: Feature;
  children: (site: Site) => ReactNode;
}) {
  const { team, sites, findSite } = useTeam();
  const [{ site: slug }, set] = useUrlState('site');
  const features = useFeatures(team);
  // It is chosen once, so that the page does not switch when another site starts to use the feature.
  const [usual, setUsual] = useState<string | null>();
  if (usual === undefined && !features.isPending) setUsual(features.data?.[feature] ?? null);
  if (!slug && usual === undefined) return <Loading />;
  const site = findSite(slug) ?? findSite(usual) ?? sites[0];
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
