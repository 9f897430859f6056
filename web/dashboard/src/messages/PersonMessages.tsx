import { useQuery } from '@tanstack/react-query';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Panel } from '../ui/layout';
import { Empty } from '../ui/states';
import { DeliveryTable } from './DeliveryTable';
import { DeviceTable, useDevices } from './Devices';
import { messagePath, useChannels } from './messaging';

/** The part of a person's page about their devices, topics and messages. It stays away while the site has no channel. */
export function PersonMessages({ site, id }: { site: Site; id: string }) {
  return !!useChannels(site).data?.length && <Panels site={site} id={id} />;
}

function Panels({ site, id }: { site: Site; id: string }) {
  const path = { ...useSitePath(site), id };
  const devices = useDevices(site, { personId: id });
  const deliveries = usePaged([path, 'deliveries'], (cursor) =>
    call(api.GET(`${S}/people/{id}/deliveries`, { params: { path, query: { cursor } } })),
  );
  const { data } = useQuery({
    queryKey: [path, 'topics'],
    queryFn: () => call(api.GET(`${S}/people/{id}/topics`, { params: { path } })),
  });
  const topics = data?.topics.filter(({ subscribed }) => subscribed).map(({ title }) => title);
  const write = !!devices.data?.length && (
    <Link className="button" href={`/messages/new?site=${site.slug}&person=${id}`}>
      Send a message
    </Link>
  );
  return (
    <div className="halves">
      <Panel title="Messages" actions={write}>
        <DeliveryTable
          query={deliveries}
          subject={{
            heading: 'Message',
            cell: ({ messageId, messageName }) => (
              <Link href={messagePath(site, messageId)}>{messageName}</Link>
            ),
          }}
        />
      </Panel>
      <Panel title="Devices">
        <DeviceTable
          site={site}
          query={devices}
          empty={<Empty title="No devices">They can subscribe on the portal.</Empty>}
        />
        {!!topics?.length && <p className="muted">Topics: {topics.join(', ')}</p>}
      </Panel>
    </div>
  );
}
