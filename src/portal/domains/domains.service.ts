import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import { SECOND } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database } from '../../platform/database/database.js';

/** Finds the portal that a host name belongs to. */
@Injectable()
export class DomainsService {
  private readonly ownHost: string | undefined;
  /** A change in another process goes unnoticed for as long as one to a portal's other settings. */
  private readonly portals = new LRUCache<string, Promise<{ slug: string | null; enabled: boolean } | null>>({
    max: 1_000,
    ttl: SECOND,
  });

  constructor(
    private readonly db: Database,
    { env }: Settings,
  ) {
    this.ownHost = URL.parse(env.COPPER_PUBLIC_URL ?? '')?.hostname;
  }

  /** Spares most requests a lookup. A domain has a dot, and ends in a label that starts with a letter. */
  mayBeCustom(host: string): boolean {
    return host !== this.ownHost && /^[a-z\d.-]{1,250}\.[a-z][a-z\d-]*$/.test(host);
  }

  findPortal(host: string): Promise<{ slug: string | null; enabled: boolean } | null> {
    const found =
      this.portals.get(host) ??
      // Prisma's own promise is lazy, so it is wrapped in one that any number of requests can wait for.
      Promise.resolve(
        this.db.portal.findUnique({ where: { verifiedDomain: host }, select: { slug: true, enabled: true } }),
      );
    if (!this.portals.has(host)) this.portals.set(host, found);
    return found;
  }
}

export const normalizeHost = (host: string): string => host.toLowerCase().replace(/\.$/, '');
