import { v7 as newId } from 'uuid';
import type { SiteRef } from '../platform/access/scope.js';
import { later, SECOND } from '../platform/clock.js';
import { Prisma, type Row, type Tx } from '../platform/database/database.js';
import { queryPrepared } from '../platform/database/direct.js';
import { columnOf, ofSite, siteKey, sql } from '../platform/database/sql.js';
import { LONGEST_TIMEOUT_SECONDS } from '../integrations/endpoint.js';
import { lockingSite } from '../sites/site-lock.js';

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
  integration: LeasedIntegration;
}

export interface LeasedIntegration extends Row.Integration {
  /** Postgres's `xmin`, which changes when another transaction writes to the row. */
  rowVersion: string;
}

const COLUMNS = Prisma.join([
  ...Object.values(Prisma.IntegrationScalarFieldEnum).map(
    (field) => sql`${columnOf(field)} AS ${Prisma.raw(`"${field}"`)}`,
  ),
  sql`xmin::text AS "rowVersion"`,
]);

const TIME_TO_STORE = 10 * SECOND;

/** A lease that outlives this belongs to a process that has died. */
const LEASE_LASTS = LONGEST_TIMEOUT_SECONDS * SECOND + TIME_TO_STORE;

/** The assignments that give a lease up, and with it the scheduler's claim. */
export const NO_LEASE = sql`lease_id = NULL, lease_expires_at = NULL, queued_until = NULL`;

export interface LeaseRequest extends SiteRef {
  trigger: Lease['trigger'];
}

/** `null` for a site that another run holds or another transaction has locked, or that is no longer due. */
export async function takeLeases(
  db: Tx,
  requests: readonly LeaseRequest[],
  now: Date,
): Promise<Array<Lease | null>> {
  const wanted = requests.map((request) => ({ ...request, id: newId() }));
  const each = (field: keyof LeaseRequest | 'id') => wanted.map((request) => request[field]);
  const taken = await queryPrepared<LeasedIntegration>(
    db,
    sql`
      WITH free AS MATERIALIZED (
        SELECT wanted.* FROM unnest(
          ${each('teamId')}::uuid[], ${each('siteId')}::uuid[], ${each('id')}::uuid[], ${each('trigger')}::text[]
        ) AS wanted(team, site, lease, trigger), LATERAL (
          SELECT FROM integrations WHERE (team_id, site_id) = (team, site)
            AND (lease_id IS NULL OR lease_expires_at <= ${now}) AND (trigger = 'manual' OR next_sync_at <= ${now})
          FOR NO KEY UPDATE SKIP LOCKED
        ) integration
      )
      UPDATE integrations SET lease_id = lease, lease_expires_at = ${later(now, LEASE_LASTS)}
      FROM free WHERE (team_id, site_id) = (team, site) RETURNING ${COLUMNS}`,
  );
  return wanted.map(({ id, trigger }) => {
    const integration = taken.find(({ leaseId }) => leaseId === id);
    return integration ? { id, trigger, startedAt: now, integration } : null;
  });
}

/** Locks the site and the integration, and gives the latter as it is now, or `null` if the lease was lost. */
export async function lockIfStillHeld(tx: Tx, { id, integration }: Lease): Promise<LeasedIntegration | null> {
  // Giving the lease up takes the row's lock, which makes the next run wait for this transaction.
  const [current] = await queryPrepared<LeasedIntegration>(
    tx,
    sql`
      WITH site AS (${lockingSite(integration)})
      UPDATE integrations SET ${NO_LEASE}
      WHERE ${ofSite(integration)} AND lease_id = ${id} AND EXISTS (SELECT FROM site)
      RETURNING ${COLUMNS}`,
  );
  return current ?? null;
}

export async function giveUpLease(db: Tx, { id, integration }: Lease): Promise<void> {
  await db.$executeRaw`UPDATE integrations SET ${NO_LEASE} WHERE ${ofSite(integration)} AND lease_id = ${id}::uuid`;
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
