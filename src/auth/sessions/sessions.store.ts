import type { Database } from '../../platform/database/database.js';

/** As for an API key, the commit does not wait for the disk, so that no read waits for another team's large write. */
export async function recordSessionUse(db: Database, id: string, now: Date): Promise<void> {
  await db.$executeRaw`
    UPDATE sessions SET last_used_at = ${now}
    WHERE id = ${id}::uuid AND set_config('synchronous_commit', 'off', true) = 'off'`;
}
