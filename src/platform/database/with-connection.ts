import type pg from 'pg';
import { checkServer } from './check-server.js';
import { explainConnectionFailure } from './connection-failure.js';
import { createPool } from './pool.js';

/** Runs `work` on a connection of its own, outside the application's pool. */
export async function withConnection<Result>(
  databaseUrl: string,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  await checkServer(databaseUrl);
  const pool = createPool(databaseUrl, 1, { warn: () => undefined });
  let client: pg.PoolClient | undefined;
  try {
    client = await pool.connect().catch((error: unknown) => {
      throw explainConnectionFailure(error);
    });
    return await work(client);
  } finally {
    // Closing the connection releases its locks, and rolls back a transaction that failed.
    client?.release(true);
    await pool.end();
  }
}
