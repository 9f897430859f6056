// Retention, partitions, erasure, export and backup.
import { join } from 'node:path';
import pg from 'pg';
import {
  addApp,
  aMetric,
  anError,
  anEvent,
  issuesOf,
  newApp,
  QUESTIONS,
  rollUp,
} from '../support/analytics.js';
import { Copper, DAY, HOUR, useCopper } from '../support/copper.js';
import { createDatabase } from '../support/postgres.js';
import { scratchFolder } from '../support/processes.js';
import { startReceiver } from '../support/receiver.js';
import { until } from '../support/until.js';

const copper = useCopper({ COPPER_ANALYTICS_QUERY_SECONDS: '3' });
const ago = (ms) => ({ timestamp: new Date(copper.clock.now().getTime() - ms).toISOString() });
const countOf = async (site) => (await site.read('/metrics/checkout/report?since=2020-01-01')).totalCount;
const partitions = async () =>
  (
    await copper.database.query("SELECT tablename FROM pg_tables WHERE tablename LIKE 'analytics_events_2%'")
  ).map(({ tablename }) => tablename);
const tablesHolding = async (text) =>
  Object.entries(await copper.dump()).flatMap(([name, rows]) => (rows?.includes(text) ? [name] : []));

/** Leaves one of everything that an app can store about a user. */
async function addTraces(app, user_id, mark) {
  const bytes = Buffer.from('Log');
  const failure = aMetric('fail', 5, { user_id, ...ago(2 * DAY), custom_attributes: { error: mark } });
  await app.ingest(failure, anError(`Broken for ${mark}`, { user_id }));
  await app.client.ok('post', '/identity/properties', { user_id, properties: { mark } });
  await app.client.ok('post', '/feedback', { user_id, message: mark });
  await app.client.ok('post', '/questionnaires/survey/responses', {
    user_id,
    answers: { score: 1, why: mark },
  });
  await app
    .upload((await app.reserve(bytes, { user_id, original_filename: mark }).expect(201)).body, bytes)
    .expect(200);
}

async function appWithSurvey() {
  const app = await newApp(copper);
  await app.site.ok('post', '/questionnaires', { slug: 'survey', name: 'Survey', questions: QUESTIONS });
  return app;
}

test("a person's export has what apps stored under their id, and their erasure leaves none of it", async () => {
  const app = await appWithSurvey();
  const { site } = app;
  await site.team.ok('post', '/webhooks', { url: (await startReceiver()).url, events: ['feedback.created'] });
  await addTraces(app, 'owl_anon_secretive', 'privatemark');
  await app.claim('owl_anon_secretive', 'secretive');
  await addTraces(app, 'other', 'othermark');
  await issuesOf(copper, site);
  await rollUp(copper);
  await until(
    async () => (
      copper.poll(),
      !(await copper.database.query('SELECT FROM issues WHERE alert_at IS NOT NULL')).length
    ),
  );
  const { id } = await site.ok('post', '/people', { externalId: 'secretive' });

  const { events, appRecords } = await site.read(`/people/${id}/export`);
  expect([events.length, appRecords.map(({ type }) => type)]).toEqual([
    2,
    ['user', 'user', 'attachment', 'response', 'feedback'],
  ]);
  const exported = await site.team.read('/export');
  expect([exported.events.length, exported.appUsers.length, exported.questionnaireResponses.length]).toEqual([
    4, 3, 2,
  ]);
  expect(await tablesHolding('privatemark')).toEqual(
    expect.arrayContaining(['metric_rollups', 'uploads', 'issues', 'webhook_deliveries']),
  );

  await site.ok('delete', `/people/${id}`);
  expect(await countOf(site)).toBe(1);
  await rollUp(copper);
  await until(async () => (await copper.dump()).outgoing_mails === null);
  expect([await tablesHolding('privatemark'), await tablesHolding('secretive')]).toEqual([[], []]);
  expect(await site.list('/events')).toHaveLength(2);
});

test('an erased app user who comes back is listed again', async () => {
  const app = await newApp(copper);
  await app.ingest(anEvent({ user_id: 'ann' }));
  await app.site.ok('delete', `/app-users/${(await app.site.list('/app-users'))[0].id}`);
  expect([await app.site.list('/app-users'), await app.site.list('/events')]).toEqual([[], []]);
  await app.ingest(anEvent({ user_id: 'ann' }));
  expect(await app.site.list('/app-users')).toMatchObject([{ userId: 'ann' }]);
});

test("a deleted app's events leave the figures, and a deleted site leaves nothing", async () => {
  const app = await newApp(copper);
  const second = await addApp(copper, app.site);
  await app.ingest(aMetric('complete', 1, ago(2 * DAY)));
  await second.ingest(aMetric('complete', 1, { ...ago(2 * DAY), user_id: 'ann' }), anError('It broke'));
  await rollUp(copper);
  await app.site.ok('delete', `/apps/${second.id}`);
  expect([
    await countOf(app.site),
    await app.site.list('/app-users'),
    await issuesOf(copper, app.site),
  ]).toEqual([1, [], []]);
  await second.client.post('/ingest', { events: [anEvent()] }).expect(401);
  await app.site.ok('delete');
  expect(await tablesHolding(app.site.id)).toEqual(['audit_entries']);
});

test('a backup restores the partitions with their events, and the rollups', async () => {
  const app = await newApp(copper);
  await app.import(
    ...['2019-05-01', '2025-02-01', '2025-07-31T23:59:59.999Z'].map((timestamp) =>
      aMetric('complete', 1, { timestamp }),
    ),
  );
  await rollUp(copper);
  const [{ writeBackup }, { restoreBackup }, { readEnvironment }] = await Promise.all(
    ['backup/write-backup', 'backup/restore-backup', 'platform/config/environment'].map(importBuilt),
  );
  const file = join(scratchFolder(), 'backup.gz');
  const restored = Object.assign(new Copper(copper.variables), {
    database: await createDatabase(''),
    clock: copper.clock,
  });
  const settingsFor = ({ database }) => readEnvironment({ ...copper.variables, DATABASE_URL: database.url });
  await writeBackup(settingsFor(copper), file);
  await restoreBackup(settingsFor(restored), file);
  await restored.start();
  try {
    const site = restored.api.as(app.site.token).below(app.site.path);
    expect(await site.list('/events')).toEqual(await app.site.list('/events'));
    expect((await site.read('/metrics/checkout/report?since=2019-01-01')).totalCount).toBe(3);
    await site.ok('delete');
    expect(await restored.database.query('SELECT FROM analytics_events WHERE app_id = $1', [app.id])).toEqual(
      [],
    );
  } finally {
    await restored.stop();
    await restored.database.drop();
  }
});

test("a team's stuck queries end with a clear error, and leave a turn for another team", async () => {
  const app = await newApp(copper);
  const other = await newApp(copper);
  const blocker = new pg.Client({ connectionString: copper.database.url });
  await blocker.connect();
  await blocker.query('BEGIN; LOCK metric_rollups, app_users');
  const stuck = Promise.all(Array.from({ length: 12 }, () => app.site.get('/metrics/checkout/report')));
  const waiting = async () =>
    (
      await copper.database.query(
        "SELECT FROM pg_locks WHERE NOT granted AND relation = 'metric_rollups'::regclass",
      )
    ).length;
  await until(async () => (await waiting()) >= 2);
  await other.site.read('/events');
  expect(await waiting()).toBe(2);
  const stuckInPrisma = other.site.get('/app-users').expect(422).then();
  const codes = (await stuck).map(({ body }) => body.code);
  await stuckInPrisma.finally(() => blocker.end());
  expect(new Set(codes)).toEqual(new Set(['query_too_slow', 'rate_limited']));
});

test('events are kept for their period from their arrival, and then go with what only they refer to', async () => {
  const app = await appWithSurvey();
  const site = app.site.as(app.reader.token);
  await app.site
    .put('/analytics', { eventRetentionDays: 400 })
    .expect(400, /metricRetentionDays must be at least/);
  await app.site.ok('put', '/analytics', { eventRetentionDays: 10, metricRetentionDays: 20 });
  const old = { timestamp: '2025-04-15T10:00:00Z' };
  await app.import(
    anError('It broke', { ...old, user_id: 'passing' }),
    aMetric('complete', 1, old),
    anEvent({ ...old, message: 'step:paid', user_id: 'known' }),
  );
  await app.client.ok('post', '/identity/properties', { user_id: 'known', properties: { plan: 'trade' } });
  await app.upload((await app.reserve(Buffer.from('Log'))).body, Buffer.from('Log')).expect(200);
  await app.claim('owl_anon_passing', 'passing');
  const untouched = await newApp(copper);
  await untouched.ingest(anEvent());
  await issuesOf(copper, site);

  async function keptAfter(ms) {
    copper.clock.advance(ms);
    await rollUp(copper);
    await copper.runCleanup();
    const lists = await Promise.all(
      ['events', 'issues', 'event-attachments', 'app-users'].map((list) => site.list(`/${list}`)),
    );
    return [
      ...lists.map(({ length }) => length),
      await countOf(site),
      (await partitions()).includes('analytics_events_2025_04'),
    ];
  }
  expect(await keptAfter(10 * DAY - HOUR)).toEqual([3, 1, 1, 2, 1, true]);
  expect(await keptAfter(2 * HOUR)).toEqual([2, 0, 0, 1, 1, true]);
  expect((await keptAfter(10 * DAY)).slice(0, -1)).toEqual([0, 0, 0, 1, 0]);
  // A partition that is in use is left for the next cleanup.
  await until(async () => (await keptAfter(0)).at(-1) === false);
  expect(await tablesHolding('passing')).toEqual([]);
  expect((await untouched.reader.read('/events')).events).toHaveLength(1);
  expect(await app.import(anEvent(old))).toMatchObject({ accepted: 1 });
});
