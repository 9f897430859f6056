import { Prisma, type Tx } from '../../platform/database/database.js';
import { allOf, sql } from '../../platform/database/sql.js';
import { CHANGE_SIZE } from '../roadmap.feature.js';

/** The bytes of description in each of an item's changes before `version`, newest first. */
export async function loadChangeSizes(
  db: Tx,
  teamId: string,
  itemId: string,
  version: number | undefined,
  limit: number,
): Promise<number[]> {
  const rows = await db.$queryRaw<Array<{ size: number }>>`
    SELECT ${Prisma.raw(CHANGE_SIZE)} AS size
    FROM roadmap_changes
    WHERE ${allOf(sql`team_id = ${teamId}::uuid AND item_id = ${itemId}::uuid`, version !== undefined && sql`version < ${version}`)}
    ORDER BY version DESC LIMIT ${limit}`;
  return rows.map(({ size }) => size);
}
