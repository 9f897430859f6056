import { addApp, anError, anEvent, issuesOf, newApp } from '../support/analytics.js';
import { HOUR, MINUTE, useCopper } from '../support/copper.js';
import { ALL_EVENTS, startReceiver } from '../support/receiver.js';
import { until } from '../support/until.js';

const copper = useCopper();
const at = (ms) => ({ timestamp: new Date(copper.clock.now().getTime() + ms).toISOString() });
const titlesOf = (issues) => issues.map(({ title, events }) => `${events} ${title}`).sort();

test('errors that differ only in their values share an issue, which counts each session and user once', async () => {
  const app = await newApp(copper);
  const request = (url) => ({ custom_attributes: { _http_method: 'GET', _http_url: url, _error_type: url } });
  await app.ingest(
    anError('Order 17 of "Ann" failed', { session_id: 's', user_id: 'ann' }),
    anError('order 2.5 of "Bob" FAILED', { session_id: 's', user_id: 'ann' }),
    anError("Order 3 of 'Cy' failed", { user_id: 'cy' }),
    anError('Order 4 of "Di" failed', { source_module: 'other.js:1' }),
    anError('Order 5 of "Ed" failed', { custom_attributes: { _error_type: 'TypeError' } }),
    anError('No mailbox ann@example.com for 550e8400-e29b-41d4-a716-446655440000'),
    anError('sdk:network_request', request('https://api.example.com/orders/1?a=b')),
    anError('sdk:network_request', request('https://api.example.com/orders/22')),
    anError('sdk:network_request', request('https://api.example.com/users/22')),
    anError('metric:s3-upload:fail'),
    anError('metric:s4-upload:fail'),
    anError('Order 6 of "Dev" failed', { is_dev: true }),
    anEvent({ level: 'warn' }),
  );
  await (await addApp(copper, app.site)).ingest(anError('metric:s3-upload:fail'));
  const issues = await issuesOf(copper, app.site, `appId=${app.id}&limit=3`);
  expect(titlesOf(issues)).toEqual([
    '1 No mailbox <email> for <id>',
    '1 Order <n> of <text> failed',
    '1 Order <n> of <text> failed',
    '1 metric:s3-upload:fail',
    '1 metric:s4-upload:fail',
    '1 sdk:network_request',
    '2 sdk:network_request',
    '3 Order <n> of <text> failed',
  ]);
  const largest = issues.find(({ events }) => events === 3);
  expect(largest).toMatchObject({ sessions: 2, users: 2, status: 'open' });
  expect(await app.site.list(`/events?issueId=${largest.id}`)).toHaveLength(3);
  expect(await app.site.list('/issues?dataMode=development')).toHaveLength(1);
});

test("new errors within five seconds of a session's first share its issue, and existing issues never merge", async () => {
  const app = await newApp(copper);
  await app.ingest(anError('Known', at(-HOUR)));
  await issuesOf(copper, app.site);
  const session = { session_id: 's' };
  await app.ingest(
    anError('Second', { ...session, ...at(-58_000) }),
    anError('First', { ...session, ...at(-60_000) }),
  );
  await issuesOf(copper, app.site);
  await app.ingest(
    anError('Known', { ...session, ...at(-59_000) }),
    anError('Third', { ...session, ...at(-59_000) }),
    anError("Another user's", { ...session, ...at(-59_000), user_id: 'bob' }),
    anError('Later', { ...session, ...at(-30_000) }),
    anError('Second'),
  );
  expect(titlesOf(await issuesOf(copper, app.site))).toEqual([
    "1 Another user's",
    '1 Later',
    '2 Known',
    '4 First',
  ]);
});

test.each([
  ['1.9.0', '1.10.0', 'regressed'],
  ['1.9.0', '1.9', 'resolved'],
  ['1.10.0', '1.9.5', 'resolved'],
  ['1.9.0', undefined, 'resolved'],
  ['2.0.0-beta.2', 'v2.0.0-beta.10', 'regressed'],
  ['2.0.0-beta.2', '2.0.0', 'regressed'],
  ['2.0.0', '2.0.0-rc.1', 'resolved'],
  ['9fceb02', '9fceb02', 'resolved'],
  ['9fceb02', '1a410ef', 'regressed'],
  [undefined, undefined, 'regressed'],
])(
  'an issue that was resolved at version %s, and comes again in %s, is %s',
  async (resolved, again, status) => {
    const app = await newApp(copper);
    await app.ingest(anError('It broke', { app_version: resolved }));
    const [{ id }] = await issuesOf(copper, app.site);
    expect(await app.site.ok('patch', `/issues/${id}`, { status: 'resolved' })).toMatchObject({
      resolvedAtVersion: resolved ?? null,
    });
    await app.ingest(anError('It broke', { app_version: again }));
    expect(await issuesOf(copper, app.site)).toMatchObject([{ id, status, events: 2 }]);
  },
);

test('a snoozed issue opens with a later error and not with a late one, and an ignored one stays so', async () => {
  const app = await newApp(copper);
  await app.ingest(anError('It broke'));
  const [{ id }] = await issuesOf(copper, app.site);
  const statusAfter = async (status, fields) => {
    await app.site.ok('patch', `/issues/${id}`, { status });
    await app.ingest(anError('It broke', fields));
    return (await issuesOf(copper, app.site))[0].status;
  };
  expect([
    await statusAfter('snoozed', at(-HOUR)),
    await statusAfter('snoozed'),
    await statusAfter('ignored'),
  ]).toEqual(['snoozed', 'open', 'ignored']);
});

test('new and regressed issues are mailed and sent to webhooks, but not those of imports and development builds', async () => {
  const app = await newApp(copper);
  const { team } = app.site;
  const receiver = await startReceiver();
  await team.ok('post', '/webhooks', { url: receiver.url, events: ALL_EVENTS });
  await app.import(anError('Old'));
  await app.ingest(
    anError('Debugging', { is_dev: true }),
    anError('It broke\nBcc: x', { app_version: '1.0' }),
  );
  const [{ id }] = await issuesOf(copper, app.site, 'q=broke');
  copper.poll();
  expect(await copper.mailTo(team.login.email)).toMatchObject({
    subject: expect.stringContaining('has a new or regressed error'),
    text: expect.stringContaining('* New: It broke Bcc: x\n'),
  });

  await app.site.ok('patch', `/issues/${id}`, { status: 'resolved' });
  await app.ingest(anError('It broke\nBcc: x', { app_version: '1.1' }));
  await issuesOf(copper, app.site);
  copper.poll();
  expect((await copper.mailTo(team.login.email)).text).toContain('* Regressed: It broke');
  expect(
    (await receiver.received(2)).map(({ type, data }) => [type, data.issue.id, data.issue.newestAppVersion]),
  ).toEqual([
    ['issue.created', id, '1.0'],
    ['issue.regressed', id, '1.1'],
  ]);
});

test('an import that is run again keeps an issue and its status, and one that changes the errors replaces it', async () => {
  const app = await newApp(copper);
  const error = anError('It broke', at(-HOUR));
  await app.import(error);
  const [{ id }] = await issuesOf(copper, app.site);
  await app.site.ok('patch', `/issues/${id}`, { status: 'resolved' });
  await app.import(error);
  expect(await issuesOf(copper, app.site)).toMatchObject([{ id, status: 'resolved', events: 1 }]);
  await app.import({ ...error, message: 'Reworded' });
  expect(titlesOf(await issuesOf(copper, app.site))).toEqual(['1 Reworded']);
});

test('more errors than one job takes are all grouped, and kinds beyond the limit share an issue', async () => {
  const app = await newApp(copper);
  await copper.database.query(
    `INSERT INTO issues (id, team_id, site_id, app_id, is_dev, fingerprints, title, status, burst_key, first_seen_at, last_seen_at, status_changed_at, created_at, updated_at)
     SELECT gen_random_uuid(), $1, $2, $3, true, '{}', '', 'open', 'none', now(), now(), now(), now(), now() FROM generate_series(1, 9999)`,
    [app.site.team.id, app.site.id, app.id],
  );
  await app.import(
    ...Array.from({ length: 700 }, (_, index) => anError(['First', 'Second', 'Third'][Math.min(index, 2)])),
  );
  expect(titlesOf(await issuesOf(copper, app.site))).toEqual([
    '1 First',
    '699 Other errors, beyond the limit on issues',
  ]);
});

test('an issue becomes a private roadmap item, once', async () => {
  const app = await newApp(copper);
  await app.ingest(anError('It broke', { source_module: '[a](https://example.com)' }));
  const [{ id }] = await issuesOf(copper, app.site);
  const key = await app.site.team.addKey({ scopes: ['analytics:write'] });
  await app.site.as(key.token).post(`/issues/${id}/promote`).expect(403);
  const item = await app.site.ok('post', `/issues/${id}/promote`);
  expect(item).toMatchObject({
    title: 'Fix: It broke',
    status: 'proposed',
    private: true,
    description: '- \\[a\\](https://example.com)',
  });
  expect(await app.site.list(`/issues?itemId=${item.id}`)).toMatchObject([{ id }]);
  await app.site.post(`/issues/${id}/promote`).expect(409);
});

describe('with rate limits', () => {
  const limited = useCopper({ COPPER_RATE_LIMITS: 'on' });

  test('a fifth alert in an hour waits', async () => {
    const app = await newApp(limited);
    const waiting = () => limited.database.query('SELECT alert_at FROM issues WHERE alert_at IS NOT NULL');
    for (const word of ['a', 'b', 'c', 'd', 'e']) {
      await app.ingest(anError(word));
      await issuesOf(limited, app.site);
      await until(
        async () => (
          limited.poll(),
          (await waiting()).every(({ alert_at }) => alert_at > Date.now() + 50 * MINUTE)
        ),
      );
    }
    expect(await waiting()).toHaveLength(1);
  });
});
