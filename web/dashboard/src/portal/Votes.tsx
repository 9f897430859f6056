import { Link } from 'wouter';
import { api, call, S, type Schemas } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { VoterPropertyFilter } from '../ideas/idea';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { explainMissingItems } from '../sync/missing-items';
import { byId, Table } from '../ui/Table';
import { Badge, StatusLabel } from '../ui/badges';
import { Search } from '../ui/filters';
import { number } from '../ui/format';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, NoMatch, PagedResult } from '../ui/states';
import { useSavePortal, type PortalProps } from './portal';

const HIDDEN = { item: 'Hidden', status: 'Hidden by status', tag: 'Hidden by tag', private: 'Private' };

export function Votes({ site, portal }: PortalProps) {
  const { can } = useTeam();
  const path = useSitePath(site);
  const savePortal = useSavePortal({ site, portal });
  const [{ q, property }, set] = useUrlState('q', 'property');
  const items = usePaged([path, 'votes', q, property], (cursor) =>
    call(
      api.GET(`${S}/portal/items`, {
        params: { path, query: { cursor, q, voterProperty: property?.trim() } },
      }),
    ),
  );
  const toggle = useAction(({ id, hiddenBy }: Schemas['PortalItemDto']) =>
    savePortal({
      hiddenItemIds:
        hiddenBy === 'item'
          ? portal.hiddenItemIds.filter((each) => each !== id)
          : [...portal.hiddenItemIds, id],
    }),
  );
  return (
    <Panel title="Most wanted">
      <div className="filters">
        <Search label="Search items" value={q} onChange={(value) => set({ q: value }, { replace: true })} />
        <VoterPropertyFilter
          value={property}
          onChange={(value) => set({ property: value }, { replace: true })}
        />
      </div>
      <ErrorMessage error={toggle.error} />
      <PagedResult
        query={items}
        empty={
          q ? (
            <NoMatch />
          ) : (
            (explainMissingItems(site) ?? (
              <Empty title="This site has no items yet">
                <Link href={`/planning?site=${site.slug}`}>Start its roadmap</Link>, so that people have
                something to vote on.
              </Empty>
            ))
          )
        }
      >
        {(rows) => (
          <Table
            label="Items"
            rows={rows}
            keyOf={byId}
            columns={[
              {
                heading: 'Item',
                kind: 'main',
                cell: ({ id, title, hiddenBy }) => (
                  <>
                    <Link href={`/sites/${site.slug}/items/${id}`}>{title}</Link>{' '}
                    {hiddenBy && <Badge tone="warn">{HIDDEN[hiddenBy]}</Badge>}
                  </>
                ),
              },
              { heading: 'Status', isMinor: true, cell: ({ status }) => <StatusLabel status={status} /> },
              !!property && {
                heading: `Sum of ${property}`,
                kind: 'number',
                cell: ({ voterValue }) => number(voterValue),
              },
              { heading: 'Up', kind: 'number', cell: ({ upvotes }) => number(upvotes) },
              { heading: 'Down', kind: 'number', cell: ({ downvotes }) => number(downvotes) },
              rows.some(({ importedVotes }) => importedVotes > 0) && {
                heading: 'Imported',
                kind: 'number',
                cell: ({ importedVotes }) => number(importedVotes),
              },
              can('portal:write') && {
                heading: 'Actions',
                kind: 'actions',
                cell: (item) =>
                  (item.hiddenBy ?? 'item') === 'item' && (
                    <button onClick={() => toggle.isPending || toggle.mutate(item)}>
                      {item.hiddenBy ? 'Show' : 'Hide'}
                    </button>
                  ),
              },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
