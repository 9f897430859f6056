import { aMetric, newApp } from '../support/analytics.js';
import { DAY, MINUTE } from '../support/copper.js';
import { ProcessCluster } from '../support/process-cluster.js';
import { until } from '../support/until.js';

const cluster = new ProcessCluster();

beforeAll(() => cluster.start());

test('no acknowledged event is lost when Postgres crashes, and batches that are sent again are counted once', async () => {
  const app = await newApp(cluster);
  const timestamp = new Date(Date.now() - 2 * DAY).toISOString();
  const batches = [];
  const acknowledged = [];
  let hasCrashed = false;
  const sending = Array.from({ length: 4 }, async () => {
    while (!hasCrashed) {
      const events = Array.from({ length: 20 }, () => aMetric('complete', 5, { timestamp }));
      batches.push(events);
      if ((await app.client.post('/ingest', { events })).status !== 200) return;
      acknowledged.push(...events.map(({ client_event_id }) => client_event_id));
    }
  });
  await until(() => acknowledged.length > 500);
  await cluster.whilePostgresIsDown('immediate', async () => {
    hasCrashed = true;
    await Promise.all(sending);
    await app.client.post('/ingest', { events: batches[0] }).expect(503);
  });
  expect(await cluster.count('analytics_events WHERE client_event_id = ANY($1)', [acknowledged])).toBe(
    acknowledged.length,
  );

  for (const events of batches) await app.ingest(...events);
  expect((await app.site.read('/metrics/checkout/report?since=3d')).totalCount).toBe(20 * batches.length);
});

test('a rollup whose worker is killed is finished by another, and the figures are right meanwhile', async () => {
  const app = await newApp(cluster);
  await app.ingest(
    ...[1, 2, 3].map((days) =>
      aMetric('complete', 5, { timestamp: new Date(Date.now() - days * DAY).toISOString() }),
    ),
  );
  const count = async () => (await app.site.read('/metrics/checkout/report?since=5d')).totalCount;
  await cluster.whileBlocking('metric_rollups', async (untilBlocked) => {
    cluster.clock.advance(MINUTE);
    await untilBlocked();
    await Promise.all([cluster.killWorker(0), cluster.killWorker(1)]);
  });
  expect(await count()).toBe(3);

  cluster.clock.advance(6 * MINUTE);
  await cluster.replaceKilledWorkers();
  await until(async () => (await cluster.count('stale_metric_days')) === 0);
  expect(await count()).toBe(3);
});
