import { appendFileSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { selfSigned } from '../support/certificate.js';
import { newKey } from '../support/copper.js';
import { query } from '../support/postgres.js';
import { afterProcesses, scratchFolder, serve } from '../support/processes.js';
import { freePort, startProgram } from '../support/programs.js';
import { until } from '../support/until.js';

const { Cluster } = await importBuilt('platform/database/embedded/cluster');
const { PostgresShell } = await importBuilt('platform/database/embedded/postgres-shell');

const folder = scratchFolder();
const cluster = new Cluster(folder, process.env.COPPER_POSTGRES_BIN_DIR);
const serveOn = (DATABASE_URL) =>
  serve({ DATABASE_URL, COPPER_ENCRYPTION_KEYS: newKey(), COPPER_JWT_SECRET: newKey() });
let url;
beforeAll(async () => (url = new URL(await cluster.start('password'))));
afterProcesses(() => cluster.stop());

async function expectRefusal(databaseUrl, cause) {
  expect(await serveOn(databaseUrl).exited).toMatchObject({
    code: 2,
    stderr: expect.stringContaining(cause),
  });
}

async function expectToWork(databaseUrl) {
  const server = serveOn(databaseUrl);
  expect((await fetch(`${await server.ready()}/readyz`)).status).toBe(200);
  await server.stop();
}

test('a transaction pooler is refused, with nothing left in its sessions, and a session pooler works', async () => {
  const port = await freePort();
  const target = `host=127.0.0.1 port=${url.port} dbname=postgres user=copper password=password`;
  await startProgram(
    'pgbouncer',
    port,
    [
      '[databases]',
      ...['transaction', 'statement', 'session'].map((mode) => `${mode} = ${target} pool_mode=${mode}`),
      '[pgbouncer]',
      `listen_addr = 127.0.0.1\nlisten_port = ${port}\nunix_socket_dir =\nauth_type = any\n`,
    ].join('\n'),
    (file) => [...(process.getuid() === 0 ? ['--user', 'nobody'] : []), file],
  );
  const through = (mode) => `postgresql://copper@127.0.0.1:${port}/${mode}`;

  await expectRefusal(`${through('transaction')}?schema=own`, 'transaction pooler');
  expect(await query(through('transaction'), 'SELECT current_schema()')).toEqual([
    { current_schema: 'public' },
  ]);
  // With several open server connections, the pooler may give each statement another.
  await Promise.all([1, 2, 3].map(() => query(through('statement'), 'SELECT pg_sleep(0.1)')));
  await expectRefusal(through('statement'), 'transaction pooler');
  await expectToWork(through('session'));
});

test('TLS that is missing, required or not trusted is named', async () => {
  await query(url.href, 'CREATE DATABASE secure');
  const secure = Object.assign(new URL(url), { hostname: 'localhost', pathname: 'secure' }).href;
  await expectRefusal(`${secure}?sslmode=verify-full`, 'which this server does not offer');

  const { cert, key, certFile } = selfSigned('localhost');
  const shell = await PostgresShell.open(folder);
  for (const [name, content] of Object.entries({ 'data/server.crt': cert, 'data/server.key': key })) {
    writeFileSync(join(folder, name), content, { mode: 0o600 });
    await shell.handOver(name);
  }
  const rules = join(folder, 'data/pg_hba.conf');
  writeFileSync(rules, `hostnossl secure all all reject\n${readFileSync(rules, 'utf8')}`);
  appendFileSync(join(folder, 'data/postgresql.conf'), 'ssl = on\n');
  await query(url.href, 'SELECT pg_reload_conf()');
  await until(async () => (await query(url.href, 'SHOW ssl'))[0].ssl === 'on');

  await expectRefusal(secure, 'without TLS. Add sslmode=verify-full');
  await expectRefusal(`${secure}?sslmode=verify-full`, 'certificate is not trusted');
  await expectToWork(`${secure}?sslmode=verify-full&sslrootcert=${certFile}`);
});
