import { api, call, S, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Icon } from '../ui/Icon';
import { HealthBadge, Stats, Time } from '../ui/badges';
import { number } from '../ui/format';
import { FailureNotice, RemovalNotice, StaleNotice } from './notices';
import { summarize } from './Report';

export function SyncStatus({ site }: { site: Site }) {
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
      <FailureNotice site={site} />
      <RemovalNotice site={site} />
      <StaleNotice site={site} module="roadmaps" />
      <StaleNotice site={site} module="blog" />
    </>
  );
}

export function SyncNow({ site, isMain }: { site: Site; isMain?: boolean }) {
  const path = useSitePath(site);
  const sync = useAction(() => call(api.POST(`${S}/sync`, { params: { path } })));
  if (!useTeam().can('sync:write') || site.health === 'manual') return null;
  const outcome = sync.data && summarize(sync.data);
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
