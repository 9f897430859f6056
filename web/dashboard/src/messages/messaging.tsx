import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Badge, type Tone } from '../ui/badges';
import { capitalized } from '../ui/format';
import type { Choices } from '../ui/forms';

export type ChannelKind = Schemas['ChannelDto']['kind'];
export type MessageSummary = Schemas['MessageSummaryDto'];

export const CHANNEL_NAMES: Record<ChannelKind, string> = {
  'web-push': 'Web push',
  mail: 'Email',
  telegram: 'Telegram',
  max: 'Max',
  fcm: 'Android (FCM)',
  apns: 'Apple (APNs)',
  sms: 'SMS',
};

export const percent = (share: number | null): string =>
  share === null ? '—' : `${(100 * share).toFixed(1)}%`;

export const messagePath = (site: Site, id: string): string => `/sites/${site.slug}/messages/${id}`;

const TONES: Record<string, Tone> = {
  sending: 'info',
  scheduled: 'info',
  pending: 'info',
  connecting: 'info',
  completed: 'good',
  sent: 'good',
  active: 'good',
  paused: 'warn',
  not_sending: 'warn',
  failed: 'bad',
};

/** For messages, deliveries and channels. */
export function StateBadge({ state }: { state: string }) {
  return <Badge tone={TONES[state]}>{capitalized(state.replace('_', ' '))}</Badge>;
}

export function useChannels(site: Site) {
  const path = useSitePath(site);
  return useQuery({
    queryKey: [path, 'channels'],
    queryFn: async () => (await call(api.GET(`${S}/channels`, { params: { path } }))).data,
  });
}

export function useTopics(site: Site) {
  const path = useSitePath(site);
  return usePaged([path, 'topics'], (cursor) =>
    call(api.GET(`${S}/topics`, { params: { path, query: { cursor } } })),
  );
}

export function useMessagingSettings(site: Site) {
  const path = useSitePath(site);
  return useQuery({
    queryKey: [path, 'messaging'],
    queryFn: () => call(api.GET(`${S}/messaging`, { params: { path } })),
  });
}

export const timeZoneChoices = (chosen: string): Choices =>
  [...new Set([chosen, 'UTC', ...Intl.supportedValuesOf('timeZone')])].map((zone) => [zone, zone] as const);
