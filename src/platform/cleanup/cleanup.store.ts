import pg from 'pg';

/**
 * Returns false if another process holds the lock. It is released when the connection closes. Its name includes the
 * schema, because several installations may share a database.
 */
export async function tryCleanupLock(client: pg.ClientBase): Promise<boolean> {
  const { rows } = await client.query<{ isLocked: boolean }>(
    `SELECT pg_try_advisory_lock(hashtextextended('cleanup ' || current_schema(), 0)) AS "isLocked"`,
  );
  return rows[0]?.isLocked ?? false;
}
