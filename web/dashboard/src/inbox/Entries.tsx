import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site, T } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { authorName, subjectPath } from '../people/names';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Badge, Time } from '../ui/badges';
import { Toggle } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, PagedResult } from '../ui/states';
import { useUnread } from './queries';

type Entry = Schemas['InboxEntryDto'];

const TYPE_NAMES: Record<Entry['type'], string> = {
  feedback: 'Feedback',
  reply: 'Reply',
  idea: 'Idea',
  comment: 'Comment',
};

export function Entries({ site }: { site?: Site }) {
  const { team, findSite, can } = useTeam();
  const [{ show = 'all' }, set] = useUrlState('show');
  const query = { site: site && [site.id], unread: show === 'unread' || undefined };
  const entries = usePaged(
    [team, 'inbox', query],
    (cursor) => call(api.GET(`${T}/inbox`, { params: { path: { team }, query: { ...query, cursor } } })),
    { refetchInterval: 15_000 },
  );
  const unreadSites = (useUnread(team).data?.sites ?? []).filter(({ siteId }) => !site || siteId === site.id);
  const markAll = useAction(async () => {
    for (const { siteId } of unreadSites)
      await call(api.POST(`${S}/inbox/read`, { params: { path: { team, site: siteId } } }));
  });
  const actions = (
    <>
      <Toggle
        label="Show"
        value={show}
        choices={{ all: 'All', unread: 'Unread' }}
        onChange={(value) => set({ show: value })}
      />
      {can('feedback:write') && unreadSites.length > 0 && (
        <button onClick={() => markAll.mutate()}>Mark all as read</button>
      )}
    </>
  );
  const empty =
    show === 'unread' ? (
      <Empty title="Nothing is unread">Clear the filter to see earlier entries.</Empty>
    ) : (
      <Empty title="Nothing has come yet">
        Feedback, replies, ideas and comments appear here. To get some,{' '}
        <Link href="/portal">open a portal</Link> or <Link href="/forms">add a form</Link>.
      </Empty>
    );
  return (
    <Panel title="What people have sent" actions={actions}>
      <ErrorMessage error={markAll.error} />
      <PagedResult query={entries} empty={empty}>
        {(rows) => (
          <ul className="feed">
            {rows.map((entry) => (
              <li key={entry.id}>
                <div className="stack tight">
                  <span>
                    <Link
                      href={subjectPath(entry.siteId, entry)}
                      className={entry.unread ? 'unread' : undefined}
                    >
                      {entry.title}
                    </Link>{' '}
                    {entry.unread && <Badge tone="info">Unread</Badge>}{' '}
                    {entry.pending && <Badge tone="warn">Needs approval</Badge>}
                  </span>
                  {entry.excerpt && entry.excerpt !== entry.title && (
                    <p className="excerpt">{entry.excerpt}</p>
                  )}
                  <small>
                    {[TYPE_NAMES[entry.type], authorName(entry.author), !site && findSite(entry.siteId)?.name]
                      .filter(Boolean)
                      .join(' · ')}
                  </small>
                </div>
                <Time at={entry.createdAt} />
              </li>
            ))}
          </ul>
        )}
      </PagedResult>
    </Panel>
  );
}
