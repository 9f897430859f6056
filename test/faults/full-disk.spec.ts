import { execFileSync, spawnSync } from 'node:child_process';
import { randomBytes } from 'node:crypto';
import { closeSync, openSync, readFileSync, rmSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { clientFor } from '../support/client.js';
import { startEndpoint } from '../support/endpoint.js';
import { query } from '../support/postgres.js';
import { afterProcesses, runCli, scratchFolder, serve, startProcess } from '../support/processes.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const disk = scratchFolder();
// Only root can make a small file system.
const isMounted = spawnSync('mount', ['-t', 'tmpfs', '-o', 'size=160m', 'tmpfs', disk]).status === 0;
if (isMounted) afterProcesses(() => execFileSync('umount', ['--lazy', disk]));

(isMounted ? describe : describe.skip)('on a disk that fills up', () => {
  const env = {
    COPPER_DATA_DIR: join(disk, 'data'),
    COPPER_ALLOWED_NETWORKS: '127.0.0.1',
    COPPER_RATE_LIMITS: 'off',
  };
  const filler = join(disk, 'filler');
  const fill = () => expect(() => writeFileSync(filler, Buffer.alloc(160 << 20))).toThrow('ENOSPC');
  const acknowledged = new Map();
  let server;
  let team;
  let endpoint;

  const addItem = () => {
    const description = randomBytes(100_000).toString('base64');
    return team
      .post('/sites/manual/roadmap-items', { title: description.slice(0, 20), status: 'paused', description })
      .then((response) => {
        if (response.status === 201) acknowledged.set(response.body.id, description);
        return response;
      });
  };
  const refusal = () => until(() => addItem().then((response) => response.status !== 201 && response));

  function administer(text) {
    const port = readFileSync(join(env.COPPER_DATA_DIR, 'postgres/data/postmaster.pid'), 'utf8').split(
      '\n',
    )[3];
    const { databasePassword } = JSON.parse(readFileSync(join(env.COPPER_DATA_DIR, 'secrets.json'), 'utf8'));
    return query(
      `postgresql://copper:${encodeURIComponent(databasePassword)}@127.0.0.1:${port}/postgres`,
      text,
    );
  }

  async function expectRecovery() {
    rmSync(filler);
    await until(async () => (await addItem()).status === 201);
    expect(await team.list('/sites/manual/roadmap-items')).toHaveLength(acknowledged.size);
    for (const [id, description] of acknowledged)
      expect((await team.read(`/sites/manual/roadmap-items/${id}`)).description).toBe(description);
  }

  beforeAll(async () => {
    server = serve(env);
    const api = clientFor(await server.ready(), undefined, '/api/v1');
    const account = await api.ok('post', '/auth/signup', {
      email: 'disk@example.com',
      password: 'a long password',
    });
    team = api.as(account.token).below(`/teams/${account.team.id}`);
    for (const name of ['manual', 'synced']) await team.ok('post', '/sites', { name });
    endpoint = await startEndpoint(withItems(anItem({ slug: 'before' })));
    await team.ok('put', '/sites/synced/integration', {
      url: endpoint.url,
      authMode: 'none',
      enabled: false,
    });
    await team.ok('post', '/sites/synced/sync');
    await addItem();
    // The write-ahead log gets room that lasts for the first test.
    await administer('SELECT pg_switch_wal()');
    await addItem();
  });

  test('a write that finds no room is refused with the cause, blames no site, and works once there is room', async () => {
    fill();
    expect(await refusal()).toMatchObject({
      status: 503,
      body: { code: 'storage_full' },
      headers: { 'retry-after': '60' },
    });
    endpoint.reply = withItems(
      anItem({ slug: 'after', description: randomBytes(60_000).toString('base64') }),
    );
    expect((await team.post('/sites/synced/sync')).body.code).toBe('storage_full');
    expect(await team.list('/sites/synced/roadmap-items')).toMatchObject([{ slug: 'before' }]);
    expect(await team.list('/sites/synced/sync-runs')).toMatchObject([{ status: 'succeeded' }]);
    const backup = await runCli(['backup', join(disk, 'backup')], env);
    expect(backup).toMatchObject({ code: 2, stderr: expect.stringMatching(/no space left/i) });

    await expectRecovery();
    await team.ok('post', '/sites/synced/sync');
    expect(await team.list('/sites/synced/roadmap-items')).toMatchObject([{ slug: 'after' }]);
  });

  test('Postgres stops when its log finds no room, and comes back whole', async () => {
    fill();
    // Each round moves on to another file of the log, until none is left.
    await until(() =>
      administer("SELECT pg_logical_emit_message(false, '', ''), pg_switch_wal()").then(
        () => false,
        () => true,
      ),
    );
    expect(await refusal()).toMatchObject({
      status: 503,
      body: { code: expect.stringMatching(/^(?:database_unavailable|storage_full)$/) },
    });
    await until(() => /the embedded Postgres is not running[^]*disk .* is full/.test(server.stderr));

    await expectRecovery();
    // A backup reads every row, and Postgres checks each page's checksum.
    expect(await runCli(['backup', join(scratchFolder(), 'backup')], env)).toMatchObject({ code: 0 });
  }, 120_000);
});

(process.platform === 'linux' ? test : test.skip)(
  'a log that cannot be written does not stop the server',
  async () => {
    const logFile = openSync('/dev/full', 'w');
    const server = startProcess(
      'dist/main.js',
      ['serve'],
      { COPPER_DATA_DIR: scratchFolder() },
      { stderr: logFile },
    );
    closeSync(logFile);
    const api = clientFor(await server.ready());
    for (const path of ['/api/v1/none', '/api/v1/other']) await api.get(path).expect(404);
    expect(await server.stop()).toMatchObject({ code: 0 });
  },
);
