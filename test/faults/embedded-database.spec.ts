import { existsSync, readFileSync, renameSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clientFor } from '../support/client.js';
import { startEndpoint } from '../support/endpoint.js';
import { scratchFolder, serve } from '../support/processes.js';
import { anItem, withItems } from '../support/replies.js';

describe('with the embedded database', () => {
  const folder = join(scratchFolder(), "Copper's data é");
  const env = { COPPER_DATA_DIR: folder, COPPER_ALLOWED_NETWORKS: '127.0.0.1' };
  const pidFile = join(folder, 'postgres/data/postmaster.pid');
  const secretsFile = join(folder, 'secrets.json');
  let server;
  let endpoint;
  let site;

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
