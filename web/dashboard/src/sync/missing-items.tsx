import type { ReactElement } from 'react';
import { Link } from 'wouter';
import type { Site } from '../api/client';
import { Empty } from '../ui/states';

/** Says why a site without items has none, where its sync is the cause. */
export function explainMissingItems(site: Site): ReactElement | null {
  if (site.health === 'pending')
    return <Empty title="The first sync is running">Its items appear here in a moment.</Empty>;
  const link = <Link href={`/sync?site=${site.slug}`}>See its syncs</Link>;
  if (site.consecutiveFailures > 0)
    return (
      <Empty title={`${site.name} could not be synced`}>
        {site.lastError?.message} {link}
      </Empty>
    );
  if (site.unconfirmedRemovals > 0)
    return <Empty title={`A sync removed every item of ${site.name}`}>{link}</Empty>;
  if (site.openWarnings > 0 && site.modules.roadmaps.syncedAt === null)
    return <Empty title={`No item of ${site.name} was imported`}>Its sync has warnings. {link}</Empty>;
  return null;
}
