import type { Schemas } from '../api/client';
import type { Paged } from '../api/queries';
import { Badge, Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { byId, type Column, Table } from '../ui/Table';
import { CHANNEL_NAMES, StateBadge } from './messaging';

type Delivery = Schemas['MessageDeliveryDto'];

/** `subject` is the column that tells the rows apart: the person, or the message. */
export function DeliveryTable({ query, subject }: { query: Paged<Delivery>; subject: Column<Delivery> }) {
  return (
    <PagedResult
      query={query}
      empty={
        <Empty title="No deliveries">
          Each message that is sent to a device appears here, with its result.
        </Empty>
      }
    >
      {(rows) => (
        <Table
          label="Deliveries"
          rows={rows}
          keyOf={byId}
          columns={[
            {
              heading: subject.heading,
              kind: 'main',
              cell: (row) => (
                <>
                  {subject.cell(row)}
                  {row.error && <small>{row.error.message}</small>}
                </>
              ),
            },
            { heading: 'Channel', isMinor: true, cell: ({ channel }) => CHANNEL_NAMES[channel] },
            {
              heading: 'Result',
              cell: (row) =>
                row.status === 'sent' ? (
                  <Badge tone="good">{furthestOf(row)}</Badge>
                ) : (
                  <StateBadge state={row.status} />
                ),
            },
            {
              heading: 'When',
              isMinor: true,
              cell: (row) => (
                <Time
                  at={row.clickedAt ?? row.shownAt ?? row.deliveredAt ?? row.sentAt ?? row.nextAttemptAt}
                />
              ),
            },
          ]}
        />
      )}
    </PagedResult>
  );
}

const furthestOf = ({ clickedAt, shownAt, deliveredAt }: Delivery) =>
  clickedAt ? 'Clicked' : shownAt ? 'Shown' : deliveredAt ? 'Delivered' : 'Sent';
