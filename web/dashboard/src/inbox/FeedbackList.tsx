import { Link } from 'wouter';
import { api, call, T, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useMemberNames, useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Badge, PriorityBadge, Time } from '../ui/badges';
import { Filter, Search } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Empty, NoMatch, PagedResult } from '../ui/states';
import { NewTicket } from './NewTicket';
import { ThreadDialog } from './Thread';
import { CATEGORY_NAMES, FEEDBACK_STATUS_NAMES, SOURCE_NAMES, type Feedback } from './feedback';
import { TargetBadge, useTicketTypes } from './helpdesk';

export function FeedbackList({ site }: { site?: Site }) {
  const { team, sites, findSite, can } = useTeam();
  const onlySite = site ?? (sites.length === 1 ? sites[0] : undefined);
  const members = useMemberNames();
  const [{ q, status, category, assignee, source, type, overdue, open }, set] = useUrlState(
    'q',
    'status',
    'category',
    'assignee',
    'source',
    'type',
    'overdue',
    'open',
  );
  const query = {
    q,
    assigneeId: assignee,
    typeId: onlySite && type,
    overdue: overdue ? true : undefined,
    sort: 'activity' as const,
    source: source ? [source as Feedback['source']] : undefined,
    site: site && [site.id],
    status: status?.split(',') as Array<Feedback['status']> | undefined,
    category: category ? [category as Feedback['category']] : undefined,
  };
  const feedback = usePaged(
    [team, 'feedback', query],
    (cursor) => call(api.GET(`${T}/feedback`, { params: { path: { team }, query: { ...query, cursor } } })),
    { refetchInterval: 15_000 },
  );
  const [openSite, openId] = open?.split('/') ?? [];
  const empty =
    (q ?? status ?? category ?? assignee ?? source ?? type ?? overdue) ? (
      <NoMatch />
    ) : (
      <Empty title="No feedback yet">
        It comes from <Link href="/portal">a portal</Link> and its widget, from{' '}
        <Link href="/forms">forms</Link> and from a site&apos;s bots.
      </Empty>
    );

  return (
    <Panel
      title="Feedback"
      actions={
        onlySite &&
        can('feedback:write') && (
          <NewTicket site={onlySite} onOpened={({ siteId, id }) => set({ open: `${siteId}/${id}` })} />
        )
      }
    >
      <div className="filters">
        <Search
          label="Search feedback"
          value={q}
          onChange={(value) => set({ q: value }, { replace: true })}
        />
        <Filter
          label="Status"
          any="Any status"
          choices={{ 'new,waiting_for_agent': 'Needs a reply', ...FEEDBACK_STATUS_NAMES }}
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
        <Filter
          label="Source"
          any="Any source"
          choices={SOURCE_NAMES}
          value={source}
          onChange={(value) => set({ source: value })}
        />
        {onlySite && <TypeFilter site={onlySite} value={type} onChange={(value) => set({ type: value })} />}
        <Filter
          label="Targets"
          any="Any due time"
          choices={{ true: 'Overdue' }}
          value={overdue}
          onChange={(value) => set({ overdue: value })}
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
                    </Badge>{' '}
                    <TargetBadge ticket={row} />
                    <small>
                      {[
                        `#${row.number}`,
                        !site && findSite(row.siteId)?.name,
                        row.source === 'portal' ? CATEGORY_NAMES[row.category] : SOURCE_NAMES[row.source],
                      ]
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

function TypeFilter({
  site,
  ...props
}: {
  site: Site;
  value: string | undefined;
  onChange: (value: string) => void;
}) {
  const types = useTicketTypes(useSitePath(site)).data ?? [];
  return (
    (types.length > 0 || !!props.value) && (
      <Filter
        label="Type"
        any="Any type"
        choices={types.map(({ id, name }) => [id, name] as const)}
        {...props}
      />
    )
  );
}
