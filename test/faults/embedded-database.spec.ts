import { execFileSync } from 'node:child_process';
import {
  existsSync,
  readdirSync,
  readFileSync,
  realpathSync,
  renameSync,
  statSync,
  writeFileSync,
} from 'node:fs';
import { join } from 'node:path';
import { clientFor } from '../support/client.js';
import { startEndpoint } from '../support/endpoint.js';
import { runCli, scratchFolder, serve } from '../support/processes.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

function signalIfAlive(pid, signal) {
  try {
    process.kill(pid, signal);
  } catch (error) {
    if (error.code !== 'ESRCH') throw error;
  }
}

/** Empty for a name in /proc that is no running process. */
function statOf(pid) {
  try {
    const [state, parent] = readFileSync(`/proc/${pid}/stat`, 'utf8')
      .replace(/^.*\) /s, '')
      .split(' ');
    return { state, parent: Number(parent) };
  } catch {
    return {};
  }
}

const onLinux = process.platform === 'linux' ? test : test.skip;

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

  const installed = process.env.COPPER_POSTGRES_BIN_DIR;
  (installed ? onLinux : test.skip)(
    'an installed Postgres opens the folder, and the one from npm opens it again',
    async () => {
      const runningProgram = () =>
        readFileSync(join(folder, 'postgres/data/postmaster.opts'), 'utf8').split(' "')[0];
      for (const more of [{ COPPER_POSTGRES_BIN_DIR: installed }, {}]) {
        await server.stop();
        server = serve({ ...env, ...more });
        await syncWithStoredToken();
        expect(runningProgram() === realpathSync(join(installed, 'postgres'))).toBe(
          'COPPER_POSTGRES_BIN_DIR' in more,
        );
      }
    },
  );

  test('a second server on the folder is refused, and the first goes on', async () => {
    expect(await serve(env).exited).toMatchObject({
      code: 2,
      stderr: expect.stringContaining('Another Copper server is already using'),
    });
    await syncWithStoredToken();
  });

  const postmaster = () => Number(readFileSync(pidFile, 'utf8').split('\n')[0]);
  const statusOf = async (path) => (await clientFor(await server.ready(), site.token).get(path)).status;

  test("a backup of a copy of the running server's folder leaves that server's Postgres alone", async () => {
    const copy = join(scratchFolder(), 'copy');
    execFileSync('cp', ['-a', folder, copy]);
    const before = postmaster();
    expect(await runCli(['backup', join(copy, 'b.gz')], { COPPER_DATA_DIR: copy })).toMatchObject({
      code: 0,
    });
    expect(postmaster()).toBe(before);
    expect(server.stderr).not.toContain('Postgres is not running');
    await syncWithStoredToken();
  });

  test('a Postgres that is killed is started again, after longer waits while that fails', async () => {
    const configuration = join(folder, 'postgres/data/postgresql.conf');
    const intact = readFileSync(configuration);
    const waits = () =>
      [...server.stderr.matchAll(/"delayMs":(\d+).*Postgres is not running/g)].map(([, ms]) => Number(ms));
    writeFileSync(configuration, 'not a setting');
    process.kill(postmaster(), 'SIGKILL');
    await until(() => waits().length === 2);
    expect(await statusOf('/readyz')).toBe(503);
    writeFileSync(configuration, intact);

    await until(() => server.stderr.includes('Postgres is running again'));
    expect(waits()[1]).toBeGreaterThan(waits()[0]);
    await syncWithStoredToken();
  });

  onLinux('while Postgres is frozen requests fail and do not hang, and then all recovers', async () => {
    // The postmaster is stopped first, or it could start a backend that is not in the list and still answers.
    process.kill(postmaster(), 'SIGSTOP');
    await until(() => statOf(postmaster()).state === 'T');
    const children = readdirSync('/proc').filter((pid) => statOf(pid).parent === postmaster());
    const signalAll = (signal) =>
      [postmaster(), ...children.map(Number)].forEach((pid) => signalIfAlive(pid, signal));
    signalAll('SIGSTOP');
    try {
      const requests = Array.from({ length: 30 }, () => statusOf(site.path));
      // Readiness has a deadline of its own, which passes before Postgres is given up on.
      expect([await statusOf('/readyz'), await statusOf('/healthz')]).toEqual([503, 200]);
      expect(server.stderr).not.toContain('stopped answering');
      expect(new Set(await Promise.all(requests))).toEqual(new Set([503]));
      const api = clientFor(await server.ready(), site.token);
      expect((await api.patch(site.path, { name: 'Frozen' })).body.code).toBe('database_unavailable');
    } finally {
      signalAll('SIGCONT');
    }
    await until(async () => (await statusOf('/readyz')) === 200);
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

  onLinux("a pid file from before a reboot, naming another program's id, is ignored", async () => {
    writeFileSync(pidFile, `${process.pid}\n/gone\n0\n5999\n`);
    server = serve(env);
    await syncWithStoredToken();
    await server.stop();
  });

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

onLinux('a folder without Postgres 17 is refused before a database is made', async () => {
  const env = { COPPER_DATA_DIR: scratchFolder(), COPPER_POSTGRES_BIN_DIR: scratchFolder() };
  const complaint = async () => (await serve(env).exited).stderr;
  expect(await complaint()).toMatch(/COPPER_POSTGRES_BIN_DIR .* no initdb can be run there/);
  const script = '#!/bin/sh\necho "initdb (PostgreSQL) 18.1"';
  writeFileSync(join(env.COPPER_POSTGRES_BIN_DIR, 'initdb'), script, { mode: 0o755 });
  expect(await complaint()).toMatch(/of Postgres 17, but its initdb is of version 18/);
  expect(existsSync(join(env.COPPER_DATA_DIR, 'postgres/data'))).toBe(false);
});
