import { blogExists } from '../../blog/blog.store.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { whereSite, selectFields, sql } from '../../platform/database/sql.js';
import type { DueWorkTable, Lease } from '../../platform/due-work/due-work.js';
import { lockingSite } from '../../sites/sites.store.js';

export interface LeasedIntegration extends Row.Integration {
  /** Postgres's `xmin`, which changes whenever another transaction writes to the row. */
  rowVersion: string;
}

export interface LockedIntegration extends LeasedIntegration {
  /** Planning needs it, and reading it with the lock saves a round trip. */
  hasBlog: boolean;
}

const COLUMNS = sql`${selectFields(Object.values(Prisma.IntegrationScalarFieldEnum))}, xmin::text AS "rowVersion"`;

export const DUE_INTEGRATIONS: DueWorkTable = {
  name: 'integrations',
  idColumn: 'site_id',
  dueColumn: 'next_sync_at',
  select: COLUMNS,
};

export const RELEASE_LEASE = sql`lease_id = NULL, lease_expires_at = NULL`;

/**
 * Locks the site and its integration, and gives the integration as it is now. `null` if the lease has been lost, or had
 * expired by `validAt`.
 */
export async function lockIfLeased(
  tx: Tx,
  { leaseId, row }: Lease<SiteRef>,
  validAt: Date | null = null,
): Promise<LockedIntegration | null> {
  // Releasing the lease locks the row, so the next run still cannot start before this transaction ends.
  const [current] = await queryPrepared<LockedIntegration>(
    tx,
    sql`
      WITH site AS (${lockingSite(row)})
      UPDATE integrations SET ${RELEASE_LEASE}
      WHERE ${whereSite(row)} AND lease_id = ${leaseId}::uuid AND EXISTS (SELECT FROM site)
        AND (lease_expires_at <= ${validAt}::timestamptz) IS NOT TRUE
      RETURNING ${COLUMNS}, ${blogExists(row)} AS "hasBlog"`,
  );
  return current ?? null;
}
