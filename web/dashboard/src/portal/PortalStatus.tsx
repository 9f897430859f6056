import { Link } from 'wouter';
import type { Site } from '../api/client';
import { useTeam } from '../shell/team';
import { Notice } from '../ui/states';
import { usePortal } from './portal';

/** Says where the public sees the site, or that it does not. */
export function PortalStatus({ site, offersSetup = true }: { site: Site; offersSetup?: boolean }) {
  const { can } = useTeam();
  const portal = usePortal(site).data;
  if (!portal) return null;
  if (portal.enabled) {
    return (
      <p className="muted">
        {portal.access === 'public' ? 'Public' : 'Private,'} at{' '}
        <a href={portal.url ?? ''} target="_blank" rel="noreferrer">
          {portal.url}
        </a>
      </p>
    );
  }
  return (
    <Notice tone="info">
      <span>The portal is off, so the public sees nothing of {site.name}.</span>
      {can('portal:write') && offersSetup && <Link href={`/portal/setup?site=${site.slug}`}>Set it up</Link>}
    </Notice>
  );
}
