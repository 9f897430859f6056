import { keepPreviousData, useQuery } from '@tanstack/react-query';
import { useSearchParams } from 'wouter';
import { api, call, T, type Schemas, type Site } from '../api/client';
import type { IconName } from '../ui/Icon';
import { useTeam } from './team';

export type Feature = keyof Schemas['FeaturesInUseDto'];

export interface Section {
  /** The step of the loop that it belongs to. */
  group: string;
  icon: IconName;
  label: string;
  href: string;
  covers: RegExp;
  /** The key that leads to it after G. */
  key: string;
  /** It is put away under "More" until a site uses this. */
  feature?: Feature;
  needs?: 'people:read' | 'messages:read';
  isOfTeam?: true;
}

const SECTIONS: Section[] = [
  {
    group: '',
    icon: 'overview',
    label: 'Overview',
    href: '/',
    key: 'o',
    covers: /^\/(?:$|new-site|sites\/[^/]+(?:\/connect)?$)/,
    isOfTeam: true,
  },
  {
    group: 'Listen',
    icon: 'inbox',
    label: 'Inbox',
    href: '/inbox',
    key: 'i',
    covers: /^\/inbox/,
    feature: 'inbox',
    isOfTeam: true,
  },
  {
    group: 'Listen',
    icon: 'ideas',
    label: 'Ideas',
    href: '/ideas',
    key: 'd',
    covers: /^(?:\/sites\/[^/]+)?\/ideas/,
    feature: 'ideas',
  },
  {
    group: 'Listen',
    icon: 'forms',
    label: 'Forms',
    href: '/forms',
    key: 'f',
    covers: /^(?:\/sites\/[^/]+)?\/forms/,
    feature: 'forms',
  },
  {
    group: 'Listen',
    icon: 'people',
    label: 'People',
    href: '/people',
    key: 'u',
    covers: /^(?:\/sites\/[^/]+)?\/people/,
    feature: 'people',
    needs: 'people:read',
  },
  {
    group: 'Plan',
    icon: 'planning',
    label: 'Roadmap',
    href: '/planning',
    key: 'r',
    covers: /^\/planning|\/(?:items|import)\b/,
  },
  {
    group: 'Announce',
    icon: 'changelog',
    label: 'Changelog',
    href: '/changelog',
    key: 'c',
    covers: /^\/changelog/,
    feature: 'changelog',
  },
  {
    group: 'Announce',
    icon: 'messages',
    label: 'Messages',
    href: '/messages',
    key: 'm',
    covers: /^(?:\/sites\/[^/]+)?\/messages/,
    feature: 'messages',
    needs: 'messages:read',
  },
  {
    group: 'Announce',
    icon: 'portal',
    label: 'Portal',
    href: '/portal',
    key: 'p',
    covers: /^\/portal/,
    feature: 'portal',
  },
  {
    group: 'Measure',
    icon: 'analytics',
    label: 'Analytics',
    href: '/analytics',
    key: 'a',
    covers: /^\/analytics|^\/sites\/[^/]+\/(?:metrics|funnels|issues|app-users|questionnaires)\//,
    feature: 'analytics',
  },
  {
    group: 'Measure',
    icon: 'content',
    label: 'Blog',
    href: '/content',
    key: 'b',
    covers: /^\/content/,
    feature: 'blog',
  },
  {
    group: 'Manage',
    icon: 'sync',
    label: 'Sync',
    href: '/sync',
    key: 'y',
    covers: /^\/sync/,
    feature: 'sync',
  },
  {
    group: 'Manage',
    icon: 'settings',
    label: 'Settings',
    href: '/settings',
    key: 's',
    covers: /^\/settings/,
    isOfTeam: true,
  },
];

/** The sections that the user's role may open. Their links keep the site that is chosen. */
export function useSections(): Section[] {
  const { can } = useTeam();
  const site = useChosenSite();
  return SECTIONS.filter(({ needs }) => !needs || can(needs)).map((section) =>
    site && !section.isOfTeam ? { ...section, href: `${section.href}?site=${site.slug}` } : section,
  );
}

/** The site that the address names in its query. */
export const useChosenSite = () => useTeam().findSite(useSearchParams()[0].get('site'));

/** For each optional feature, a site that uses it. Given a site, only that one counts. */
export function useFeatures(team: string, site?: Pick<Site, 'id'>) {
  const query = { site: site && [site.id] };
  return useQuery({
    queryKey: [team, 'features', query],
    queryFn: () => call(api.GET(`${T}/features`, { params: { path: { team }, query } })),
    placeholderData: keepPreviousData,
    staleTime: 30_000,
  });
}
