import type { ReactNode } from 'react';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { type Paged, usePaged } from '../api/queries';
import { Author } from '../people/names';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { CHANNEL_NAMES, type ChannelKind, StateBadge } from './messaging';

type Device = Schemas['DeviceDto'];

export const describeDevice = ({ browser, os, label }: Device): string =>
  [browser, os].filter(Boolean).join(', ') || label;

export function useDevices(
  site: Site,
  filters: { personId?: string; channel?: ChannelKind; ended?: boolean },
) {
  const path = useSitePath(site);
  return usePaged([path, 'devices', filters], (cursor) =>
    call(api.GET(`${S}/devices`, { params: { path, query: { ...filters, cursor } } })),
  );
}

export function DeviceTable({
  site,
  query,
  empty,
  namesPeople,
}: {
  site: Site;
  query: Paged<Device>;
  empty: ReactNode;
  namesPeople?: boolean;
}) {
  const path = useSitePath(site);
  const mayWrite = useTeam().can('people:write');
  const remove = ({ id }: Device) => (
    <Confirm
      label="Delete"
      question="Delete this device?"
      action={() => call(api.DELETE(`${S}/devices/{id}`, { params: { path: { ...path, id } } }))}
    >
      <p>It gets no more messages, unless it subscribes again.</p>
    </Confirm>
  );
  return (
    <PagedResult query={query} empty={empty}>
      {(rows) => (
        <Table
          label="Devices"
          rows={rows}
          keyOf={byId}
          columns={[
            !!namesPeople && {
              heading: 'Person',
              kind: 'main',
              cell: ({ person }) => <Author site={site.slug} author={person} />,
            },
            {
              heading: 'Device',
              cell: (device) => (
                <>
                  {CHANNEL_NAMES[device.channel]} <small>{describeDevice(device)}</small>{' '}
                  {device.endedAt && <StateBadge state={device.status} />}
                </>
              ),
            },
            {
              heading: 'Since',
              isMinor: true,
              cell: ({ createdAt, endedAt }) => <Time at={endedAt ?? createdAt} />,
            },
            mayWrite && { heading: 'Actions', kind: 'actions', cell: remove },
          ]}
        />
      )}
    </PagedResult>
  );
}
