import { Link } from 'wouter';
import { useTeam } from '../shell/team';
import { PriorityBadge, PrivateBadge, Progress, StatusLabel, Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { dayName } from '../ui/format';
import { usePlanningState } from './PlanningFilters';
import { type Filters, itemPath, type ItemsQuery, useItems } from './queries';

export function ItemTable({ filters }: { filters: Filters }) {
  const { findSite } = useTeam();
  const { values, set } = usePlanningState();
  const sort = (values.sort ?? '-date') as ItemsQuery['sort'];
  const items = useItems({ ...filters, sort });
  return (
    <div className="panel">
      <PagedResult
        query={items}
        empty={<Empty title="No items yet">Sync an endpoint, import files or add the first by hand.</Empty>}
      >
        {(rows) => (
          <Table
            label="Items"
            rows={rows}
            keyOf={byId}
            sort={sort}
            onSort={(next) => set({ sort: next })}
            columns={[
              {
                heading: 'Title',
                kind: 'main',
                sort: 'title',
                cell: (item) => (
                  <>
                    <Link href={itemPath(item)} dir="auto">
                      {item.title}
                    </Link>
                    <PrivateBadge item={item} />
                  </>
                ),
              },
              !filters.site && {
                heading: 'Site',
                isMinor: true,
                cell: ({ siteId }) => findSite(siteId)?.name,
              },
              { heading: 'Status', sort: 'status', cell: ({ status }) => <StatusLabel status={status} /> },
              {
                heading: 'Priority',
                sort: '-priority',
                cell: ({ priority }) => <PriorityBadge priority={priority} />,
              },
              { heading: 'Phase', kind: 'number', sort: 'phase', isMinor: true, cell: ({ phase }) => phase },
              {
                heading: 'Tasks',
                isMinor: true,
                cell: ({ tasks }) => <Progress done={tasks.completed} total={tasks.total} of="tasks done" />,
              },
              { heading: 'Date', sort: '-date', isMinor: true, cell: ({ date }) => dayName(date) },
              {
                heading: 'Updated',
                sort: '-updatedAt',
                isMinor: true,
                cell: ({ updatedAt }) => <Time at={updatedAt} />,
              },
            ]}
          />
        )}
      </PagedResult>
    </div>
  );
}
