import { api, call, S, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Time } from '../ui/badges';
import { MODULE_NAMES, pluralize } from '../ui/format';
import { ErrorMessage, Notice } from '../ui/states';

export function FailureNotice({ site }: { site: Site }) {
  return (
    site.consecutiveFailures > 0 && (
      <Notice tone="bad">The last sync failed. {site.lastError?.message}</Notice>
    )
  );
}

export function StaleNotice({ site, module }: { site: Site | undefined; module: keyof Site['modules'] }) {
  return (
    site?.modules[module].stale && (
      <Notice tone="warn">
        <span>
          <strong>Stale data.</strong> The {MODULE_NAMES[module].toLowerCase()} of {site.name} was last synced{' '}
          <Time at={site.modules[module].syncedAt} />, and this is what the site sent then.
        </span>
      </Notice>
    )
  );
}

export function RemovalNotice({ site }: { site: Site }) {
  const { can } = useTeam();
  const path = useSitePath(site);
  const confirm = useAction(() => call(api.POST(`${S}/sync/confirm-removal`, { params: { path } })));
  if (site.unconfirmedRemovals === 0) return null;
  return (
    <>
      <Notice tone="bad">
        <span>
          <strong>The site sent no items.</strong> A sync removed{' '}
          {pluralize(site.unconfirmedRemovals, 'item')} and left none. Items come back, with their history and
          votes, if the site sends them again.
        </span>
        {can('integrations:write') && <button onClick={() => confirm.mutate()}>Confirm the removal</button>}
      </Notice>
      <ErrorMessage error={confirm.error} />
    </>
  );
}
