import { Link } from 'wouter';
import { api, call, S, type Schemas, type Site, T } from '../api/client';
import { usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { isGuessedStatus } from '../sites/StatusMapping';
import { Confirm } from '../ui/dialogs';
import { Panel } from '../ui/layout';
import { Time } from '../ui/badges';
import { Empty, PagedResult } from '../ui/states';
import { Warnings } from './Warnings';

export function useOpenWarnings(site?: Site) {
  const { team } = useTeam();
  return usePaged(
    [team, 'warnings', site?.id],
    (cursor) =>
      call(
        api.GET(`${T}/warnings`, { params: { path: { team }, query: { cursor, site: site && [site.id] } } }),
      ),
    { refetchInterval: 30_000 },
  );
}

export function OpenWarnings({ site }: { site?: Site }) {
  const warnings = useOpenWarnings(site);
  return (
    <Panel title="Open warnings">
      <PagedResult
        query={warnings}
        empty={
          <Empty title="No open warnings">
            A warning clears by itself once the site stops sending the fault.
          </Empty>
        }
      >
        {(entries) => (
          <Warnings
            warnings={entries}
            extra={(warning) => <SuggestedFix warning={warning} namesSite={!site} />}
          />
        )}
      </PagedResult>
    </Panel>
  );
}

function SuggestedFix({
  warning: { code, siteId, slug, firstSeenAt, lastSeenAt },
  namesSite,
}: {
  warning: Schemas['OpenWarningDto'];
  namesSite: boolean;
}) {
  const { team, can, findSite } = useTeam();
  const site = findSite(siteId);
  const confirmRemoval = () =>
    call(api.POST(`${S}/sync/confirm-removal`, { params: { path: { team, site: siteId } } }));
  return (
    <div className="row">
      <small>
        {namesSite && <Link href={`/sync?site=${site?.slug}`}>{site?.name}</Link>} First seen{' '}
        <Time at={firstSeenAt} />, last <Time at={lastSeenAt} />
      </small>
      {can('integrations:write') && isGuessedStatus({ code }) && (
        <Link href={`/sites/${siteId}/connect`}>Map this word</Link>
      )}
      {code === 'slug_conflict' && (
        <Link href={`/planning?site=${site?.slug}&source=manual&q=${encodeURIComponent(slug ?? '')}`}>
          Find the manual item
        </Link>
      )}
      {can('integrations:write') && code === 'module_missing' && (
        <Confirm label="Remove them now" question="Remove the held items?" action={confirmRemoval}>
          <p>They come back, with their history, if the site sends them again.</p>
        </Confirm>
      )}
    </div>
  );
}
