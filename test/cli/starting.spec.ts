import { existsSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { clientFor } from '../support/client.js';
import { newKey } from '../support/copper.js';
import { createDatabase } from '../support/postgres.js';
import { runCli, scratchFolder, serve, startProcess } from '../support/processes.js';

describe('with DATABASE_URL', () => {
  test('it does not start without its secrets', async () => {
    const { code, stderr } = await serve({ DATABASE_URL: process.env.TEST_DATABASE_URL }).exited;
    expect(code).toBe(2);
    expect(stderr).toMatch(/COPPER_ENCRYPTION_KEYS is required[^]*COPPER_JWT_SECRET is required/);
  });

  test('it reads .env, migrates that database and makes no data folder', async () => {
    const database = await createDatabase('');
    const cwd = scratchFolder();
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
  // The sites publish 15, and the demo adds one by hand for its metric.
  expect(await team.list('/roadmap-items')).toHaveLength(16);
  expect((await demo.stop()).code).toBe(0);
});

test.each([
  ['20.18.3', 2],
  ['21.7.3', 2],
  ['22.11.0', 2],
  ['23.11.0', 2],
  ['22.12.0', 0],
  ['26.0.0', 0],
])('on Node %s a command exits with %i', async (version, code) => {
  const pretend = `Object.defineProperty(process.versions, 'node', { value: '${version}' })`;
  const NODE_OPTIONS = `--import data:text/javascript,${encodeURIComponent(pretend)}`;
  const stderr = code === 0 ? '' : expect.stringContaining(`^22.12.0 || >=24.0.0, and this is ${version}`);
  expect(await runCli(['--version'], { NODE_OPTIONS })).toMatchObject({ code, stderr });
});

test('the commands are defined without loading Nest, which only the server needs', async () => {
  const script = join(scratchFolder(), 'load.mjs');
  // Nest, its decorators and its Swagger module all load reflect-metadata.
  writeFileSync(
    script,
    `await import('${pathToFileURL('dist/cli/program.js')}'); console.log('getMetadata' in Reflect);`,
  );
  expect(await startProcess(script, []).exited).toMatchObject({ code: 0, stdout: 'false\n' });
});
