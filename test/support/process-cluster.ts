import { randomUUID } from 'node:crypto';
import { renameSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { clientFor } from './client.js';
import { Copper, newKey } from './copper.js';
import { poolFor } from './postgres.js';
import { afterProcesses, scratchFolder, startProcess } from './processes.js';
import { providerSettings } from './provider-settings.js';
import { until } from './until.js';

const { Cluster } = await importBuilt('platform/database/embedded/cluster');
const { PostgresShell } = await importBuilt('platform/database/embedded/postgres-shell');

/** One api and two workers, as real processes that start at once on an empty, durable Postgres of their own. */
export class ProcessCluster extends Copper {
  folder = scratchFolder();
  cluster = new Cluster(join(this.folder, 'postgres'), process.env.COPPER_POSTGRES_BIN_DIR);
  clockFile = join(this.folder, 'clock');
  everyProcess = [];
  apiProcess;
  workers;

  constructor(variables = {}) {
    super({
      COPPER_ENCRYPTION_KEYS: newKey(),
      COPPER_JWT_SECRET: newKey(),
      COPPER_METRICS_TOKEN: newKey(),
      COPPER_ALLOWED_NETWORKS: '127.0.0.1',
      COPPER_RATE_LIMITS: 'off',
      ...providerSettings(),
      ...variables,
    });
    this.clock.advance = (ms) => {
      writeFileSync(`${this.clockFile}.new`, String((this.clock.offset += ms)));
      renameSync(`${this.clockFile}.new`, this.clockFile);
    };
  }

  async start() {
    this.clock.advance(0);
    const url = await this.cluster.start(randomUUID());
    const pool = poolFor(url);
    afterProcesses(() => pool.end().then(() => this.cluster.stop()));
    this.database = { url, pool, query: async (text, values?) => (await pool.query(text, values)).rows };
    const [api, ...workers] = await Promise.all(['api', 'worker', 'worker'].map((role) => this.launch(role)));
    this.url = api.url;
    this.apiProcess = api;
    this.workers = workers;
  }

  async launch(role, variables = {}) {
    // Not the bundled command, whose copy of the clock cannot be reached from outside.
    const process = startProcess('dist/cli/run.js', ['serve'], {
      ...this.variables,
      ...variables,
      COPPER_ROLE: role,
      DATABASE_URL: this.database.url,
      NODE_OPTIONS: `--import ${resolve('test/support/shift-clock.js')}`,
      TEST_CLOCK_FILE: this.clockFile,
    });
    this.everyProcess.push(process);
    return Object.assign(process, { url: await process.ready() });
  }

  /** The new one has the same address. */
  async killAndReplaceApi() {
    await this.apiProcess.stop('SIGKILL');
    this.apiProcess = await this.launch('api', { PORT: new URL(this.url).port });
  }

  async killWorker(index) {
    await this.workers[index].stop('SIGKILL');
    this.workers[index] = null;
  }

  async replaceKilledWorkers() {
    this.workers = await Promise.all(this.workers.map((worker) => worker ?? this.launch('worker')));
  }

  /** The mode `immediate` simulates a crash, after which Postgres must recover from its write-ahead log. */
  async whilePostgresIsDown(mode: 'fast' | 'immediate', work) {
    const shell = await PostgresShell.open(join(this.folder, 'postgres'));
    const control = async (...args) =>
      expect(await shell.run('pg_ctl', ...args, '--pgdata', shell.path('data'))).toBeNull();
    await control('stop', '--mode', mode);
    try {
      await work();
    } finally {
      const options = `-p ${new URL(this.database.url).port} -h 127.0.0.1 -k ""`;
      await control('start', '--log', shell.path('postgres.log'), '--options', options);
    }
    await until(async () => (await this.api.get('/readyz')).status === 200);
  }

  /** Stops every transaction that writes to `table`, in the middle, for as long as `work` runs. */
  async whileBlocking(table, work) {
    const connection = await this.database.pool.connect();
    const isBlocked = async () =>
      (
        await this.database.query('SELECT FROM pg_locks WHERE relation = $1::regclass AND NOT granted', [
          table,
        ])
      ).length > 0;
    try {
      await connection.query(`BEGIN; LOCK ${table} IN SHARE MODE`);
      await work(() => until(isBlocked));
    } finally {
      connection.release(true);
    }
  }

  /** The sum of a metric over the workers. */
  async total(name) {
    const token = this.variables.COPPER_METRICS_TOKEN;
    const pages = await Promise.all(
      this.workers.map(({ url }) => clientFor(url, token).get('/metrics').expect(200)),
    );
    const lines = pages.flatMap(({ text }) => text.split('\n')).filter((line) => line.startsWith(name));
    return lines.reduce((sum, line) => sum + Number(line.split(' ').at(-1)), 0);
  }

  async count(rows, values?) {
    return (await this.database.query(`SELECT count(*)::integer FROM ${rows}`, values))[0].count;
  }

  /** Waits until no site is due. */
  caughtUp() {
    return until(
      async () => (await this.count('integrations WHERE next_sync_at <= $1', [this.clock.now()])) === 0,
    );
  }
}
