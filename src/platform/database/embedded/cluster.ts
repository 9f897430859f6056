import assert from 'node:assert';
import { once } from 'node:events';
import { existsSync } from 'node:fs';
import { readFile, rename, rm, statfs, writeFile } from 'node:fs/promises';
import { type AddressInfo, createServer } from 'node:net';
import { join } from 'node:path';
import { OperatorError } from '../../operator-error.js';
import { PostgresShell } from './postgres-shell.js';
import { isListening, isProcessAlive, runsInFolder } from './running-postgres.js';

const USER = 'copper';
const DATA = 'data';
const LOG = 'postgres.log';
const WAL_FILE_BYTES = 16 * 1024 * 1024;

interface PidFile {
  pid: number;
  port: number;
}

interface Login {
  port: number;
  password: string;
}

/** A real Postgres in a folder. Whoever starts or stops it must hold the data folder's lock. */
export class Cluster {
  private started?: Login;

  /** `binDir` holds an installed Postgres. Without it, the one from npm runs. */
  constructor(
    private readonly folder: string,
    private readonly binDir?: string,
  ) {}

  get exists(): boolean {
    return existsSync(join(this.folder, DATA));
  }

  /** Makes the cluster if there is none, starts it on a free loopback port, and gives its URL. */
  async start(password: string, whileWaiting?: () => void): Promise<string> {
    const shell = await PostgresShell.open(this.folder, this.binDir);
    if (!this.exists) await this.create(shell, password);
    await this.checkVersion(shell);
    // A server that was killed leaves its Postgres running.
    await this.stopIfRunning(password);

    const log = join(this.folder, LOG);
    if (existsSync(log)) await rename(log, `${log}.previous`);
    const login = { port: await freePort(), password };
    const launching = this.launch(shell, login);
    whileWaiting?.();
    await launching;
    this.started = login;
    return urlOf(login);
  }

  /** Whether the Postgres that `start` has started is gone. */
  async hasDied(): Promise<boolean> {
    return this.started !== undefined && !(await isListening(this.started.port));
  }

  /** Starts it on the port that it had, so that its URL stays valid. */
  async restart(): Promise<void> {
    assert(this.started);
    await this.stopIfRunning(this.started.password);
    await this.launch(await PostgresShell.open(this.folder, this.binDir), this.started);
  }

  /** Stops what `start` has started. */
  async stop(): Promise<void> {
    if (this.started) await this.stopIfRunning(this.started.password);
  }

  /** The URL of the running cluster. */
  async url(password: string): Promise<string> {
    const port = (await this.readPidFile())?.port;
    if (!port) throw new OperatorError('The embedded Postgres is not running yet. Try again in a moment.');
    return urlOf({ port, password });
  }

  private async launch(shell: PostgresShell, { port }: Login): Promise<void> {
    const options = `-p ${port} -h 127.0.0.1 -k "" -c log_checkpoints=off -c shared_buffers=256MB`;
    const paths = ['--pgdata', shell.path(DATA), '--log', shell.path(LOG)];
    const complaint = await shell.run('pg_ctl', 'start', ...paths, '--timeout', '600', '--options', options);
    if (complaint === null) return;
    const log = await readFile(join(this.folder, LOG), 'utf8').catch(() => '');
    const lastLines = log.trim().split('\n').slice(-10).join('\n');
    throw new OperatorError(
      `The embedded Postgres did not start.${await this.explainFullDisk()}\n${complaint}\n${lastLines}`,
    );
  }

  /** Postgres cannot write that cause to a log which is on the same disk. */
  private async explainFullDisk(): Promise<string> {
    const space = await statfs(this.folder).catch(() => null);
    return space && space.bavail * space.bsize < WAL_FILE_BYTES
      ? ` The disk of ${this.folder} is full. Make room, but delete nothing in that folder.`
      : '';
  }

  /** pg_ctl signals whichever process the pid file names, so it is run only once that is proven to be this cluster's. */
  private async stopIfRunning(password: string): Promise<void> {
    const pidFile = await this.readPidFile();
    if (!pidFile) return;
    const { pid, port } = pidFile;
    if (
      port > 0 &&
      isProcessAlive(pid) &&
      (await runsInFolder(urlOf({ port, password }), join(this.folder, DATA)))
    ) {
      const shell = await PostgresShell.open(this.folder, this.binDir);
      await shell.run('pg_ctl', 'stop', '--pgdata', shell.path(DATA), '--mode', 'fast');
    } else {
      await rm(this.pidFile, { force: true });
    }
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

const urlOf = ({ port, password }: Login) =>
  `postgresql://${USER}:${encodeURIComponent(password)}@127.0.0.1:${port}/postgres`;

async function freePort(): Promise<number> {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address() as AddressInfo;
  await once(server.close(), 'close');
  return port;
}
