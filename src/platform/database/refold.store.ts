import type { SiteRef } from '../access/scope.js';
import { inBatches } from '../batches.js';
import { Prisma, type Tx } from './database.js';
import { queryDirect } from './direct-query.js';
import { toSearchText } from './folded-text.js';
import { sql, whereSite } from './sql.js';

const ROWS_AT_ONCE = 100;

/** Folds a site's `search_text` again, after `toSearchText` has changed. `table` must never come from input. */
export async function refoldSearchText(tx: Tx, site: SiteRef, table: string): Promise<void> {
  const name = Prisma.raw(table);
  // Folding changes nothing in plain ASCII.
  const found = await queryDirect<{ id: string }>(
    tx,
    sql`SELECT id FROM ${name} WHERE ${whereSite(site)} AND octet_length(search_text) > length(search_text)`,
  );
  const ids = found.map(({ id }) => id);
  for (const batch of inBatches(ids, { count: ROWS_AT_ONCE })) {
    const inBatch = sql`${whereSite(site)} AND id = ANY(${batch}::uuid[])`;
    const rows = await queryDirect<{ id: string; text: string }>(
      tx,
      sql`SELECT id, search_text AS text FROM ${name} WHERE ${inBatch}`,
    );
    const folded = JSON.stringify(Object.fromEntries(rows.map(({ id, text }) => [id, toSearchText(text)])));
    await queryDirect(
      tx,
      sql`UPDATE ${name} SET search_text = ${folded}::jsonb ->> id::text WHERE ${inBatch}`,
    );
  }
}
