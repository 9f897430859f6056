import { statSync } from 'node:fs';
import { join } from 'node:path';
import { clientFor } from '../support/client.js';
import { newKey, useCopper } from '../support/copper.js';
import { withItems } from '../support/replies.js';
import { runCli, scratchFolder, serve } from '../support/processes.js';

const copper = useCopper();
const operator = (args, env = {}, options?) =>
  runCli(args, { ...copper.variables, DATABASE_URL: copper.database.url, ...env }, options);

test('admin reset-password sets a password and ends the sessions', async () => {
  const team = await copper.signUp();
  const { email } = team.login;
  const password = /is (\S+)/.exec(
    (await operator(['admin', 'reset-password', email.toUpperCase()])).stdout,
  )[1];
  await team.get('/sites').expect(401);
  const { token } = await copper.api.ok('post', '/api/v1/auth/login', { email, password });
  expect((await team.as(token).list('/audit-log'))[0]).toMatchObject({
    action: 'account.password_changed',
    actor: { type: 'operator' },
  });

  await operator(['admin', 'reset-password', email, '--password-stdin'], {}, { input: 'from a pipe\n' });
  await copper.api.post('/api/v1/auth/login', { email, password: 'from a pipe' }).expect(200);
  expect(await operator(['admin', 'reset-password', 'none@example.com'])).toMatchObject({
    code: 2,
    stderr: 'There is no such account.\n',
  });
});

test("admin set-quota changes one team's quota, or returns it to the default", async () => {
  const team = await copper.signUp();
  const other = await copper.signUp();
  const newApiKey = { name: 'Deploy', scopes: ['read'] };
  await (
    await copper.service('auth/admin-tasks.service', 'AdminTasksService')
  ).setQuotas(team.id, { apiKeys: 0 });
  await team.post('/api-keys', newApiKey).expect(403);

  const { stdout } = await operator([
    'admin',
    'set-quota',
    team.slug,
    '--sites',
    '0',
    '--api-keys',
    'default',
  ]);

  expect(stdout).toContain('sites: 0 of 0');
  await team.post('/sites', { name: 'A' }).expect(403);
  await team.post('/api-keys', newApiKey).expect(201);
  await other.post('/sites', { name: 'A' }).expect(201);
});

test('login asks for the team, saves a key privately, and push then uses it for that server only', async () => {
  const team = await copper.join(await copper.signUp(), 'editor');
  const own = await team.root.ok('post', '/teams', { name: 'Own' });
  await team.root.ok('post', `/teams/${own.id}/sites`, { name: 'Shop' });
  const env = { XDG_CONFIG_HOME: scratchFolder(), HOME: scratchFolder() };
  const { email } = team.login;

  const asked = await runCli(['login', '--url', copper.url], env, { input: `${email}\n` });
  expect(asked).toMatchObject({ code: 2, stderr: expect.stringContaining('Code from the mail') });
  const [code] = /\d{6}/.exec((await copper.mailTo(email)).text);
  const { stdout } = await runCli(['login', '--url', copper.url, '--email', email, '--code', code], env, {
    input: `${own.slug}\n`,
  });
  expect(statSync(/is in (.*\.json)/.exec(stdout)[1]).mode & 0o777).toBe(0o600);

  const push = ['push', join(process.cwd(), 'examples/sites/tide-tables/roadmaps'), '--site', 'shop'];
  expect((await runCli(push, env)).stdout).toContain('4 created');
  expect(
    (await runCli([...push, '--url', copper.url.replace('127.0.0.1', 'localhost')], env)).stderr,
  ).toContain('Give an API key');
});

describe('secrets rotate', () => {
  const older = copper.variables.COPPER_ENCRYPTION_KEYS;
  const addSites = async (count) => {
    const team = await copper.signUp();
    return Promise.all(
      Array.from({ length: count }, (_, index) =>
        team.addSite(withItems(), { authMode: 'bearer', token: `token-number-${index}` }),
      ),
    );
  };
  const tokensSent = (sites) =>
    Promise.all(
      sites.map(
        async (site) =>
          (await site.sync()).error?.code ?? site.endpoint.requests.at(-1).headers.authorization,
      ),
    );

  test('waits for the servers, survives an interruption, spares a token that changes meanwhile, and reports a damaged one', async () => {
    const sites = await addSites(4);
    const newest = newKey();
    const env = { COPPER_ENCRYPTION_KEYS: `${newest},${older}` };
    expect(await operator(['secrets', 'rotate'], env)).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Restart every server'),
    });
    await copper.restart(env);
    const [first, second, third] = sites.toSorted((a, b) => a.id.localeCompare(b.id));

    // The real rotation, on a database that lets an admin save a token and then fails in the middle of the run.
    const db = await copper.service('platform/database/database', 'Database');
    const keyring = await copper.service('platform/secrets/keyring', 'Keyring');
    const { rotateColumn, SECRET_COLUMNS } = await importBuilt('platform/secrets/rotation');
    const tokens = SECRET_COLUMNS.find(({ table }) => table === 'integrations');
    const beforeEachWrite = [
      () => first.ok('patch', '/integration', { token: 'saved-meanwhile' }),
      () => {},
      () => Promise.reject(new Error('killed')),
    ];
    const $executeRaw = async (...statement) => (
      await beforeEachWrite.shift()(),
      db.$executeRaw(...statement)
    );
    await expect(
      rotateColumn({ $queryRaw: db.$queryRaw.bind(db), $executeRaw }, keyring, tokens),
    ).rejects.toThrow('killed');
    const expected = sites.map((site, index) =>
      site === first ? 'Bearer saved-meanwhile' : `Bearer token-number-${index}`,
    );
    expect(await tokensSent(sites)).toEqual(expected);

    await copper.database.query(
      "UPDATE integrations SET encrypted_token = encrypted_token || 'AAAA' WHERE site_id = $1",
      [third.id],
    );
    const { code, stdout } = await operator(['secrets', 'rotate'], env);
    expect([code, stdout]).toEqual([
      1,
      expect.stringMatching(new RegExp(`${third.id}: it is damaged[^]*Re-encrypted 1 secret\\.`)),
    ]);
    expect(stdout).not.toContain(second.id);

    await copper.restart({ COPPER_ENCRYPTION_KEYS: newest });
    expect(await tokensSent(sites)).toEqual(expected.with(sites.indexOf(third), 'token_unreadable'));
  });

  test('works on the embedded database, while its server runs and while it does not', async () => {
    const env = { COPPER_DATA_DIR: scratchFolder() };
    expect((await runCli(['secrets', 'rotate'], env)).stderr).toContain('There is no database');
    const server = serve(env);
    const api = clientFor(await server.ready());
    const { token, team } = await api.ok('post', '/api/v1/auth/signup', {
      email: 'first@example.com',
      password: 'first-start',
    });
    await api.as(token).ok('post', `/api/v1/teams/${team.id}/sites`, { name: 'Shop' });
    await api.as(token).ok('put', `/api/v1/teams/${team.id}/sites/shop/integration`, {
      url: 'https://lamps.example/',
      authMode: 'bearer',
      token: 'a-token',
      enabled: false,
    });

    await runCli(['secrets', 'new-key'], env);
    expect((await runCli(['secrets', 'rotate'], env)).stderr).toContain('Restart every server');
    await api.get('/readyz').expect(200);
    await server.stop();
    expect(await runCli(['secrets', 'rotate'], env)).toMatchObject({
      code: 0,
      stdout: expect.stringContaining('Re-encrypted 1 secret.'),
    });
  });
});
