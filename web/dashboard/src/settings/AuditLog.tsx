import { api, call, T, type Schemas } from '../api/client';
import { AUDIT_ACTION_LABELS } from '../api/labels';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { byId, Table } from '../ui/Table';
import { Time } from '../ui/badges';
import { Filter, SiteFilter } from '../ui/filters';
import { actorName } from '../ui/format';
import { Panel } from '../ui/layout';
import { NoMatch, PagedResult } from '../ui/states';

type Entry = Schemas['AuditEntryDto'];

export function AuditLog() {
  const { team, findSite } = useTeam();
  const [{ site, action, actor }, set] = useUrlState('site', 'action', 'actor');
  const query = {
    site: site ? [site] : undefined,
    action: action ? [action as Entry['action']] : undefined,
    actorType: actor ? [actor as Entry['actor']['type']] : undefined,
  };
  const entries = usePaged([team, 'audit', query], (cursor) =>
    call(api.GET(`${T}/audit-log`, { params: { path: { team }, query: { ...query, cursor } } })),
  );

  function actionCell({ action, actor, details, targetName, siteId, requestId, ip }: Entry) {
    const named = [details.name, details.email, details.slug].find((each) => typeof each === 'string');
    const subjects = new Set([findSite(siteId)?.name, targetName, named].filter(Boolean));
    return (
      <details>
        <summary>
          {AUDIT_ACTION_LABELS[action]} <span className="muted">{[...subjects].join(' · ')}</span>
          <small>By {actorName(actor).replace(/^(?:The|A) /, (article) => article.toLowerCase())}</small>
        </summary>
        <pre>{JSON.stringify({ ...details, ip, requestId }, null, 2)}</pre>
      </details>
    );
  }
  const filters = (
    <>
      <SiteFilter value={site} onChange={(value) => set({ site: value })} />
      <Filter
        label="Action"
        any="Any action"
        choices={AUDIT_ACTION_LABELS}
        value={action}
        onChange={(value) => set({ action: value })}
      />
      <Filter
        label="Actor"
        any="By anyone"
        choices={{ user: 'By a person', api_key: 'By a key', operator: 'By the operator' }}
        value={actor}
        onChange={(value) => set({ actor: value })}
      />
    </>
  );
  return (
    <Panel title="Audit log" actions={filters}>
      <PagedResult query={entries} empty={<NoMatch />}>
        {(rows) => (
          <Table
            label="Audit log"
            rows={rows}
            keyOf={byId}
            columns={[
              { heading: 'What', kind: 'main', cell: actionCell },

              { heading: 'When', cell: ({ createdAt }) => <Time at={createdAt} /> },
            ]}
          />
        )}
      </PagedResult>
    </Panel>
  );
}
