import type { SiteRef } from '../../platform/access/scope.js';
import { Prisma, type Tx } from '../../platform/database/database.js';
import { type Sql, sql } from '../../platform/database/sql.js';
import { type Subject, subjectKey } from '../subject.js';
import { subjectColumn, votesOf } from '../votes/votes.store.js';

/** Selects the ids of a subject's followers. An upvote or linked feedback follows it, unless the person has stopped. */
export function followersOf({ teamId }: SiteRef, { kind, id }: Subject): Sql {
  const chosen = sql`SELECT person_id FROM follows WHERE ${subjectColumn(kind)} = ${id}::uuid`;
  const askers = sql`SELECT person_id FROM feedback WHERE team_id = ${teamId}::uuid AND item_id = ${id}::uuid AND person_id IS NOT NULL`;
  return sql`
    SELECT person_id FROM ${votesOf(kind, teamId, id)} AND type = 'up'
    ${kind === 'item' ? sql`UNION ${askers}` : Prisma.empty}
    UNION ${chosen} AND following
    EXCEPT ${chosen} AND NOT following`;
}

export async function isFollowing(
  db: Tx,
  { teamId }: SiteRef,
  subject: Subject,
  personId: string,
): Promise<boolean> {
  const choice = await db.follow.findFirst({ where: { personId, ...subjectKey(subject) } });
  if (choice) return choice.following;
  const [vote] = await db.$queryRaw<
    unknown[]
  >`SELECT 1 AS found FROM ${votesOf(subject.kind, teamId, subject.id)} AND person_id = ${personId}::uuid AND type = 'up'`;
  return (
    !!vote ||
    (subject.kind === 'item' && (await db.feedback.count({ where: { personId, itemId: subject.id } })) > 0)
  );
}

/** For proposing and commenting. Someone who has chosen to stop is not made to follow again. */
export async function followUnlessStopped(
  tx: Tx,
  { teamId }: SiteRef,
  subject: Subject,
  personId: string,
  now: Date,
): Promise<void> {
  await tx.follow.createMany({
    data: { teamId, personId, ...subjectKey(subject), following: true, createdAt: now },
    skipDuplicates: true,
  });
}

export async function setFollowing(
  tx: Tx,
  site: SiteRef,
  subject: Subject,
  personId: string,
  following: boolean,
  now: Date,
): Promise<void> {
  await followUnlessStopped(tx, site, subject, personId, now);
  await tx.follow.updateMany({ where: { personId, ...subjectKey(subject) }, data: { following } });
}

/**
 * Call it before the votes move. Someone who has stopped following the idea keeps following the target, if they
 * already did so through a vote or feedback.
 */
export async function moveFollows(tx: Tx, site: SiteRef, ideaId: string, target: Subject): Promise<void> {
  await tx.$executeRaw`
    WITH moved AS (DELETE FROM follows WHERE idea_id = ${ideaId}::uuid RETURNING team_id, person_id, following, created_at)
    INSERT INTO follows (id, team_id, ${subjectColumn(target.kind)}, person_id, following, created_at)
    SELECT gen_random_uuid(), team_id, ${target.id}::uuid, person_id, following, created_at FROM moved
    WHERE following OR person_id NOT IN (${followersOf(site, target)})
    ON CONFLICT DO NOTHING`;
}

/** Those of the items that may have a follower. */
export async function findFollowedItems(
  db: Tx,
  { teamId }: SiteRef,
  itemIds: string[],
): Promise<Set<string>> {
  const rows = await db.$queryRaw<Array<{ id: string }>>`
    SELECT id FROM unnest(${itemIds}::uuid[]) AS item(id)
    WHERE EXISTS (SELECT FROM ${votesOf('item', teamId, sql`item.id`)})
      OR EXISTS (SELECT FROM follows WHERE item_id = item.id)
      OR EXISTS (SELECT FROM feedback WHERE team_id = ${teamId}::uuid AND item_id = item.id)`;
  return new Set(rows.map(({ id }) => id));
}
