import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, urlOf, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { OneSitePage } from '../sites/OneSitePage';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import { byId, Table } from '../ui/Table';
import { Badge, Time } from '../ui/badges';
import { TagLinks } from '../ui/facts';
import { ChosenTagFilter, Filter, Search } from '../ui/filters';
import { NotFound, Panel } from '../ui/layout';
import { Empty, NoMatch, PagedResult } from '../ui/states';
import { PeopleImport } from './PeopleImport';
import { PersonDialog } from './PersonDialog';
import { TagsDialog } from './TagsDialog';
import { personName, personPath } from './names';

const FILTERS = { anonymous: { anonymous: true }, blocked: { blocked: true }, all: {} };

export function PeoplePage() {
  return useTeam().can('people:read') ? (
    <OneSitePage title="People" feature="people">
      {(site) => <People site={site} />}
    </OneSitePage>
  ) : (
    <NotFound />
  );
}

function People({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [{ q, tag, show }, set] = useUrlState('q', 'tag', 'show');
  const [dialog, setDialog] = useState<'new' | 'import' | 'tags'>();
  const filters = { ...(FILTERS[show as keyof typeof FILTERS] ?? { anonymous: false }), ...(q && { q }) };
  const people = usePaged([path, 'people', filters, tag], (cursor) =>
    call(
      api.GET(`${S}/people`, {
        params: { path, query: { ...filters, tag: tag ? [tag] : undefined, cursor } },
      }),
    ),
  );
  const exportQuery = Object.fromEntries(
    Object.entries({ ...filters, ...(tag && { tag }) }).map(([name, value]) => [name, String(value)]),
  );
  const actions = (
    <>
      <a className="button" href={urlOf(`${S}/people-export`, path, exportQuery)}>
        Export
      </a>
      <button onClick={() => setDialog('tags')}>Tags</button>
      <button onClick={() => setDialog('import')}>Import</button>
      <button className="primary" onClick={() => setDialog('new')}>
        <Icon name="plus" /> New person
      </button>
    </>
  );
  const empty =
    (q ?? tag ?? show) ? (
      <NoMatch />
    ) : (
      <Empty title="Nobody has signed in yet">
        People appear here when they sign in to the portal or subscribe. You can also import them.
      </Empty>
    );
  return (
    <Panel title={site.name} actions={actions}>
      <div className="filters">
        <Search label="Search people" value={q} onChange={(value) => set({ q: value }, { replace: true })} />
        <Filter
          label="Show"
          any="Identified"
          choices={{ anonymous: 'Anonymous', blocked: 'Blocked', all: 'Everyone' }}
          value={show}
          onChange={(value) => set({ show: value })}
        />
        <ChosenTagFilter value={tag} onChange={(value) => set({ tag: value })} />
      </div>
      <PagedResult query={people} empty={empty}>
        {(rows) => (
          <Table
            label="People"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Person',
                kind: 'main',
                cell: (person) => (
                  <>
                    <Link href={personPath(site.slug, person.id)}>{personName(person)}</Link>{' '}
                    {person.blocked && <Badge tone="bad">Blocked</Badge>}
                    {person.name && <small>{person.email}</small>}
                  </>
                ),
              },
              { heading: 'Tags', cell: ({ tags }) => <PersonTags site={site} tags={tags} /> },
              { heading: 'User id', isMinor: true, cell: ({ externalId }) => externalId ?? '—' },
              { heading: 'Since', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </PagedResult>
      {dialog === 'new' && <PersonDialog path={path} onClose={() => setDialog(undefined)} />}
      {dialog === 'tags' && <TagsDialog path={path} onClose={() => setDialog(undefined)} />}
      {dialog === 'import' && <PeopleImport path={path} onClose={() => setDialog(undefined)} />}
    </Panel>
  );
}

export const PersonTags = ({ site, tags }: { site: Site; tags: string[] }) => (
  <TagLinks tags={tags} path={`/people?site=${site.slug}&show=all`} />
);
