import { api, call, type Schemas, T } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { Filter, SiteFilter } from '../ui/filters';
import { Panel } from '../ui/layout';
import { Time } from '../ui/marks';
import { Empty, Listed } from '../ui/states';
import { byId, Table } from '../ui/Table';
import { actorName } from '../ui/words';

type Entry = Schemas['AuditEntryDto'];

const ACTIONS: Record<Entry['action'], string> = {
  'team.created': 'Created the team',
  'team.updated': 'Renamed the team',
  'team.exported': "Exported the team's data",
  'team.quotas_changed': 'Changed the quotas',
  'member.joined': 'Joined the team',
  'member.updated': 'Changed a role',
  'member.removed': 'Removed a member',
  'invitation.created': 'Sent an invitation',
  'invitation.withdrawn': 'Withdrew an invitation',
  'api_key.created': 'Created a key',
  'api_key.updated': 'Renamed a key',
  'api_key.rotated': 'Rotated a key',
  'api_key.revoked': 'Revoked a key',
  'account.updated': 'Edited a profile',
  'account.email_verified': 'Verified an address',
  'account.password_changed': 'Changed a password',
  'webhook.created': 'Added a webhook',
  'webhook.updated': 'Changed a webhook',
  'webhook.deleted': 'Deleted a webhook',
  'webhook.secret_rotated': "Rotated a webhook's secret",
  'webhook.tested': 'Tested a webhook',
  'webhook.replayed': 'Replayed deliveries',
  'member.alerts_changed': 'Changed their alerts',
  'site.created': 'Added a site',
  'site.updated': 'Edited a site',
  'site.deleted': 'Deleted a site',
  'integration.created': 'Connected an endpoint',
  'integration.updated': 'Changed an endpoint',
  'integration.deleted': 'Disconnected an endpoint',
  'sync.requested': 'Started a sync',
  'sync.removal_confirmed': 'Removed held items',
  'item.created': 'Added an item',
  'item.updated': 'Edited an item',
  'item.removed': 'Deleted an item',
  'item.restored': 'Restored an item',
  'roadmap.imported': 'Imported files',
  'portal.updated': 'Changed a portal',
  'subscription.deleted': 'Ended a subscription',
  'changelog_entry.created': 'Wrote a changelog entry',
  'changelog_entry.updated': 'Edited a changelog entry',
  'changelog_entry.deleted': 'Deleted a changelog entry',
  'announcement.created': 'Added an announcement',
  'announcement.updated': 'Edited an announcement',
  'announcement.deleted': 'Deleted an announcement',
  'feedback.updated': 'Sorted feedback',
  'feedback.replied': 'Replied to feedback',
  'feedback.deleted': 'Deleted feedback',
};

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
          {ACTIONS[action]} <span className="muted">{[...subjects].join(' · ')}</span>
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
        choices={ACTIONS}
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
      <Listed query={entries} empty={<Empty title="No entry matches" />}>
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
      </Listed>
    </Panel>
  );
}
