import type { Tx } from '../platform/database/database.js';
import { notFound } from '../platform/http/problem.js';

/** Serializes changes to a team and its members, so that two owners cannot both leave at the same moment. */
export async function lockTeam(tx: Tx, teamId: string): Promise<void> {
  if ((await tx.$executeRaw`SELECT 1 FROM teams WHERE id = ${teamId}::uuid FOR NO KEY UPDATE`) === 0)
    throw notFound('team');
}
