import { useQuery } from '@tanstack/react-query';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Table } from '../ui/Table';
import { Stats } from '../ui/badges';
import { Toggle } from '../ui/filters';
import { number } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, QueryResult } from '../ui/states';
import { durationName } from './helpdesk';

type Group = Schemas['TicketGroupDto'];

const PERIODS = { '7': '7 days', '30': '30 days', '365': 'A year' };

const inTime = ({ met, breached }: Group['resolution']) =>
  met + breached > 0 ? `${number(met)} of ${number(met + breached)}` : '—';

export function HelpdeskReport({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ days = '30' }, set] = useUrlState('days');
  const report = useQuery({
    queryKey: [path, 'helpdesk report', days],
    queryFn: () => call(api.GET(`${S}/helpdesk/report`, { params: { path, query: { days: Number(days) } } })),
  });
  const period = (
    <Toggle<string>
      label="Period"
      value={days}
      choices={PERIODS}
      onChange={(value) => set({ days: value })}
    />
  );
  return (
    <Panel title="Response times" actions={period}>
      <QueryResult query={report}>
        {({ total: { tickets, open, closedWithoutReply, firstResponse, resolution }, assignees, types }) =>
          tickets === 0 ? (
            <Empty title="No tickets were opened in this period">
              Choose a longer period, or open a ticket under Feedback.
            </Empty>
          ) : (
            <>
              <Stats
                figures={{
                  Opened: number(tickets),
                  'Still open': number(open),
                  'Closed without a reply': number(closedWithoutReply),
                  'First reply, median': durationName(firstResponse.medianSeconds),
                  'Replied in time': inTime(firstResponse),
                  'Resolution, median': durationName(resolution.medianSeconds),
                  'Resolved in time': inTime(resolution),
                }}
              />
              <p className="muted">
                A ticket counts towards a target once it has met or missed it. One that is closed without a
                reply before the reply is due does neither. Spam is left out.
              </p>
              <Groups heading="Assignee" none="Nobody" rows={assignees} />
              <Groups heading="Type" none="No type" rows={types} />
            </>
          )
        }
      </QueryResult>
    </Panel>
  );
}

function Groups({ heading, none, rows }: { heading: string; none: string; rows: Group[] }) {
  return (
    <Table
      label={`By ${heading.toLowerCase()}`}
      rows={rows}
      keyOf={({ id }) => id ?? ''}
      columns={[
        { heading, kind: 'main', cell: ({ name }) => name ?? none },
        { heading: 'Opened', kind: 'number', cell: ({ tickets }) => number(tickets) },
        {
          heading: 'First reply',
          kind: 'number',
          isMinor: true,
          cell: (row) => durationName(row.firstResponse.medianSeconds),
        },
        { heading: 'Replied in time', kind: 'number', cell: (row) => inTime(row.firstResponse) },
        {
          heading: 'Resolution',
          kind: 'number',
          isMinor: true,
          cell: (row) => durationName(row.resolution.medianSeconds),
        },
        { heading: 'Resolved in time', kind: 'number', isMinor: true, cell: (row) => inTime(row.resolution) },
      ]}
    />
  );
}
