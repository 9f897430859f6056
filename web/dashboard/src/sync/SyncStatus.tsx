import { api, call, S, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import { HealthBadge, Stats, Time } from '../ui/badges';
import { Notice } from '../ui/states';
import { number } from '../ui/format';

export function SyncStatus({ site }: { site: Site }) {
  const isFailing = site.lastError !== null && site.lastError.at > (site.lastSuccessAt ?? '');
  return (
    <>
      <Stats
        figures={{
          Health: <HealthBadge site={site} />,
          'Last successful sync': <Time at={site.lastSuccessAt} otherwise="Never" />,
          'Next sync': <Time at={site.nextSyncAt} otherwise="Paused" />,
          'Open warnings': number(site.openWarnings),
        }}
      />
      {isFailing && <Notice tone="bad">The last sync failed. {site.lastError?.message}</Notice>}
      <StaleNotice site={site} />
    </>
  );
}

export function StaleNotice({ site }: { site: Site | undefined }) {
  return (
    site?.stale && (
      <Notice tone="warn">
        <span>
          <strong>Stale data.</strong> {site.name} was last synced <Time at={site.lastSuccessAt} />, and this
          is what it sent then.
        </span>
      </Notice>
    )
  );
}

export function SyncNow({ site, isMain }: { site: Site; isMain?: boolean }) {
  const path = useSitePath(site);
  const sync = useAction(() => call(api.POST(`${S}/sync`, { params: { path } })));
  if (!useTeam().can('sync:write') || site.health === 'manual') return null;
  const run = sync.data;
  const outcome =
    run && (run.status === 'failed' ? 'Failed' : run.changed ? 'Synced, with changes' : 'Synced, no change');
  return (
    <span className="row">
      <small role="status" className={sync.error ? 'error' : undefined}>
        {sync.error?.message ?? outcome}
      </small>
      <button
        className={isMain ? 'primary' : undefined}
        aria-busy={sync.isPending}
        onClick={() => sync.isPending || sync.mutate()}
      >
        <Icon name="sync" /> Sync now
      </button>
    </span>
  );
}
