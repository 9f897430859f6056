import { Link } from 'wouter';
import type { Site } from '../api/client';
import { Notice } from '../ui/states';
import { CHANNEL_NAMES, useChannels } from './messaging';

/** Says why a site's messages are not going out. */
export function ChannelNotices({ site }: { site: Site }) {
  const { data: channels } = useChannels(site);
  const link = <Link href={`/messages/channels?site=${site.slug}`}>Go to the channels</Link>;
  if (channels?.every(({ enabled }) => !enabled))
    return (
      <Notice tone="info">
        <span>{site.name} has no channel that is on. Web push needs no account anywhere.</span>
        {link}
      </Notice>
    );
  return channels?.map(
    ({ kind, status, error, waitsUntil }) =>
      status !== 'off' &&
      (error || waitsUntil) && (
        <Notice key={kind} tone="warn">
          <span>
            {CHANNEL_NAMES[kind]}
            {status === 'paused'
              ? ` is paused, and its messages wait. ${error}`
              : waitsUntil
                ? ` is waiting, and tries again by itself. ${error ?? "The team has used today's quota."}`
                : `: ${error}`}
          </span>
          {link}
        </Notice>
      ),
  );
}
