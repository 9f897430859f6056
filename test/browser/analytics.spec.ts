import { statSync } from 'node:fs';
import { aMetric, anError, anEvent, issuesOf, newApp } from '../support/analytics.js';
import { click, fill, sees, useBrowser } from '../support/browser.js';
import { DAY, useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { until } from '../support/until.js';

const copper = useCopper();
const HOSTILE = '<img src=x onerror=alert(1)>';
const VISITOR =
  'Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36';
// Copper takes a headless browser for a bot. A page's own user agent does not reach the requests that outlive it.
const open = useBrowser([`--user-agent=${VISITOR}`]);

/** A page on another origin. */
async function openPage(html, userAgent?) {
  const { origin } = await startEndpoint((_, response) =>
    response.writeHead(200, { 'content-type': 'text/html' }).end(html),
  );
  return open(`${origin}/lamps?token=secret`, null, { alsoAsks: copper.url, userAgent });
}

const scriptOf = ({ client }, more = '') =>
  `<script src="${copper.url}/v1/script.js" data-key="${client.token}" ${more}></script>`;
const dashboardOf = ({ team }, path) => open(`${copper.url}/teams/${team.slug}${path}`, team.token);
const eventsOf = (site, count) =>
  until(async () => (await site.list('/events')).length >= count).then(async () =>
    (await site.list('/events')).reverse(),
  );

test('the script is under 5 KB', () =>
  expect(statSync('dist/web/portal/analytics.js').size).toBeLessThan(5_000));

test("an app made in the dashboard takes a page's views, steps, metrics and errors, which the live tail shows as text", async () => {
  const site = await copper.site();
  const dashboard = await dashboardOf(site, '/analytics');
  await click(dashboard, 'Add an app');
  await click(dashboard, 'New app');
  await fill(dashboard, { Name: 'Website' });
  await click(dashboard.getByRole('dialog'), 'Save');
  await click(dashboard, 'New client key');
  const snippet = await dashboard.locator('pre').textContent();
  await click(dashboard, 'Done');
  await click(dashboard, 'Events');
  await click(dashboard, 'Live');
  await sees(dashboard, 'No events match');

  const page = await openPage(snippet);
  page.tolerated.push(/Broken|Rejected/);
  await page.evaluate((hostile) => {
    const { track, step, startOperation, setExperiment, identify } = window.copperAnalytics;
    track(hostile, { count: 2 });
    history.pushState(null, '', '/basket');
    history.replaceState(null, '', '/basket?sort=price');
    setExperiment('layout', 'b');
    step('basket');
    identify('ann');
    step('paid');
    startOperation('checkout').fail('Declined');
    const script = Object.assign(document.createElement('script'), {
      text: "Promise.reject(new Error('Rejected')); throw new TypeError('Broken')",
    });
    document.body.append(script);
  }, HOSTILE);

  const events = await eventsOf(site, 9);
  expect(events).toMatchObject([
    { message: 'sdk:screen_appeared', screenName: '/lamps', environment: 'web' },
    { message: HOSTILE, attributes: { count: '2' } },
    { message: 'sdk:screen_appeared', screenName: '/basket' },
    { step: 'basket', experiments: { layout: 'b' } },
    { step: 'paid' },
    { metric: 'checkout', phase: 'start' },
    { phase: 'fail', level: 'error', durationMs: expect.any(Number), attributes: { error: 'Declined' } },
    {
      message: 'Broken',
      attributes: { _error_type: 'TypeError', _error_stack: expect.stringContaining('Broken') },
    },
    { message: 'Rejected' },
  ]);
  expect(new Set(events.map(({ occurredAt }) => occurredAt)).size).toBe(9);
  await until(async () => (await site.list('/events?userId=ann')).length === 9);
  expect([await page.context().cookies(), await page.evaluate('localStorage.length')]).toEqual([[], 0]);
  expect(JSON.stringify(events)).not.toContain('secret');
  await sees(dashboard, HOSTILE);
});

test('no query, fragment or password of a URL leaves the page, and a stack keeps its positions', async () => {
  const app = await newApp(copper, { platform: 'web' });
  // The frames of a script in the page itself have the page's URL.
  const page = await openPage(`${scriptOf(app, 'data-views="manual"')}<script>
    function fail() {
      Promise.reject('GET /reset?token=secret failed. Really? #1');
      copperAnalytics.startOperation('load').fail(new Error('https://ann:secret@shop.example/a#secret'), { page: location });
      setTimeout(() => { throw new Error('No lamps at ' + location.href) });
    }</script>`);
  page.tolerated.push(/No lamps|reset/);
  const request = page.waitForRequest(/ingest/);
  await page.evaluate('fail()');

  const events = await eventsOf(app.site, 4);
  const url = new URL('/lamps', page.url()).href;
  expect((await request).postData()).not.toContain('secret');
  expect(events).toEqual(
    expect.arrayContaining(
      [
        { message: 'GET /reset failed. Really? #1' },
        { attributes: expect.objectContaining({ error: 'Error: https://shop.example/a', page: url }) },
        {
          message: `No lamps at ${url}`,
          attributes: expect.objectContaining({
            _error_stack: expect.stringMatching(/at http:\S+\/lamps:5:\d+$/),
          }),
        },
      ].map((fields) => expect.objectContaining(fields)),
    ),
  );
});

test('events are sent when the page closes, and its next page continues the session', async () => {
  const app = await newApp(copper, { platform: 'web' });
  // Without timers, only leaving the page can send anything.
  const page = await openPage(`<script>setTimeout = () => 1</script>${scriptOf(app)}`);
  await page.goto(new URL('/next', page.url()).href);
  await page.evaluate("for (let n = 0; n < 60; n++) copperAnalytics.track('Last words')");
  await page.close({ runBeforeUnload: true });
  const events = await eventsOf(app.site, 62);
  expect([events.length, new Set(events.map(({ sessionId, userId }) => sessionId + userId)).size]).toEqual([
    62, 1,
  ]);
});

test('events that could not be sent are sent again, also where storage is blocked', async () => {
  const app = await newApp(copper, { platform: 'web' });
  const blocked =
    "<script>Object.defineProperty(window, 'sessionStorage', { get() { throw new Error('Blocked') } })</script>";
  const page = await openPage(blocked + scriptOf(app, 'data-views="manual"'));
  page.tolerated.push(/ERR_INTERNET_DISCONNECTED/);
  await page.context().setOffline(true);
  await page.evaluate("copperAnalytics.track('Offline'); copperAnalytics.flush()");
  await page.context().setOffline(false);
  expect(await eventsOf(app.site, 1)).toMatchObject([{ message: 'Offline' }]);
});

test('a crawler that runs the script is ignored', async () => {
  const app = await newApp(copper, { platform: 'web' });
  const page = await openPage(scriptOf(app, 'data-views="manual"'), `${VISITOR} (compatible; Googlebot/2.1)`);
  const reply = page.waitForResponse(/ingest/);
  await page.evaluate("copperAnalytics.track('Crawled'); copperAnalytics.flush()");
  expect([(await reply).status(), await app.site.list('/events')]).toEqual([200, []]);
});

test("an issue is resolved and planned, and a shipped item's page compares a metric and a funnel", async () => {
  const app = await newApp(copper);
  const { site } = app;
  const daysAgo = (days) => new Date(Date.now() - days * DAY).toISOString();
  await app.ingest(
    anError(HOSTILE, { app_version: '1.0' }),
    aMetric('complete', 900, { timestamp: daysAgo(8) }),
    aMetric('complete', 300, { timestamp: daysAgo(2) }),
    anEvent({ message: 'step:basket', user_id: 'ann', timestamp: daysAgo(2) }),
  );
  await issuesOf(copper, site);
  const page = await dashboardOf(site, '/analytics/funnels');
  await click(page, 'New funnel');
  await fill(page, { Name: 'Buying', Label: 'Basket', 'Step name': 'basket' });
  await click(page, 'Save');
  await click(page, 'Buying');
  await sees(page, '1 user, 100%');

  await click(page, 'Analytics');
  await click(page, 'Issues');
  await page.getByRole('link', { name: '<img src=x' }).click();
  await click(page, 'Resolve');
  await click(page.getByRole('dialog'), 'Resolve');
  await sees(page, 'Reopen');
  await click(page, 'Add to the roadmap');
  await fill(page, { Title: 'Faster checkout' });
  await page.getByRole('dialog').getByLabel('Status').selectOption('completed');
  await click(page, 'Add the item');
  await click(page, 'On the roadmap');

  for (const label of ['Metric: checkout', 'Funnel: Buying']) {
    await click(page, 'Link');
    await page.getByLabel('Metric or funnel').selectOption({ label });
    await click(page.getByRole('dialog'), 'Link');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  await click(page, 'Set ship date');
  await fill(page, { Day: daysAgo(5).slice(0, 10) });
  await click(page.getByRole('dialog'), 'Set ship date');
  await sees(page.getByRole('row', { name: /Median duration/ }), /^300\sms/);
  expect(await page.getByRole('row', { name: /Median duration/ }).innerText()).toMatch(
    /900\sms\s+of 1 timed\s+300\sms\s+of 1 timed/,
  );
  await sees(page.getByRole('row', { name: /Basket/ }), '1 user');
  await sees(page, 'does not show that this item caused it');

  await click(page, 'checkout');
  await page.getByRole('heading', { name: 'Breakdown' }).waitFor();
  await until(
    async () =>
      (await page.locator('.chart .marker title').allTextContents()).join() ===
      'Faster checkout,Faster checkout',
  );
});
