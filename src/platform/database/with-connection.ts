import type pg from 'pg';
import { OperatorError } from '../operator-error.js';
import { createPool } from './pool.js';

const OLDEST_POSTGRES = 15;

/** Runs `work` on a connection of its own, outside the application's pool. */
export async function withConnection<Result>(
  databaseUrl: string,
  work: (client: pg.PoolClient) => Promise<Result>,
): Promise<Result> {
  const pool = createPool(databaseUrl, 1, { warn: () => undefined });
  let client: pg.PoolClient | undefined;
  try {
    client = await connect(pool);
    await checkServer(client);
    return await work(client);
  } finally {
    // Closing the connection releases its locks, and rolls back a transaction that failed.
    client?.release(true);
    await pool.end();
  }
}

async function connect(pool: pg.Pool): Promise<pg.PoolClient> {
  try {
    return await pool.connect();
  } catch (error) {
    const { message, code } = error as NodeJS.ErrnoException;
    throw new OperatorError(`Cannot connect to the database (${message || code}). Check DATABASE_URL.`);
  }
}

async function checkServer(client: pg.PoolClient): Promise<void> {
  const { rows } = await client.query<{ major: number; encoding: string }>(
    "SELECT current_setting('server_version_num')::int / 10000 AS major, current_setting('server_encoding') AS encoding",
  );
  const { major = 0, encoding } = rows[0] ?? {};
  if (major < OLDEST_POSTGRES) {
    throw new OperatorError(
      `DATABASE_URL names a Postgres ${major}, and Copper needs ${OLDEST_POSTGRES} or later.`,
    );
  }
  if (encoding !== 'UTF8') {
    throw new OperatorError(`DATABASE_URL names a database in ${encoding}. Create it with ENCODING 'UTF8'.`);
  }
}
