import { v7 as newId } from 'uuid';
import type { SiteRef } from '../platform/access/scope.js';
import { later, SECOND } from '../platform/clock.js';
import type { Row, Tx } from '../platform/database/database.js';
import { siteKey } from '../platform/database/sql.js';
import { LONGEST_TIMEOUT_SECONDS } from '../integrations/endpoint.js';
import { tryLockSite } from '../sites/site-lock.js';

/**
 * The right to sync one site. It is taken before the fetch and checked again when the result is stored, so no
 * transaction is open meanwhile, and a run that has lost it can never overwrite a newer one.
 */
export interface Lease {
  /** Also the id of the run. */
  id: string;
  trigger: Row.SyncRun['trigger'];
  startedAt: Date;
  /** The settings that the run works under. */
  integration: Row.Integration;
}

const TIME_TO_STORE = 10 * SECOND;

/** A lease that outlives this belongs to a process that has died. */
const LEASE_LASTS = LONGEST_TIMEOUT_SECONDS * SECOND + TIME_TO_STORE;

const NO_LEASE = { leaseId: null, leaseExpiresAt: null, queuedUntil: null };

/** `null` while another run holds it, or where a scheduled run is no longer due. */
export async function takeLease(
  db: Tx,
  site: SiteRef,
  trigger: Lease['trigger'],
  now: Date,
): Promise<Lease | null> {
  const id = newId();
  const [integration] = await db.integration.updateManyAndReturn({
    where: {
      ...siteKey(site),
      OR: [{ leaseId: null }, { leaseExpiresAt: { lte: now } }],
      ...(trigger === 'schedule' && { nextSyncAt: { lte: now } }),
    },
    data: { leaseId: id, leaseExpiresAt: later(now, LEASE_LASTS) },
  });
  return integration ? { id, trigger, startedAt: now, integration } : null;
}

/** Locks the site and the integration, and gives the latter as it is now, or `null` if the lease was lost. */
export async function lockIfStillHeld(tx: Tx, { id, integration }: Lease): Promise<Row.Integration | null> {
  if (!(await tryLockSite(tx, integration))) return null;
  const where = { ...siteKey(integration), leaseId: id };
  // Giving the lease up takes the row's lock, which makes the next run wait for this transaction.
  const [current] = await tx.integration.updateManyAndReturn({ where, data: NO_LEASE });
  return current ?? null;
}

export async function giveUpLease(db: Tx, { id, integration }: Lease): Promise<void> {
  await db.integration.updateMany({ where: { ...siteKey(integration), leaseId: id }, data: NO_LEASE });
}

/** For a source that takes more than one request. */
export async function extendLease(
  db: Tx,
  { id, integration, startedAt }: Lease,
  fetchingMs: number,
): Promise<void> {
  const leaseExpiresAt = later(startedAt, fetchingMs + TIME_TO_STORE);
  await db.integration.updateMany({
    where: { ...siteKey(integration), leaseId: id },
    data: { leaseExpiresAt },
  });
}
