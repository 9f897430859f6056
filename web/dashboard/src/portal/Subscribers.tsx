import { api, call, S, type Schemas } from '../api/client';
import { usePaged } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Confirm } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { phaseName, PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import type { PortalProps } from './portal';

function interestsOf({ filters: { status, milestone, priority, tag } }: Schemas['SubscriptionDto']): string {
  const words = [
    status.map((each) => STATUS_NAMES[each]),
    milestone.map(phaseName),
    priority.map((each) => PRIORITY_NAMES[each]),
    tag,
  ];
  return words.flat().join(', ') || 'Everything';
}

export function Subscribers({ site }: PortalProps) {
  const path = useSitePath(site);
  const subscriptions = usePaged([path, 'subscriptions'], (cursor) =>
    call(api.GET(`${S}/portal/subscriptions`, { params: { path, query: { cursor } } })),
  );
  return (
    <Panel title="Subscribers">
      <PagedResult
        query={subscriptions}
        empty={<Empty title="No subscribers yet">Visitors ask for the weekly mail on the public page.</Empty>}
      >
        {(rows) => (
          <Table
            label="Subscribers"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'Address', kind: 'main', cell: ({ email }) => email },
              { heading: 'Follows', isMinor: true, cell: interestsOf },
              { heading: 'Since', isMinor: true, cell: ({ confirmedAt }) => <Time at={confirmedAt} /> },
              {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id, email }) => (
                  <Confirm
                    label="Remove"
                    question="End this subscription?"
                    action={() =>
                      call(
                        api.DELETE(`${S}/portal/subscriptions/{id}`, { params: { path: { ...path, id } } }),
                      )
                    }
                  >
                    <p>
                      {email} gets the weekly email no more. The address is deleted, unless its owner has done
                      more on the site.
                    </p>
                  </Confirm>
                ),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
