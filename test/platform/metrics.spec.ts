import { MINUTE, useCopper } from '../support/copper.js';
import { tableRows } from '../support/docs.js';
import { heldReplies } from '../support/endpoint.js';
import { anItem, answer, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const TOKEN = 'the-token-for-metrics';
const copper = useCopper({ COPPER_METRICS_TOKEN: TOKEN });

async function scrape() {
  const { text } = await copper.api
    .as(TOKEN)
    .get('/metrics')
    .expect(200)
    .expect('content-type', /^text\/plain.*version=0\.0\.4/);
  return Object.fromEntries(
    [...text.matchAll(/^(\w.*) (\S+)$/gm)].map(([, series, value]) => [series, Number(value)]),
  );
}

test('syncs are counted by outcome and requests by route, and no series names a team or a site', async () => {
  const site = await copper.site(withItems(anItem()));
  for (const reply of [null, null, null, answer(404)]) await site.sync(reply);
  await copper.api.get(`/${site.id}`).expect(404);

  const metrics = await scrape();
  expect(metrics).toMatchObject({
    'copper_sync_runs_total{trigger="manual",status="succeeded",changed="true"}': 1,
    'copper_sync_runs_total{trigger="manual",status="succeeded",changed="false"}': 2,
    'copper_sync_failures_total{code="not_found"}': 1,
    copper_sync_duration_seconds_count: 4,
    'copper_http_request_duration_seconds_count{method="POST",route="/api/v1/teams/:team/sites/:site/sync",status="200"}': 4,
    copper_database_up: 1,
    process_resident_memory_bytes: expect.any(Number),
  });
  expect(Object.keys(metrics).join()).not.toMatch(new RegExp(`${site.id}|${site.team.id}`));
});

test('the lag is that of the most overdue site, until its sync ends', async () => {
  const held = heldReplies();
  const site = await copper.site(held, { enabled: true });
  await until(() => held.waiting.length === 1);
  await copper.database.query('UPDATE integrations SET next_sync_at = $1 WHERE enabled', [
    new Date(Date.now() - 10 * MINUTE),
  ]);
  const late = await scrape();
  expect([late.copper_syncs_due, Math.floor(late.copper_sync_lag_seconds / 60)]).toEqual([1, 10]);

  held.waiting[0](withItems());
  await site.firstRun();
  expect(await scrape()).toMatchObject({ copper_sync_lag_seconds: 0 });
});

test('an api process shows the work that waits for a worker', async () => {
  await copper.restart({ COPPER_ROLE: 'api' });
  const site = await copper.site(withItems(anItem()));
  await site.team.ok('post', '/webhooks', { url: site.endpoint.url });
  await site.team.ok('post', '/invitations', { email: 'new@example.com' });
  await site.sync();
  expect(await scrape()).toMatchObject({
    'copper_jobs_waiting{kind="mail"}': 1,
    'copper_jobs_waiting{kind="sync"}': 0,
    copper_mails_pending: 1,
    copper_webhook_deliveries_pending: 2,
  });
});

test('docs/guides/monitoring.md lists every metric, and no other', async () => {
  const { registry } = await copper.service('platform/metrics/metrics.service', 'MetricsService');
  const names = registry
    .getMetricsAsArray()
    .flatMap(({ name }) => (name.startsWith('copper_') ? [name] : []));
  const listed = ['Gauge', 'Metric'].flatMap((heading) => tableRows('docs/guides/monitoring.md', heading));
  expect(listed.map(([name]) => name).sort()).toEqual(names.sort());
});

test('only the token opens them, and without the setting nothing does', async () => {
  const team = await copper.signUp();
  for (const token of [undefined, team.token, `${TOKEN}x`])
    await copper.api.as(token).get('/metrics').expect(401);
  await copper.restart({ COPPER_METRICS_TOKEN: '' });
  for (const token of [undefined, TOKEN]) await copper.api.as(token).get('/metrics').expect(404);
});
