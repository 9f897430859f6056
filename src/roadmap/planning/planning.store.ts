import type { Tx } from '../../platform/database/database.js';
import { Prisma } from '../../platform/database/generated/client.js';
import { rowKey, sql } from '../../platform/database/sql.js';

const defaultRank = (date: string) =>
  `coalesce(to_char(${date}, 'YYYYMMDD'), '00000000') || replace(id::text, '-', '')`;

/** SQL for an item's rank, which rank.ts explains. */
export const RANK = `(coalesce(board_rank, ${defaultRank('date')}) COLLATE "C")`;

/** Ranks grow by a digit for every four cards that are put into one and the same gap. */
const MAX_RANK_LENGTH = 120;
const KEPT_DIGITS = 60;

/** The rank of `anchorId`, and the nearest other rank in the team on one side of it. */
export async function findGap(
  tx: Tx,
  teamId: string,
  anchorId: string,
  side: 'above' | 'below',
): Promise<{ anchor: string; neighbour: string | null } | undefined> {
  const rank = Prisma.raw(RANK);
  const [nearest, beyond] = side === 'above' ? [sql`min`, sql`>`] : [sql`max`, sql`<`];
  const [gap] = await tx.$queryRaw<Array<{ anchor: string; neighbour: string | null }>>`
    WITH anchor AS (SELECT ${rank} AS value FROM roadmap_items WHERE team_id = ${teamId}::uuid AND id = ${anchorId}::uuid)
    SELECT anchor.value AS anchor,
      (SELECT ${nearest}(${rank}) FROM roadmap_items WHERE team_id = ${teamId}::uuid AND ${rank} ${beyond} anchor.value) AS neighbour
    FROM anchor`;
  return gap;
}

export async function saveRank(tx: Tx, teamId: string, id: string, rank: string): Promise<void> {
  await tx.roadmapItem.update({
    where: rowKey({ teamId, id }),
    data: { boardRank: rank },
    select: { id: true },
  });
  if (rank.length <= MAX_RANK_LENGTH) return;
  // The ranks that share a beginning are next to each other, so they can be numbered anew without touching any other.
  const prefix = rank.slice(0, KEPT_DIGITS);
  await tx.$executeRaw`
    UPDATE roadmap_items item SET board_rank = ${prefix} || lpad(to_hex(crowded.place), 8, '0') || '8'
    FROM (
      SELECT id, row_number() OVER (ORDER BY board_rank COLLATE "C") AS place FROM roadmap_items
      WHERE team_id = ${teamId}::uuid AND starts_with(board_rank, ${prefix})
    ) crowded
    WHERE item.team_id = ${teamId}::uuid AND item.id = crowded.id`;
}

/** Gives items that have no stored rank the one that they had under their earlier date, if the team has placed any card. */
export async function keepRanks(
  tx: Tx,
  teamId: string,
  items: Array<{ itemId: string; earlierDate: string | null }>,
): Promise<void> {
  await tx.$executeRaw`
    UPDATE roadmap_items SET board_rank = ${Prisma.raw(defaultRank('"earlierDate"'))}
    FROM json_to_recordset(${JSON.stringify(items)}::json) AS redated("itemId" uuid, "earlierDate" date)
    WHERE team_id = ${teamId}::uuid AND id = "itemId" AND board_rank IS NULL
      AND EXISTS (SELECT FROM roadmap_items WHERE team_id = ${teamId}::uuid AND board_rank IS NOT NULL)`;
}

/** False unless the user is a member. They then cannot be removed until the transaction ends. */
export async function holdMember(tx: Tx, teamId: string, userId: string): Promise<boolean> {
  const found = await tx.$executeRaw`
    SELECT 1 FROM memberships WHERE team_id = ${teamId}::uuid AND user_id = ${userId}::uuid FOR KEY SHARE`;
  return found > 0;
}
