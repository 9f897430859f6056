import { Link } from 'wouter';
import { useMemberNames, useTeam } from '../shell/team';
import { byId, Table } from '../ui/Table';
import { PriorityBadge, PrivateBadge, Progress, StatusLabel, Time } from '../ui/badges';
import { dayName, number } from '../ui/format';
import { Empty, PagedResult } from '../ui/states';
import { Assignee, isOverdue } from './fields';
import { useEditedItems } from './item-edits';
import { itemPath, type Filters, type ItemsQuery } from './queries';
import { SelectBox } from './selection';
import { usePlanningState } from './state';

export function ItemTable({ filters }: { filters: Filters }) {
  const members = useMemberNames();
  const { findSite, sites } = useTeam();
  const { values, set } = usePlanningState();
  const sort = (values.sort ?? '-date') as ItemsQuery['sort'];
  const items = useEditedItems({ ...filters, sort });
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
                  <div className="selectable">
                    <SelectBox item={item} />
                    <span>
                      <Link href={itemPath(item)} dir="auto">
                        {item.title}
                      </Link>
                      <PrivateBadge item={item} />
                      <small>
                        {[!filters.site && sites.length > 1 && findSite(item.siteId)?.name, item.category]
                          .filter(Boolean)
                          .join(' · ')}
                      </small>
                    </span>
                  </div>
                ),
              },

              { heading: 'Status', sort: 'status', cell: ({ status }) => <StatusLabel status={status} /> },
              {
                heading: 'Priority',
                sort: '-priority',
                cell: ({ priority }) => <PriorityBadge priority={priority} />,
              },
              {
                heading: 'Assignee',
                isMinor: true,
                cell: ({ assigneeId }) => <Assignee name={members[assigneeId ?? '']} />,
              },
              {
                heading: 'Target date',
                sort: 'targetDate',
                isMinor: true,
                cell: (item) => (
                  <span className={isOverdue(item) ? 'error' : undefined}>
                    {item.targetDate && dayName(item.targetDate)}
                  </span>
                ),
              },
              rows.some(({ upstream }) => upstream) && {
                heading: 'Upvotes',
                kind: 'number',
                sort: '-upvotes',
                isMinor: true,
                cell: ({ upstream }) => number(upstream?.upvotes ?? null),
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
