import pg from 'pg';
import { MINUTE, SECOND } from '../clock.js';
import type { AppLogger } from '../logger.js';
import { FreezeDetector } from './freeze-detector.js';
import { selectingSchema } from './schema.js';

const SESSION_SETTINGS = [
  // Prisma's adapter sends and reads instants as if the session's zone were UTC.
  "SET TIME ZONE 'UTC'",
  'SET DateStyle = ISO',
  // A process that is frozen or cut off must not keep its locks.
  "SET idle_in_transaction_session_timeout = '90s'",
].join('; ');

export function createPool(
  connectionString: string,
  size: number,
  log: Pick<AppLogger, 'warn'>,
  options: pg.PoolConfig = {},
): pg.Pool {
  const freezeDetector = new FreezeDetector(connectionString, log);
  const pool = new pg.Pool({
    connectionString,
    max: size,
    application_name: 'copper',
    ...options,
    connectionTimeoutMillis: 30 * SECOND,
    // A request waits for the connection that is opened for it, which in a burst takes a tenth of a second.
    idleTimeoutMillis: 5 * MINUTE,
    stream: freezeDetector.createSocket,
    // Finds a single connection that a firewall has dropped, while Postgres answers on the others.
    keepAlive: true,
    keepAliveInitialDelayMillis: 30 * SECOND,
    // eslint-disable-next-line @typescript-eslint/no-misused-promises -- pg awaits the hook, whatever its types say.
    onConnect: (client) => client.query(`${SESSION_SETTINGS}; ${selectingSchema(connectionString)}`),
  });
  freezeDetector.watch(pool);
  // Without listeners, a connection that Postgres drops would end the process.
  pool.on('error', (err) => log.warn({ err }, 'an idle database connection was lost'));
  pool.on('connect', (client) => client.on('error', () => undefined));
  return pool;
}
