import pg from 'pg';
import { SECOND } from '../clock.js';
import type { Log } from '../logger.js';

export function createPool(
  connectionString: string,
  size: number,
  log: Pick<Log, 'warn'>,
  options: pg.PoolConfig = {},
): pg.Pool {
  const pool = new pg.Pool({
    connectionString,
    max: size,
    application_name: 'copper',
    ...options,
    connectionTimeoutMillis: 30 * SECOND,
    // Prisma's adapter sends and reads instants as if the session's zone were UTC.
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits the hook, whatever its types say.
    onConnect: (client) => client.query("SET TIME ZONE 'UTC'; SET DateStyle = ISO"),
  });
  // Without listeners, a connection that Postgres drops would end the process.
  pool.on('error', (err) => log.warn({ err }, 'an idle database connection was lost'));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}
