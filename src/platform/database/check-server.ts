import pg from 'pg';
import { SECOND } from '../clock.js';
import { OperatorError } from '../operator-error.js';
import { explainConnectionFailure } from './connection-failure.js';

const OLDEST_POSTGRES = 15;
const TIMEOUT = 10 * SECOND;

/**
 * Throws an `OperatorError` unless Copper can work on this server. It changes no session setting, because a transaction
 * pooler would pass that on to other programs.
 */
export function checkServer(databaseUrl: string): Promise<void> {
  return withPlainClient(databaseUrl, async (client) => {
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
      throw new OperatorError(
        `DATABASE_URL names a database in ${encoding}. Create it with ENCODING 'UTF8'.`,
      );
    }
    if (await sharesSessions(client, databaseUrl)) {
      throw new OperatorError(
        'DATABASE_URL leads to a transaction pooler, such as PgBouncer with pool_mode = transaction. Copper needs a session of its own for each connection. Connect to Postgres directly, or use session mode.',
      );
    }
  });
}

/** A transaction pooler serves one client from several server processes, or two clients from one. */
async function sharesSessions(client: pg.Client, databaseUrl: string): Promise<boolean> {
  const first = await serverProcessOf(client);
  // Postgres itself announces the process's id when a client connects. A pooler makes one up.
  if (first === Reflect.get(client, 'processID')) return false;
  return withPlainClient(
    databaseUrl,
    async (other) =>
      (await serverProcessOf(other)) === first ||
      (await serverProcessOf(client)) !== first ||
      (await serverProcessOf(client)) !== first,
  );
}

async function serverProcessOf(client: pg.Client): Promise<number | undefined> {
  return (await client.query<{ id: number }>('SELECT pg_backend_pid() AS id')).rows[0]?.id;
}

async function withPlainClient<Result>(
  connectionString: string,
  work: (client: pg.Client) => Promise<Result>,
): Promise<Result> {
  let client: pg.Client | undefined;
  try {
    client = new pg.Client({ connectionString, connectionTimeoutMillis: TIMEOUT, query_timeout: TIMEOUT });
    await client.on('error', () => undefined).connect();
    return await work(client);
  } catch (error) {
    throw error instanceof OperatorError ? error : explainConnectionFailure(error);
  } finally {
    await client?.end();
  }
}
