import { useState } from 'react';
import { Link } from 'wouter';
import { S, type Site, urlOf } from '../api/client';
import { usePortal } from '../portal/portal';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Filter } from '../ui/filters';
import { Checkbox, SelectField } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty } from '../ui/states';
import { DeviceTable, useDevices } from './Devices';
import { CHANNEL_NAMES, type ChannelKind, useChannels } from './messaging';

export function MessageSubscribers({ site }: { site: Site }) {
  const [{ channel, ended }, set] = useUrlState('channel', 'ended');
  const devices = useDevices(site, { channel: channel as ChannelKind, ended: !!ended });
  const filters = (
    <>
      <Filter
        label="Channel"
        any="All channels"
        choices={CHANNEL_NAMES}
        value={channel}
        onChange={(value) => set({ channel: value })}
      />
      <Filter
        label="Show"
        any="Subscribed"
        choices={{ true: 'Unsubscribed, signed out or gone' }}
        value={ended}
        onChange={(value) => set({ ended: value })}
      />
    </>
  );
  return (
    <div className="with-aside">
      <Panel title="Devices" actions={filters}>
        <DeviceTable
          site={site}
          query={devices}
          empty={<Empty title="No devices">Share the subscribe page, or add the widget to your site.</Empty>}
          namesPeople
        />
      </Panel>
      <SubscribeLinks site={site} />
    </div>
  );
}

function SubscribeLinks({ site }: { site: Site }) {
  const path = useSitePath(site);
  const portal = usePortal(site).data;
  const channels = useChannels(site).data ?? [];
  const [chosen, setChosen] = useState('');
  const [isBranded, setBranded] = useState(false);
  const links = [
    ...(portal?.enabled
      ? [{ target: 'page', name: 'The subscribe page', url: `${portal.url}/subscribe` }]
      : []),
    ...channels.flatMap(({ kind, subscribeUrl }) =>
      subscribeUrl ? [{ target: kind, name: CHANNEL_NAMES[kind], url: subscribeUrl }] : [],
    ),
  ];
  const link = links.find(({ target }) => target === chosen) ?? links[0];
  const codeUrl = (format: string) =>
    urlOf(`${S}/messaging/qr-code`, path, {
      target: link?.target ?? '',
      format,
      ...(isBranded && portal && { color: portal.color, logo: String(format === 'svg' && !!portal.logoId) }),
    });
  return (
    <Panel title="Invite people">
      {link ? (
        <>
          <SelectField
            label="Link to"
            name="target"
            choices={links.map(({ target, name }) => [target, name] as const)}
            onChange={({ target }) => setChosen(target.value)}
          />
          <a className="typed" href={link.url} target="_blank" rel="noreferrer">
            {link.url}
          </a>
          <img src={codeUrl('svg')} alt="Its QR code" width={200} height={200} />
          <Checkbox
            label="In the portal's colour, with its logo"
            onChange={({ target }) => setBranded(target.checked)}
          />
          <div className="row">
            {['svg', 'png'].map((format) => (
              <a key={format} className="button" href={codeUrl(format)}>
                Download {format.toUpperCase()}
              </a>
            ))}
          </div>
        </>
      ) : (
        <p className="muted">
          <Link href={`/portal/setup?site=${site.slug}`}>Turn the portal on</Link> for a page on which people
          subscribe.
        </p>
      )}
    </Panel>
  );
}
