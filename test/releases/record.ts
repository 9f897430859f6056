// Records this version's data for releases.spec.ts: npm test -- --testMatch '**/record.ts'
import { mkdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { gunzipSync } from 'node:zlib';
import { addApp, aMetric, anError, rollUp } from '../support/analytics.js';
import { DAY, MINUTE, newAddress, useCopper } from '../support/copper.js';
import { scratchFolder } from '../support/processes.js';
import { anItem, answer, withModules } from '../support/replies.js';
import { ROUTES } from '../support/routes.js';
import { until } from '../support/until.js';
import { createTenant, pathFor } from '../support/tenant.js';

const copper = useCopper({ COPPER_RATE_LIMITS: 'on', COPPER_PUBLIC_URL: 'https://copper.example' });

/** Leaves out the fields that follow the clock, such as the end of a report's period. */
function withoutDifferences(first, second) {
  const isObject = (value) => typeof value === 'object' && value !== null;
  if (!isObject(first) || !isObject(second)) return first === second ? first : undefined;
  if (Array.isArray(first)) return first.map((entry, index) => withoutDifferences(entry, second[index]));
  return Object.fromEntries(
    Object.entries(first).map(([name, value]) => [name, withoutDifferences(value, second[name])]),
  );
}

test('a team with a row in every table', async () => {
  const tenant = await createTenant(copper);
  const { team, site, key, webhook, visitor, endpointToken } = tenant;
  const roadmaps = [anItem({ slug: 'synced', status: 'odd', description: 'Größer 🦊\n\n- [x] Done' })];
  await site.sync(answer(500));
  await site.sync(withModules({ roadmaps }));
  const app = await addApp(copper, site, { name: 'Imported' });
  const timestamps = [new Date('2024-06-01'), new Date(Date.now() - DAY)].map((time) => time.toISOString());
  await app.import(...timestamps.map((timestamp) => aMetric('complete', 5, { timestamp })));
  await rollUp(copper);
  // A later test starts its clock at the time in the backup, which is the real one.
  copper.clock.advance(-copper.clock.offset);
  await team.post('/sites', { name: 'Second' }).set('idempotency-key', 'second').expect(201);
  await until(async () => (await copper.dump()).outgoing_mails === null);
  await copper.restart({ COPPER_ROLE: 'api' });
  const waitingMailTo = newAddress();
  await copper.api.ok('post', '/api/v1/auth/send-code', { email: waitingMailTo });
  await app.ingest(anError('Not yet grouped'));
  const emptyTables = Object.entries(await copper.dump()).flatMap(([name, rows]) => (rows ? [] : [name]));
  // That table has rows only during an upgrade.
  expect(emptyTables).toEqual(['site_upgrades']);

  // First, because an export adds an entry to the audit log.
  const exported = (await team.get('/export').buffer().expect(200)).body;
  // Exports add to the audit log, and the list of sessions changes with each sign-in.
  const routes = ROUTES.filter(
    ({ method, path }) => method === 'get' && !/(?:\/stream|export|\/account\/sessions)$/.test(path),
  );
  async function readAll() {
    const bodies = {};
    for (const path of routes.map((route) => pathFor(route, tenant)))
      bodies[path] = (
        await copper.api.as(team.token).get(path).set('x-pulse-user-id', visitor.id).expect(200)
      ).body;
    return bodies;
  }
  const now = await readAll();
  copper.clock.advance(4 * MINUTE);
  const replies = withoutDifferences(now, await readAll());
  const search = `${site.path}/roadmap-items?q=GR%C3%96SSER`;
  replies[search] = await copper.api.as(team.token).read(search);
  expect(replies[search].data).toHaveLength(1);

  const [{ writeBackup }, { VERSION }] = await Promise.all(
    ['backup/write-backup', 'platform/package-info'].map(importBuilt),
  );
  const file = join(scratchFolder(), 'backup');
  const folder = `test/releases/${VERSION}`;
  await writeBackup((await copper.service('platform/config/settings', 'Settings')).env, file);

  mkdirSync(folder, { recursive: true });
  // The flag refuses to overwrite, because a release's record must never change.
  writeFileSync(`${folder}/backup.txt`, gunzipSync(readFileSync(file)), { flag: 'wx' });
  writeFileSync(`${folder}/export.json`, `${JSON.stringify(exported, null, 2)}\n`);
  const known = {
    login: team.login,
    visitorId: visitor.id,
    sitePath: site.path,
    apiKey: key.key,
    endpointToken,
  };
  const secrets = {
    webhookSecret: webhook.secret,
    webhookPath: `${team.path}/webhooks/${webhook.id}`,
    webhookUrl: tenant.webhookUrl,
  };
  writeFileSync(
    `${folder}/expected.json`,
    `${JSON.stringify({ ...known, ...secrets, waitingMailTo, replies }, null, 2)}\n`,
  );
});
