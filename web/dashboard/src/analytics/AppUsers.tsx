import { useQuery } from '@tanstack/react-query';
import { Link, useLocation } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { personPath } from '../people/names';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { byId, Table } from '../ui/Table';
import { Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { FactList } from '../ui/facts';
import { Search } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Empty, PagedResult } from '../ui/states';
import { DetailPage } from './DetailPage';
import { EventList, userName } from './EventTable';
import { analyticsPath, useApps } from './queries';

const USER = `${S}/app-users/{id}` as const;

export function AppUsers({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ q }, set] = useUrlState('q');
  const users = usePaged([path, 'app users', q], (cursor) =>
    call(api.GET(`${S}/app-users`, { params: { path, query: { q, cursor } } })),
  );
  return (
    <>
      <div className="filters">
        <Search
          label="Search user ids"
          value={q}
          onChange={(value) => set({ q: value }, { replace: true })}
        />
      </div>
      <Panel title="Users">
        <PagedResult
          query={users}
          empty={
            <Empty title="No users match">
              A user is listed once an app has sent an event with their id.
            </Empty>
          }
        >
          {(rows) => (
            <Table
              label="Users"
              rows={rows}
              keyOf={byId}
              columns={[
                {
                  heading: 'User',
                  kind: 'main',
                  cell: ({ id, userId }) => (
                    <Link href={`/sites/${site.slug}/app-users/${id}`}>{userName(userId)}</Link>
                  ),
                },
                {
                  heading: 'First seen',
                  isMinor: true,
                  cell: ({ firstSeenAt }) => <Time at={firstSeenAt} />,
                },
                { heading: 'Last seen', cell: ({ lastSeenAt }) => <Time at={lastSeenAt} /> },
              ]}
            />
          )}
        </PagedResult>
      </Panel>
    </>
  );
}

export function AppUserPage({ site, id }: { site: Site; id: string }) {
  const [, navigate] = useLocation();
  const path = { ...useSitePath(site), id };
  const user = useQuery({
    queryKey: [path, 'app user'],
    queryFn: () => call(api.GET(USER, { params: { path } })),
  });
  const erase = useTeam().can('people:write') && (
    <Confirm
      label="Erase"
      question="Erase this user?"
      action={() =>
        call(api.DELETE(USER, { params: { path } })).then(() => navigate(analyticsPath(site, 'users')))
      }
    >
      <p>Their events, properties, attachments, answers and feedback are deleted for good.</p>
    </Confirm>
  );
  return (
    <DetailPage
      site={site}
      tab={['users', 'Users']}
      query={user}
      titleOf={({ userId }) => userName(userId)}
      actionsOf={() => erase}
    >
      {({ userId, personId, properties, firstSeenAt, lastSeenAt }) => (
        <div className="with-aside">
          <Timeline site={site} userId={userId} />
          <div className="stack">
            <FactList
              facts={{
                'User id': userId,
                Person: personId && <Link href={personPath(site.slug, personId)}>Has the same id</Link>,
                'First seen': <Time at={firstSeenAt} />,
                'Last seen': <Time at={lastSeenAt} />,
              }}
            />
            {Object.keys(properties).length > 0 && <FactList facts={properties} />}
          </div>
        </div>
      )}
    </DetailPage>
  );
}

/** It stays out of the way on a site without analytics. */
export function Timeline({ site, userId }: { site: Site; userId: string }) {
  if (!useApps(site).data?.length) return null;
  return (
    <Panel title="Timeline">
      <p className="muted">
        What apps have reported under this user id. Anyone with an app's key can name any id.
      </p>
      <EventList
        site={site}
        query={{ userId, dataMode: 'all' }}
        empty={
          <Empty title="No events">Events appear here when an app sends them with this user&apos;s id.</Empty>
        }
      />
    </Panel>
  );
}
