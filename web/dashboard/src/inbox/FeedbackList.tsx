import { api, call, type Site, T } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Filter, Search } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Badge, PriorityBadge, Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { CATEGORY_NAMES, type Feedback, FEEDBACK_STATUS_NAMES, useMemberNames } from './feedback';
import { ThreadDialog } from './Thread';

export function FeedbackList({ site }: { site?: Site }) {
  const { team, findSite } = useTeam();
  const members = useMemberNames();
  const [{ q, status, category, assignee, open }, set] = useUrlState(
    'q',
    'status',
    'category',
    'assignee',
    'open',
  );
  const query = {
    q,
    assigneeId: assignee,
    site: site && [site.id],
    status: status ? [status as Feedback['status']] : undefined,
    category: category ? [category as Feedback['category']] : undefined,
  };
  const feedback = usePaged(
    [team, 'feedback', query],
    (cursor) => call(api.GET(`${T}/feedback`, { params: { path: { team }, query: { ...query, cursor } } })),
    { refetchInterval: 15_000 },
  );
  const [openSite, openId] = open?.split('/') ?? [];
  const empty =
    (q ?? status ?? category ?? assignee) ? (
      <Empty title="Nothing matches" />
    ) : (
      <Empty title="No feedback yet">Visitors send it from the public page or the widget.</Empty>
    );

  return (
    <Panel title="Feedback">
      <div className="filters">
        <Search
          label="Search feedback"
          value={q}
          onChange={(value) => set({ q: value }, { replace: true })}
        />
        <Filter
          label="Status"
          any="Any status"
          choices={FEEDBACK_STATUS_NAMES}
          value={status}
          onChange={(value) => set({ status: value })}
        />
        <Filter
          label="Category"
          any="Any category"
          choices={CATEGORY_NAMES}
          value={category}
          onChange={(value) => set({ category: value })}
        />
        <Filter
          label="Assignee"
          any="Any assignee"
          choices={members}
          value={assignee}
          onChange={(value) => set({ assignee: value })}
        />
      </div>
      <PagedResult query={feedback} empty={empty}>
        {(rows) => (
          <Table
            label="Feedback"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Title',
                kind: 'main',
                cell: (row) => (
                  <>
                    {row.title}{' '}
                    <Badge
                      tone={row.status === 'new' || row.status === 'waiting_for_agent' ? 'info' : 'plain'}
                    >
                      {FEEDBACK_STATUS_NAMES[row.status]}
                    </Badge>
                    <small>
                      {[!site && findSite(row.siteId)?.name, CATEGORY_NAMES[row.category]]
                        .filter(Boolean)
                        .join(' · ')}
                    </small>
                  </>
                ),
              },
              {
                heading: 'Priority',
                isMinor: true,
                cell: ({ priority }) => <PriorityBadge priority={priority} />,
              },
              {
                heading: 'Assignee',
                isMinor: true,
                cell: ({ assigneeId }) => members[assigneeId ?? ''] ?? '—',
              },
              { heading: 'Updated', isMinor: true, cell: ({ updatedAt }) => <Time at={updatedAt} /> },
              {
                heading: 'Actions',
                kind: 'actions',
                cell: ({ id, siteId }) => (
                  <button onClick={() => set({ open: `${siteId}/${id}` })}>Open</button>
                ),
              },
            ]}
          />
        )}
      </PagedResult>
      {openSite && openId && (
        <ThreadDialog path={{ team, site: openSite, id: openId }} onClose={() => set({ open: '' })} />
      )}
    </Panel>
  );
}
