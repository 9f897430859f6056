import type { UpstreamState } from '../../format/featurebase/board.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { inBatches } from '../../platform/batches.js';
import type { Tx } from '../../platform/database/database.js';
import { whereSite } from '../../platform/database/sql.js';

const POSTS_PER_STATEMENT = 500;

/** Votes and comments change all day, so they make no history and no event. Only the rows that differ are written. */
export async function saveUpstreamState(
  tx: Tx,
  site: SiteRef,
  { board, posts }: UpstreamState,
  now: Date,
): Promise<void> {
  await tx.$executeRaw`
    INSERT INTO upstream_boards (team_id, site_id, content, updated_at)
    VALUES (${site.teamId}::uuid, ${site.siteId}::uuid, ${JSON.stringify(board)}::jsonb, ${now})
    ON CONFLICT (team_id, site_id) DO UPDATE SET content = excluded.content, updated_at = excluded.updated_at
    WHERE upstream_boards.content <> excluded.content`;
  const rows = Object.entries(posts).map(([id, stats]) => ({ id, ...stats }));
  for (const batch of inBatches(rows, { count: POSTS_PER_STATEMENT })) {
    await tx.$executeRaw`
      UPDATE roadmap_items item SET upvotes = post.upvotes, upstream_details = post.details
      FROM json_to_recordset(${JSON.stringify(batch)}::json) AS post(id text, upvotes integer, details jsonb)
      WHERE ${whereSite(site)} AND upstream ->> 'id' = post.id
        AND (item.upvotes, item.upstream_details) IS DISTINCT FROM (post.upvotes, post.details)`;
  }
}
