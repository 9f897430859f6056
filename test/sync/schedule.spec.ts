import { slugsOf } from '../support/client.js';
import { DAY, HOUR, MINUTE, useCopper } from '../support/copper.js';
import { anItem, answer, itemsNamed, withItems, withModules } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const reply = withItems(anItem());

const minutesToNextSync = async (site) =>
  (Date.parse((await site.read()).nextSyncAt) - copper.clock.now()) / MINUTE;

async function scheduledSite(firstReply = reply, settings = {}) {
  const site = await copper.site(firstReply, { enabled: true, ...settings });
  await site.firstRun();
  return site;
}

test('a new integration syncs by itself, and again within its interval', async () => {
  const site = await scheduledSite();
  expect(await site.firstRun()).toMatchObject({ trigger: 'schedule', status: 'succeeded' });
  expect(await minutesToNextSync(site)).toBeGreaterThan(10);
  expect(await minutesToNextSync(site)).toBeLessThanOrEqual(15);

  await site.nextScheduledRun(withItems(...itemsNamed('new')));
  expect(slugsOf(await site.items())).toEqual(['new']);
  expect(site.endpoint.requests).toHaveLength(2);
});

test('a paused site is not synced, "sync now" leaves it paused, and resuming syncs it', async () => {
  const paused = await scheduledSite();
  const running = await scheduledSite(reply, { intervalMinutes: 60 });
  await paused.ok('patch', '/integration', { enabled: false });
  await running.nextScheduledRun();
  expect(paused.endpoint.requests).toHaveLength(1);

  await paused.sync();
  expect(await paused.read()).toMatchObject({ health: 'paused', nextSyncAt: null });
  await paused.ok('patch', '/integration', { enabled: true });
  await until(() => paused.endpoint.requests.length === 3);
});

test('a shorter interval applies at once', async () => {
  const site = await scheduledSite(reply, { intervalMinutes: 1440 });
  await site.ok('patch', '/integration', { intervalMinutes: 5 });
  expect(await minutesToNextSync(site)).toBeCloseTo(5, 0);
});

test('failures back off to six hours, never stop, and a success ends the back-off', async () => {
  const site = await scheduledSite(answer(500));
  for (const longest of [15, 30, 60, 120, 240, 360, 360]) {
    const share = (await minutesToNextSync(site)) / longest;
    expect(share).toBeGreaterThan(0.7);
    expect(share).toBeLessThanOrEqual(1);
    await site.nextScheduledRun();
  }
  await site.nextScheduledRun(reply);
  expect(await minutesToNextSync(site)).toBeLessThanOrEqual(15);
});

test('failed presses of "Sync now" neither move the schedule nor lengthen its next wait', async () => {
  const site = await scheduledSite();
  const { nextSyncAt } = await site.read();
  for (const broken of [answer(500), answer(500), withModules({ roadmaps: 7 }), answer(404), answer(500)])
    await site.sync(broken);
  expect(await site.read()).toMatchObject({ health: 'failing', consecutiveFailures: 5, nextSyncAt });

  await site.nextScheduledRun();
  expect(await minutesToNextSync(site)).toBeLessThanOrEqual(15);
  await site.sync(answer(429, { 'retry-after': '7200' }));
  await site.sync(answer(429, { 'retry-after': '1' }));
  expect(await minutesToNextSync(site)).toBeCloseTo(120, 0);
});

test('another URL does not inherit the back-off, and is failing until it has synced', async () => {
  const site = await scheduledSite(answer(500));
  for (let runs = 0; runs < 3; runs++) await site.nextScheduledRun();
  await site.ok('patch', '/integration', { url: `${site.endpoint.url}/other` });
  await until(async () => (await site.read()).consecutiveFailures === 5);
  expect(await minutesToNextSync(site)).toBeLessThanOrEqual(15);
});

test.each([
  [429, () => '7200', 120],
  [503, () => new Date(copper.clock.now().getTime() + 3 * HOUR).toUTCString(), 180],
  [429, () => '99999999', 1440],
])('a %d with Retry-After is obeyed, for at most a day', async (status, header, minutes) => {
  const site = await scheduledSite(answer(status, { 'retry-after': header() }));
  expect(await minutesToNextSync(site)).toBeCloseTo(minutes, 0);
});

describe('conditional requests', () => {
  const LAST_MODIFIED = 'Mon, 13 Apr 2026 10:00:00 GMT';
  const tagged = (etag, body = reply) =>
    answer(200, { etag, 'last-modified': LAST_MODIFIED }, JSON.stringify(body));
  const honouring = (etag, body?) => (request, response) =>
    (request.headers['if-none-match'] ? answer(304) : tagged(etag, body))(request, response);
  const lastAsked = ({ endpoint }) => endpoint.requests.at(-1).headers;

  test('a 304 confirms the data, its warnings and its freshness', async () => {
    const site = await scheduledSite(honouring('"a"', withItems(anItem({ status: 'odd' }))));
    const run = await site.nextScheduledRun();

    expect(lastAsked(site)).toMatchObject({ 'if-none-match': '"a"', 'if-modified-since': LAST_MODIFIED });
    expect(run).toMatchObject({
      status: 'succeeded',
      notModified: true,
      changed: false,
      warnings: [{ code: 'status_unknown' }],
    });
    expect((await site.read('/snapshots/latest')).fetchedAt >= run.startedAt).toBe(true);
  });

  test('a 304 does not turn a reply without a readable module into a success', async () => {
    const site = await scheduledSite(honouring('"a"', withModules({ roadmaps: 7 })));
    expect(await site.nextScheduledRun()).toMatchObject({ status: 'failed', notModified: true });
    expect(await site.read()).toMatchObject({ health: 'failing', lastSuccessAt: null });
  });

  test('the newest validators are kept, from a 200 or a 304, and none from a reply that failed', async () => {
    const site = await scheduledSite(tagged('"a"'));
    await site.nextScheduledRun(tagged('"b"'));
    await site.nextScheduledRun(answer(304, { etag: '"c"' }));
    expect(lastAsked(site)['if-none-match']).toBe('"b"');
    await site.nextScheduledRun(answer(200, { etag: '"broken"' }, '{'));
    await site.nextScheduledRun(answer(304));
    expect(lastAsked(site)).toMatchObject({ 'if-none-match': '"c"', 'if-modified-since': LAST_MODIFIED });
  });

  test('"sync now", one sync a day and a change of statusMap ask for the body', async () => {
    const site = await scheduledSite(honouring('"a"'), { intervalMinutes: 900 });
    expect((await site.sync()).notModified).toBe(false);
    const since = copper.clock.now();
    while ((await site.nextScheduledRun()).notModified)
      expect(copper.clock.now() - since).toBeLessThan(DAY + MINUTE);
    expect(copper.clock.now() - since).toBeGreaterThan(DAY - MINUTE);
    expect((await site.nextScheduledRun()).notModified).toBe(true);

    const asked = site.endpoint.requests.length;
    await site.ok('patch', '/integration', { statusMap: { soon: 'proposed' } });
    await until(() => site.endpoint.requests.length > asked);
    expect(lastAsked(site)).not.toHaveProperty('if-none-match');
  });
});

test('health follows the site', async () => {
  const site = await scheduledSite();
  expect(await site.read()).toMatchObject({
    health: 'healthy',
    lastError: null,
    lastSuccessAt: expect.any(String),
  });

  await site.sync(withItems(anItem({ status: 'Done' })));
  expect(await site.read()).toMatchObject({ health: 'healthy', openWarnings: 0 });
  await site.sync(withItems(anItem({ status: 'odd' })));
  const { lastSuccessAt, ...warned } = await site.read();
  expect(warned).toMatchObject({ health: 'warnings', openWarnings: 1 });

  const { error } = await site.sync(answer(404));
  expect(await site.read()).toMatchObject({ health: 'failing', lastSuccessAt, lastError: error });
  await site.nextScheduledRun();
  await site.nextScheduledRun();
  expect((await site.read()).stale).toBe(true);
  await site.sync(reply);
  expect(await site.read()).toMatchObject({ health: 'healthy', stale: false, lastError: error });
});
