import { randomUUID } from 'node:crypto';
import { once } from 'node:events';
import { rm, writeFile } from 'node:fs/promises';
import { connect } from 'node:net';
import { join } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import pg from 'pg';
import { SECOND } from '../../clock.js';
import { OperatorError } from '../../operator-error.js';

const ANSWER_TIMEOUT = 5 * SECOND;
/** How long a Postgres that is starting or stopping gets to finish. */
const MAX_WAIT = 60 * SECOND;
const CANNOT_CONNECT_NOW = '57P03';

/** A frozen Postgres counts as listening. */
export async function isListening(port: number): Promise<boolean> {
  const socket = connect(port, '127.0.0.1');
  try {
    await once(socket, 'connect', { signal: AbortSignal.timeout(SECOND) });
    return true;
  } catch (error) {
    return (error as NodeJS.ErrnoException).code !== 'ECONNREFUSED';
  } finally {
    socket.destroy();
  }
}

export function isProcessAlive(pid: number): boolean {
  try {
    // Signal 0 is not delivered. It only asks whether the process exists.
    return pid > 0 && process.kill(pid, 0);
  } catch (error) {
    return (error as NodeJS.ErrnoException).code === 'EPERM';
  }
}

/**
 * Whether the Postgres at `url` runs in this very folder. A pid file cannot tell: it may be a copy of another folder's,
 * or be older than the last reboot. So a file is put into the folder, and the server is asked whether it sees it.
 */
export async function runsInFolder(url: string, folder: string): Promise<boolean> {
  const marker = `copper-marker-${randomUUID()}`;
  await writeFile(join(folder, marker), '');
  try {
    const giveUpAt = performance.now() + MAX_WAIT;
    for (;;) {
      try {
        return await seesFile(url, marker);
      } catch (error) {
        const { code = '', message } = error as NodeJS.ErrnoException;
        // Class 28 is a refused login: this folder's own Postgres would know the password.
        if (code === 'ECONNREFUSED' || code.startsWith('28')) return false;
        if (code !== CANNOT_CONNECT_NOW || performance.now() > giveUpAt) throw undecided(folder, message);
        await sleep(200);
      }
    }
  } finally {
    await rm(join(folder, marker), { force: true });
  }
}

async function seesFile(connectionString: string, name: string): Promise<boolean> {
  const timeouts = { connectionTimeoutMillis: ANSWER_TIMEOUT, query_timeout: ANSWER_TIMEOUT };
  const client = new pg.Client({ connectionString, ...timeouts }).on('error', () => undefined);
  try {
    await client.connect();
    return (await client.query('SELECT FROM pg_stat_file($1, true) WHERE size = 0', [name])).rowCount === 1;
  } finally {
    await client.end();
  }
}

const undecided = (folder: string, reason: string) =>
  new OperatorError(
    `The process in ${join(folder, 'postmaster.pid')} does not answer (${reason}), so Copper cannot tell whether it is this folder's Postgres, and has left it alone. If it is, stop it. If it is not, delete that file.`,
  );
