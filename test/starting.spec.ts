import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clientFor } from './support/client.js';
import { newKey } from './support/copper.js';
import { startEndpoint } from './support/endpoint.js';
import { createDatabase } from './support/postgres.js';
import { runCli, scratchFolder, serve, startProcess } from './support/processes.js';
import { anItem, withItems } from './support/replies.js';

describe('with the embedded database', () => {
  const folder = join(scratchFolder(), "Copper's data é");
  const env = { COPPER_DATA_DIR: folder, COPPER_ALLOWED_NETWORKS: '127.0.0.1' };
  const [pidFile, secretsFile] = [join(folder, 'postgres/data/postmaster.pid'), join(folder, 'secrets.json')];
  let server, endpoint, site;

  const syncWithStoredToken = async () => {
    const run = await clientFor(await server.ready(), site.token, site.path).ok('post', '/sync');
    expect([run.status, endpoint.requests.pop().headers.authorization]).toEqual([
      'succeeded',
      'Bearer kept-token',
    ]);
  };

  test('the first start makes a cluster and private secrets', async () => {
    [server, endpoint] = [serve(env), await startEndpoint(withItems(anItem()))];
    const api = clientFor(await server.ready());
    const { token, team } = await api.ok('post', '/api/v1/auth/signup', {
      email: 'first@example.com',
      password: 'first-start',
    });
    await api.as(token).ok('post', `/api/v1/teams/${team.id}/sites`, { name: 'Shop' });
    site = api.as(token).below(`/api/v1/teams/${team.id}/sites/shop`);
    await site.ok('put', '/integration', {
      url: endpoint.url,
      authMode: 'bearer',
      token: 'kept-token',
      enabled: false,
    });

    await syncWithStoredToken();
    expect(statSync(secretsFile).mode & 0o777).toBe(0o600);
  });

  test('a second server on the folder is refused, and the first goes on', async () => {
    expect(await serve(env).exited).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Another Copper server is already using'),
    });
    await syncWithStoredToken();
  });

  test('a start after SIGKILL recovers, with the sessions and tokens', async () => {
    await server.stop('SIGKILL');
    expect(existsSync(pidFile)).toBe(true);
    server = serve(env);
    await syncWithStoredToken();
  });

  test('Ctrl-C stops everything, also when it arrives twice', async () => {
    void server.stop();
    expect(await server.stop()).toMatchObject({ code: 0, stdout: expect.stringContaining('has stopped') });
    expect(existsSync(pidFile)).toBe(false);
  });

  (process.platform === 'linux' ? test : test.skip)(
    "a pid file from before a reboot, naming another program's id, is ignored",
    async () => {
      writeFileSync(pidFile, `${process.pid}\n/gone\n0\n5999\n`);
      server = serve(env);
      await syncWithStoredToken();
      await server.stop();
    },
  );

  test('a port that is in use is named, and Postgres is stopped again', async () => {
    const { stderr } = await serve({ ...env, PORT: new URL(endpoint.url).port }).exited;
    expect(stderr).toMatch(/Port \d+ is in use/);
    expect(existsSync(pidFile)).toBe(false);
  });

  test('lost secrets are not replaced by new ones', async () => {
    renameSync(secretsFile, `${secretsFile}.away`);
    expect((await serve(env).exited).stderr).toContain('secrets.json is missing');
    expect(existsSync(secretsFile)).toBe(false);
    renameSync(`${secretsFile}.away`, secretsFile);
  });

  test('a cluster of another major version is left alone', async () => {
    const versionFile = join(folder, 'postgres/data/PG_VERSION');
    // Raising this is a break, unless clusters of the old version are upgraded at start.
    expect(readFileSync(versionFile, 'utf8')).toBe('17\n');
    writeFileSync(versionFile, '19\n');
    expect((await serve(env).exited).stderr).toContain('holds a Postgres 19 cluster');
  });
});

describe('with DATABASE_URL', () => {
  test('it does not start without its secrets', async () => {
    const { code, stderr } = await serve({ DATABASE_URL: process.env.TEST_DATABASE_URL }).exited;
    expect(code).toBe(2);
    expect(stderr).toMatch(/COPPER_ENCRYPTION_KEYS is required[^]*COPPER_JWT_SECRET is required/);
  });

  test('it reads .env, migrates that database and makes no data folder', async () => {
    const [database, cwd] = [await createDatabase(''), scratchFolder()];
    writeFileSync(join(cwd, '.env'), `COPPER_ENCRYPTION_KEYS=${newKey()}\nCOPPER_JWT_SECRET=${newKey()}\n`);
    const server = startProcess(
      'dist/main.js',
      ['serve'],
      { DATABASE_URL: database.url, COPPER_DATA_DIR: 'data' },
      { cwd },
    );
    await clientFor(await server.ready()).ok('post', '/api/v1/auth/signup', {
      email: 'own@example.com',
      password: 'own-postgres',
    });
    expect((await server.stop('SIGTERM')).code).toBe(0);

    expect(await database.query('SELECT email FROM users')).toEqual([{ email: 'own@example.com' }]);
    expect(existsSync(join(cwd, 'data'))).toBe(false);
    await database.drop();
  });

  test('a refused connection does not print the password', async () => {
    const url = Object.assign(new URL(process.env.TEST_DATABASE_URL), {
      username: 'nobody',
      password: 'hunter22',
    });
    const { stderr } = await serve({
      DATABASE_URL: url.href,
      COPPER_ENCRYPTION_KEYS: newKey(),
      COPPER_JWT_SECRET: newKey(),
    }).exited;
    expect(stderr).toContain('Check DATABASE_URL');
    expect(stderr).not.toContain('hunter22');
  });
});

test('bad settings are all named, and none is printed', async () => {
  const names = [
    'PORT',
    'DATABASE_URL',
    'COPPER_ENCRYPTION_KEYS',
    'COPPER_JWT_SECRET',
    'COPPER_ROLE',
    'COPPER_ALLOWED_NETWORKS',
  ];
  const { code, stderr } = await runCli(
    ['serve'],
    Object.fromEntries(names.map((name) => [name, 'hunter22'])),
  );
  expect(code).toBe(2);
  expect(stderr.match(/^ {2}[A-Z_]+/gm).map((name) => name.trim())).toEqual(names);
  expect(stderr).not.toContain('hunter22');
});

test('the demo syncs three sites, prints a login that works, and can be run again', async () => {
  const env = { COPPER_DATA_DIR: scratchFolder() };
  const first = startProcess('examples/demo.js', [], env);
  await first.ready();
  await first.stop();
  const demo = startProcess('examples/demo.js', [], env);
  const api = clientFor(await demo.ready());
  const [, email, password] = /Email: +(\S+)\nPassword: (\S+)/.exec(demo.stdout);
  const team = api
    .as((await api.ok('post', '/api/v1/auth/login', { email, password })).token)
    .below('/api/v1/teams/demo');

  expect((await team.list('/sites')).map(({ slug, health }) => [slug, health])).toEqual([
    ['field-notes', 'warnings'],
    ['lantern-shop', 'healthy'],
    ['tide-tables', 'healthy'],
  ]);
  expect(await team.list('/warnings?severity=error')).toMatchObject([
    { module: 'blog', code: 'module_invalid' },
  ]);
  expect(await team.list('/roadmap-items')).toHaveLength(12);
  expect((await demo.stop()).code).toBe(0);
});
