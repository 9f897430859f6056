import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile, rename, rm, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { OperatorError } from '../../operator-error.js';
import { PostgresShell } from './postgres-shell.js';

const USER = 'copper';
const DATA = 'data';
const LOG = 'postgres.log';

interface PidFile {
  pid: number;
  port: number;
}

/** A real Postgres in a folder. Whoever starts or stops it must hold the data folder's lock. */
export class Cluster {
  constructor(private readonly folder: string) {}

  get exists(): boolean {
    return existsSync(join(this.folder, DATA));
  }

  /** Makes the cluster if there is none, starts it on a free loopback port, and gives its URL. */
  async start(password: string): Promise<string> {
    const shell = await PostgresShell.open(this.folder);
    if (!this.exists) await this.create(shell, password);
    await this.checkVersion(shell);
    // A server that was killed leaves its Postgres running.
    await this.stop();

    const log = join(this.folder, LOG);
    if (existsSync(log)) await rename(log, `${log}.previous`);
    const options = `-p ${await freePort()} -h 127.0.0.1 -k "" -c log_checkpoints=off -c shared_buffers=256MB`;
    const paths = ['--pgdata', shell.path(DATA), '--log', shell.path(LOG)];
    const complaint = await shell.run('pg_ctl', 'start', ...paths, '--timeout', '600', '--options', options);
    if (complaint !== null) {
      const lastLines = (await readFile(log, 'utf8').catch(() => ''))
        .trim()
        .split('\n')
        .slice(-10)
        .join('\n');
      throw new OperatorError(`The embedded Postgres did not start.\n${complaint}\n${lastLines}`);
    }
    return this.url(password);
  }

  async stop(): Promise<void> {
    const pidFile = await this.readPidFile();
    if (!pidFile) return;
    if (await isStillRunning(pidFile)) {
      const shell = await PostgresShell.open(this.folder);
      await shell.run('pg_ctl', 'stop', '--pgdata', shell.path(DATA), '--mode', 'fast');
    } else {
      // After a reboot the id may be another program's, which must be neither signalled nor waited for.
      await rm(this.pidFile, { force: true });
    }
  }

  /** The URL of the running cluster. */
  async url(password: string): Promise<string> {
    const port = (await this.readPidFile())?.port;
    if (!port) throw new OperatorError('The embedded Postgres is not running yet. Try again in a moment.');
    return `postgresql://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;
  }

  private get pidFile(): string {
    return join(this.folder, DATA, 'postmaster.pid');
  }

  private async readPidFile(): Promise<PidFile | null> {
    const lines = (await readFile(this.pidFile, 'utf8').catch(() => null))?.split('\n');
    return lines ? { pid: Number(lines[0]), port: Number(lines[3]) } : null;
  }

  /**
   * The cluster is created under a temporary name and then renamed, so that an interrupted first start leaves no
   * partial one.
   */
  private async create(shell: PostgresShell, password: string): Promise<void> {
    const staging = `${DATA}.new-${Date.now()}`;
    const passwordFile = 'password';
    await writeFile(join(this.folder, passwordFile), password, { mode: 0o600 });
    await shell.handOver(passwordFile);
    const complaint = await shell.run(
      'initdb',
      ...['--pgdata', shell.path(staging), '--username', USER, '--pwfile', shell.path(passwordFile)],
      ...['--auth', 'scram-sha-256', '--encoding', 'UTF8', '--data-checksums'],
      // The built-in provider does not change its sort order with the operating system's libraries.
      ...['--locale', 'C', '--locale-provider', 'builtin', '--builtin-locale', 'C.UTF-8'],
    );
    await rm(join(this.folder, passwordFile));
    if (complaint !== null)
      throw new OperatorError(`The embedded Postgres could not be set up.\n${complaint}`);
    await rename(join(this.folder, staging), join(this.folder, DATA));
  }

  private async checkVersion({ majorVersion }: PostgresShell): Promise<void> {
    const stored = (await readFile(join(this.folder, DATA, 'PG_VERSION'), 'utf8')).trim();
    if (stored === majorVersion) return;
    throw new OperatorError(
      `${this.folder} holds a Postgres ${stored} cluster, and this Copper has Postgres ${majorVersion}. Nothing was changed. Use the Copper version that made it.`,
    );
  }
}

/** Whether the process is the Postgres that wrote the pid file, known by the port that it was given. */
async function isStillRunning({ pid, port }: PidFile): Promise<boolean> {
  // Other systems offer no cheap way to check, so there pg_ctl decides.
  if (process.platform !== 'linux') return true;
  const [program = '', ...args] = (await readFile(`/proc/${pid}/cmdline`, 'utf8').catch(() => '')).split(
    '\0',
  );
  return program.endsWith('/postgres') && args.includes(String(port));
}

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
