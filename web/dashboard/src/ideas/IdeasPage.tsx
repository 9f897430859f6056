import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Site } from '../api/client';
import { usePaged } from '../api/queries';
import { authorName, subjectPath } from '../people/names';
import { usePortal } from '../portal/portal';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { OneSitePage } from '../sites/OneSitePage';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import { byId, Table } from '../ui/Table';
import { Time } from '../ui/badges';
import { ChosenTagFilter, Filter, Search, Toggle } from '../ui/filters';
import { number } from '../ui/format';
import { Panel, Tabs } from '../ui/layout';
import { Empty, NoMatch, Notice, PagedResult } from '../ui/states';
import { AllComments } from './Comments';
import { IdeaDialog } from './IdeaDialog';
import { IDEA_STATUS_NAMES, IdeaBadge, VoterPropertyFilter, type Idea } from './idea';

const TABS = [
  { name: 'list', label: 'Ideas' },
  { name: 'comments', label: 'Comments' },
];

export function IdeasPage({ tab = 'list' }: { tab?: string }) {
  return (
    <OneSitePage title="Ideas" feature="ideas">
      {(site) => (
        <>
          <Tabs
            label="Ideas"
            tabs={TABS}
            current={tab}
            linkTo={(name) => `/ideas/${name}?site=${site.slug}`}
          />
          {tab === 'comments' ? <AllComments site={site} /> : <Ideas site={site} />}
        </>
      )}
    </OneSitePage>
  );
}

function Ideas({ site }: { site: Site }) {
  const { can } = useTeam();
  const path = useSitePath(site);
  const portal = usePortal(site).data;
  const [isAdding, setAdding] = useState(false);
  const [{ q, status, tag, sort = 'top', property }, set] = useUrlState(
    'q',
    'status',
    'tag',
    'sort',
    'property',
  );
  const query = {
    q,
    status: status ? [status as Idea['status']] : undefined,
    tag: tag ? [tag] : undefined,
    sort: sort as 'top',
    voterProperty: property?.trim(),
  };
  const ideas = usePaged([path, 'ideas', query], (cursor) =>
    call(api.GET(`${S}/ideas`, { params: { path, query: { ...query, cursor } } })),
  );
  const add = can('ideas:write') && (
    <button className="primary" onClick={() => setAdding(true)}>
      <Icon name="plus" /> New idea
    </button>
  );
  return (
    <Panel title={site.name} actions={add}>
      {portal && (!portal.enabled || portal.ideas === 'off') && (
        <Notice tone="info">
          <span>Ideas are off, so the public can neither see nor propose any.</span>
          {can('portal:write') && <Link href={`/portal/setup?site=${site.slug}`}>Turn them on</Link>}
        </Notice>
      )}
      <div className="filters">
        <Search label="Search ideas" value={q} onChange={(value) => set({ q: value }, { replace: true })} />
        <Filter
          label="Status"
          any="Any status"
          choices={IDEA_STATUS_NAMES}
          value={status}
          onChange={(value) => set({ status: value })}
        />
        <ChosenTagFilter value={tag} onChange={(value) => set({ tag: value })} />
        <VoterPropertyFilter
          value={property}
          onChange={(value) => set({ property: value }, { replace: true })}
        />
        {!property && (
          <Toggle
            label="Order"
            value={sort}
            choices={{ top: 'Top', new: 'New', trending: 'Trending' }}
            onChange={(value) => set({ sort: value })}
          />
        )}
      </div>
      <PagedResult
        query={ideas}
        empty={
          (q ?? status ?? tag) ? (
            <NoMatch />
          ) : (
            <Empty title="No ideas yet">
              Add one yourself, or share the portal so that people can post theirs.
            </Empty>
          )
        }
      >
        {(rows) => (
          <Table
            label="Ideas"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Idea',
                kind: 'main',
                cell: (idea) => (
                  <>
                    <Link href={subjectPath(site.slug, { ideaId: idea.id })}>{idea.title || 'Erased'}</Link>{' '}
                    <IdeaBadge idea={idea} />
                    <small>
                      {[idea.author && authorName(idea.author), ...idea.tags].filter(Boolean).join(' · ')}
                    </small>
                  </>
                ),
              },
              !!property && {
                heading: `Sum of ${property}`,
                kind: 'number',
                cell: ({ voterValue }) => number(voterValue),
              },
              {
                heading: 'Votes',
                kind: 'number',
                cell: ({ upvotes, downvotes }) => number(upvotes - downvotes),
              },
              {
                heading: 'Comments',
                kind: 'number',
                isMinor: true,
                cell: ({ commentCount }) => number(commentCount),
              },
              { heading: 'Proposed', isMinor: true, cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </PagedResult>
      {isAdding && <IdeaDialog path={path} onClose={() => setAdding(false)} />}
    </Panel>
  );
}
