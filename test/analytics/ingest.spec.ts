import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import fc from 'fast-check';
import { addApp, aMetric, anEvent, newApp } from '../support/analytics.js';
import { DAY, MINUTE, useCopper } from '../support/copper.js';

const copper = useCopper();
const ago = (ms) => new Date(copper.clock.now().getTime() - ms).toISOString();
const eventsOf = (app) => app.site.list('/events?dataMode=all&limit=200');

function send({ token }, body, headers = {}, path = 'ingest') {
  return fetch(`${copper.url}/v1/${path}`, {
    method: 'POST',
    headers: { authorization: `Bearer ${token}`, 'content-type': 'application/json', ...headers },
    body,
  });
}

test("an event comes back with every field that Swift's SDK sends, under the same names", async () => {
  const app = await newApp(copper, { platform: 'apple', bundleId: 'com.example.shop' });
  const sent = anEvent({
    user_id: 'Zoë "1" \\ {a,b}',
    source_module: 'Basket.swift:12',
    screen_name: 'NULL',
    custom_attributes: { _file: 'Basket.swift', quote: '"\\', empty: '' },
    experiments: { checkout: 'b' },
    environment: 'watchos',
    os_version: '11.1',
    app_version: '1.2.0',
    build_number: '42',
    device_model: 'Watch7,1',
    locale: 'de_DE',
    sdk_name: 'owlmetry-swift',
    sdk_version: '0.9.0',
    preferred_language: 'de',
    supported_languages: ['de', 'en'],
    is_dev: false,
    timestamp: ago(MINUTE),
  });
  const upperCase = {
    session_id: sent.session_id.toUpperCase(),
    client_event_id: sent.client_event_id.toUpperCase(),
  };
  const body = gzipSync(
    JSON.stringify({ bundle_id: 'com.example.shop', events: [{ ...sent, ...upperCase }, anEvent()] }),
  );
  expect(await (await send(app.client, body, { 'content-encoding': 'gzip' })).json()).toEqual({
    accepted: 2,
    rejected: 0,
  });
  expect((await app.reader.read(`/events?session_id=${upperCase.session_id}`)).events).toMatchObject([sent]);
});

test("the URLs in a web app's events lose their secrets, whichever SDK sends them", async () => {
  const sent = anEvent({
    level: 'error',
    message: 'GET /reset?token=secret failed',
    screen_name: '/reset#secret',
    source_module: 'https://shop.example/app.js?key=secret:12',
    custom_attributes: {
      _error_stack: 'at pay (https://shop.example/reset?token=secret:12:34)',
      request: { url: '/a?token=secret', status: 500 },
      cutInThePassword: `${'x'.repeat(180)} https://ann:secret${'x'.repeat(50)}@a.example`,
    },
  });
  const web = await newApp(copper, { platform: 'web' });
  const backend = await newApp(copper, { platform: 'backend' });
  await web.ingest(sent);
  await backend.ingest(sent);

  expect(await eventsOf(web)).toMatchObject([
    {
      message: 'GET /reset failed',
      screenName: '/reset',
      sourceModule: 'https://shop.example/app.js:12',
      attributes: {
        _error_stack: 'at pay (https://shop.example/reset:12:34)',
        request: '{"url":"/a","status":500}',
        cutInThePassword: `${'x'.repeat(180)} https://a.example`,
      },
    },
  ]);
  expect(await eventsOf(backend)).toMatchObject([{ message: sent.message }]);
});

test('odd values are repaired, and cost no other event', async () => {
  const app = await newApp(copper);
  const stack = 'at f()\n'.repeat(3_000);
  const many = Object.fromEntries(Array.from({ length: 300 }, (_, index) => [`a${index}`, 'x']));
  const cases = [
    [{ message: 'a\0b' }, { message: 'ab' }],
    [{ custom_attributes: { 'k\0': 'half \ud83d' } }, { attributes: { k: 'half \ufffd' } }],
    [
      { custom_attributes: { long: '🦊'.repeat(300), _error_stack: stack } },
      { attributes: { long: '🦊'.repeat(200), _error_stack: stack.slice(0, 16_000) } },
    ],
    [
      { custom_attributes: { n: 1, b: true, o: { a: [1] }, none: null } },
      { attributes: { n: '1', b: 'true', o: '{"a":[1]}' } },
    ],
    [
      { message: 'm'.repeat(5_000), app_version: '9'.repeat(500) },
      { message: 'm'.repeat(2_000), appVersion: '9'.repeat(100) },
    ],
    [
      { source_module: `/${'d/'.repeat(400)}server.js:7` },
      { sourceModule: expect.stringMatching(/^.{489}server\.js:7$/) },
    ],
    [
      { session_id: 'request-7', user_id: 42, client_event_id: 'not a uuid' },
      { sessionId: 'request-7', userId: '42' },
    ],
    [
      { message: ' metric: Photo  Export! :complete ', custom_attributes: { duration_ms: '0' } },
      { metric: 'photo-export', durationMs: 0 },
    ],
    [
      { message: 'metric:a--b:fail', custom_attributes: { ...many, duration_ms: '12.5' } },
      { metric: 'a--b', durationMs: 12.5 },
    ],
    [
      { message: 'metric:load:record', custom_attributes: { duration_ms: '1,250' } },
      { metric: 'load', durationMs: null },
    ],
    [{ message: 'metric:!!:start' }, { metric: null, phase: null }],
    [{ message: 'track:Sign Up' }, { step: 'Sign Up' }],
    [{ is_dev: 'true' }, { isDev: true }],
  ];
  expect(await app.ingest(...cases.map(([sent]) => anEvent(sent)))).toEqual({
    accepted: cases.length,
    rejected: 0,
  });
  expect((await eventsOf(app)).reverse()).toMatchObject(cases.map(([, stored]) => stored));
});

test('an event that cannot be read is refused by itself, with the cause', async () => {
  const app = await newApp(copper);
  const refused = [
    [null, 'must be an object'],
    [anEvent({ message: '' }), 'message is required'],
    [anEvent({ level: 'loud' }), 'level must be one of info, debug, warn, error'],
    [anEvent({ session_id: null }), 'session_id is required'],
    [anEvent({ user_id: 'u'.repeat(256) }), 'user_id must be text of at most 255'],
    [anEvent({ user_id: 2 ** 60 }), 'user_id must be sent as text'],
    [anEvent({ environment: 'ios' }), 'environment must be one of backend'],
    [anEvent({ is_dev: 'maybe' }), 'is_dev must be true or false'],
    [anEvent({ custom_attributes: 'a=b' }), 'custom_attributes must be an object'],
    [anEvent({ timestamp: '2026-02-30T10:00:00.000Z' }), 'timestamp must be in ISO 8601'],
    [anEvent({ timestamp: '03/04/2026' }), 'timestamp must be in ISO 8601'],
    [anEvent({ timestamp: ago(-6 * MINUTE) }), 'timestamp must be at most 5 minutes in the future'],
    [anEvent({ timestamp: ago(31 * DAY) }), 'timestamp must be at most 30 days in the past'],
  ];
  expect(await app.ingest(...refused.map(([event]) => event), anEvent())).toEqual({
    accepted: 1,
    rejected: refused.length,
    errors: refused.map(([, cause], index) => ({
      index,
      message: expect.stringContaining(`events[${index}]: ${cause}`),
    })),
  });
});

test('whatever JSON its fields hold, an event is stored or refused, and its neighbour is stored', async () => {
  const app = await newApp(copper);
  const fields =
    'message session_id client_event_id user_id source_module screen_name custom_attributes experiments app_version locale supported_languages is_dev timestamp';
  const text = fc.string({
    unit: fc.constantFrom('a', '"', '\\', '\0', '\ud83d', '{', ',', ' ', 'NULL', '__proto__'),
  });
  const value = fc.oneof(fc.jsonValue({ maxDepth: 2 }), text, fc.dictionary(text, text), fc.array(text));
  let accepted = 0;
  await fc.assert(
    fc.asyncProperty(
      fc.array(fc.tuple(fc.constantFrom(...fields.split(' ')), value), { minLength: 40, maxLength: 60 }),
      async (odd) => {
        const reply = await app.ingest(
          ...odd.map(([name, each]) => anEvent({ [name]: each })),
          anEvent({ message: 'plain' }),
        );
        expect(reply.errors?.map(({ index }) => index) ?? []).not.toContain(odd.length);
        accepted += reply.accepted;
      },
    ),
    { seed: 1, numRuns: 15 },
  );
  const stored = await eventsOf(app);
  expect([stored.length, stored.filter(({ message }) => message === 'plain').length]).toEqual([accepted, 15]);
});

test('bytes that are not UTF-8, and nesting of any depth, cost no event', async () => {
  const app = await newApp(copper);
  const deep = `${'['.repeat(40_000)}${']'.repeat(40_000)}`;
  const json = JSON.stringify({
    events: [anEvent({ message: 'café' }), anEvent({ custom_attributes: { a: 'DEEP' } })],
  });
  expect(
    await (await send(app.client, Buffer.from(json.replace('"DEEP"', deep), 'latin1'))).json(),
  ).toMatchObject({ accepted: 2 });
});

test('an import that is not UTF-8 is refused, since it can be converted and run again', async () => {
  const body = Buffer.from(JSON.stringify({ events: [anEvent({ message: 'café' })] }), 'latin1');
  const reply = await send((await newApp(copper)).importer, body, {}, 'import');
  expect([reply.status, await reply.json()]).toEqual([400, { error: 'The body must be UTF-8' }]);
});

test('a batch that cannot be read is refused with the cause', async () => {
  const app = await newApp(copper, { platform: 'apple', bundleId: 'com.example.shop' });
  const batch = (count, fields = {}) =>
    JSON.stringify({
      bundle_id: 'com.example.shop',
      events: Array.from({ length: count }, () => anEvent()),
      ...fields,
    });
  const gzip = { 'content-encoding': 'gzip' };
  for (const [body, headers, status, cause] of [
    [batch(0), {}, 400, 'at least one event'],
    ['', {}, 400, 'not valid JSON'],
    [batch(101), {}, 400, 'at most 100 events'],
    [batch(1, { bundle_id: undefined }), {}, 400, 'bundle_id is required'],
    [batch(1, { bundle_id: 'com.example.other' }), {}, 403, 'bundle_id does not match'],
    [batch(1), gzip, 400, 'Content-Encoding'],
    [gzipSync(batch(1, { padding: ' '.repeat(2 ** 20) })), gzip, 413, '1,024 KiB'],
  ]) {
    const reply = await send(app.client, body, headers);
    expect([reply.status, await reply.json()]).toEqual([status, { error: expect.stringContaining(cause) }]);
  }
  expect(await eventsOf(app)).toEqual([]);
});

describe('a duplicate is stored once', () => {
  test('in upper case, in one batch, without a timestamp, and months later', async () => {
    const app = await newApp(copper);
    const untimed = anEvent();
    const old = anEvent({ timestamp: ago(29 * DAY) });
    const numbered = anEvent({ client_event_id: 17 });
    const upperCase = {
      ...untimed,
      client_event_id: untimed.client_event_id.toUpperCase(),
      message: 'second',
    };
    expect(await app.ingest(untimed, upperCase, old, numbered)).toEqual({ accepted: 3, rejected: 0 });
    expect(await app.ingest(upperCase, old, { ...numbered, client_event_id: '17' })).toEqual({
      accepted: 0,
      rejected: 0,
    });
    copper.clock.offset += 70 * DAY;
    expect(await app.ingest(untimed).finally(() => (copper.clock.offset -= 70 * DAY))).toMatchObject({
      accepted: 0,
    });
    expect((await eventsOf(app)).map(({ message }) => message)).toEqual(['opened', 'opened', 'opened']);
  });

  test('from concurrent requests to two servers, with two keys, that also make its partition', async () => {
    const app = await newApp(copper);
    const replica = await copper.replica();
    const { key } = await app.site.ok('post', `/apps/${app.id}/keys`, { type: 'client' });
    const events = Array.from({ length: 50 }, () => anEvent());
    copper.clock.offset += 400 * DAY;
    const replies = await Promise.all(
      [copper, replica].flatMap((server) =>
        [key, app.client.token, key, key].map((token, index) =>
          server.api.as(token).ok('post', '/v1/ingest', { events: index % 2 ? events : events.toReversed() }),
        ),
      ),
    ).finally(() => ((copper.clock.offset -= 400 * DAY), replica.stop()));
    expect(replies.reduce((sum, { accepted }) => sum + accepted, 0)).toBe(50);
    expect(
      await copper.database.query('SELECT count(*)::integer FROM analytics_events WHERE app_id = $1', [
        app.id,
      ]),
    ).toEqual([{ count: 50 }]);
  });

  test('but two apps may use one id, and events without an id are never duplicates', async () => {
    const app = await newApp(copper);
    const event = anEvent();
    const nameless = anEvent({ client_event_id: undefined });
    expect(await app.ingest(event, nameless, nameless)).toMatchObject({ accepted: 3 });
    expect(await (await addApp(copper, app.site)).ingest(event)).toMatchObject({ accepted: 1 });
  });
});

test('an import takes any past date, and replaces an event even in another month', async () => {
  const app = await newApp(copper);
  const moved = aMetric('complete', 100, { timestamp: '1999-12-31T23:00:00-02:00' });
  const untimed = anEvent();
  expect(await app.import(moved, untimed, anEvent({ level: 'loud' }))).toMatchObject({
    accepted: 2,
    updated: 0,
    rejected: 1,
  });
  const before = await eventsOf(app);
  expect(before[1].occurredAt).toBe('2000-01-01T01:00:00.000Z');

  const later = {
    ...moved,
    timestamp: '2025-03-31 23:59:59.123456',
    custom_attributes: { duration_ms: '700' },
  };
  expect(await app.import(moved, later, { ...untimed, message: 'renamed' })).toEqual({
    accepted: 0,
    updated: 3,
    rejected: 0,
  });
  expect(await eventsOf(app)).toMatchObject([
    { id: before[0].id, message: 'renamed', occurredAt: before[0].occurredAt },
    { id: before[1].id, durationMs: 700, occurredAt: '2025-03-31T23:59:59.123Z' },
  ]);
});

test('an import of 1,000 large events is read on a worker thread, and stored whole', async () => {
  const app = await newApp(copper);
  const events = Array.from({ length: 1_000 }, (_, index) =>
    anEvent({ message: `${index} ${'x'.repeat(1_500)}` }),
  );
  expect(await app.import(...events)).toMatchObject({ accepted: 1_000 });
  await app.importer.post('/import', { events: [...events, anEvent()] }).expect(400);
  expect(new Set((await eventsOf(app)).map(({ message }) => message)).size).toBe(1_000);
});

test('the live tail gives each event once, in the order of arrival, whatever its timestamp', async () => {
  const app = await newApp(copper);
  const empty = await app.site.read('/events/tail');
  await app.ingest(
    anEvent({ message: 'a' }),
    anEvent({ message: 'b', timestamp: ago(9 * DAY) }),
    anEvent({ message: 'c' }),
  );
  const first = await app.site.read(`/events/tail?limit=2&cursor=${empty.cursor}`);
  copper.clock.offset -= MINUTE;
  await app.ingest(anEvent({ message: 'd' })).finally(() => (copper.clock.offset += MINUTE));
  const second = await app.site.read(`/events/tail?cursor=${first.cursor}`);
  const third = await app.site.read(`/events/tail?cursor=${second.cursor}`);
  const last = await app.site.read('/events/tail?limit=2');
  expect(
    [empty, first, second, third, last].map(({ data }) => data.map(({ message }) => message).join('')),
  ).toEqual(['', 'ab', 'cd', '', 'cd']);
});

test("no event is stored for an app that is gone, or that is another site's", async () => {
  const app = await newApp(copper);
  const other = await newApp(copper);
  const writer = await copper.service('analytics/ingest/event-writer', 'EventWriter');
  const { readEvent } = await importBuilt('analytics/ingest/read-event');
  for (const appId of [randomUUID(), other.id]) {
    const caller = {
      teamId: app.site.team.id,
      siteId: app.site.id,
      appId,
      keyId: randomUUID(),
      keyType: 'client',
    };
    await expect(writer.write(caller, [readEvent(anEvent(), { platform: 'backend' })])).rejects.toMatchObject(
      { status: 404 },
    );
  }
  expect(await eventsOf(app)).toEqual([]);
});

test('crawlers are ignored for a website, and only there', async () => {
  const website = await newApp(copper, { platform: 'web' });
  const server = await newApp(copper);
  const acceptedFrom = async (app, agent) =>
    (
      await app.client
        .post('/ingest', { events: [anEvent()] })
        .set('user-agent', agent)
        .expect(200)
    ).body.accepted;
  const crawler = 'Mozilla/5.0 (compatible; Googlebot/2.1; +http://www.google.com/bot.html)';
  expect([
    await acceptedFrom(website, crawler),
    await acceptedFrom(website, 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0'),
    await acceptedFrom(website, 'node'),
    await acceptedFrom(server, crawler),
  ]).toEqual([0, 1, 1, 1]);
});

describe('with limits', () => {
  const limited = useCopper({
    COPPER_QUOTA_EVENTS_PER_MONTH: '3',
    COPPER_RATE_LIMITS: 'on',
    COPPER_INGEST_REQUESTS_PER_MINUTE: '5',
  });

  test("a team past its month's quota gets a status that the SDKs retry, and duplicates do not count", async () => {
    const app = await newApp(limited);
    const event = anEvent();
    await app.ingest(event, event, anEvent());
    await app.import(event);
    await app.ingest(event, anEvent());
    await app.client.post('/ingest', { events: [anEvent()] }).expect(429, /quota of events/);
    expect(
      await limited.database.query('SELECT month_events FROM analytics_state WHERE site_id = $1', [
        app.site.id,
      ]),
    ).toEqual([{ month_events: 3 }]);
    expect(await (await newApp(limited)).ingest(anEvent())).toMatchObject({ accepted: 1 });

    const nextMonth = await limited.replica();
    limited.clock.offset += 31 * DAY;
    await nextMonth.api
      .as(app.client.token)
      .post('/v1/ingest', { events: [anEvent()] })
      .expect(200);
    await nextMonth.stop();
  });

  test('a client key has a rate limit, and an import key has none', async () => {
    const app = await newApp(limited);
    const statuses = async (client, path) => {
      const all = [];
      while (all.length < 6) all.push((await client.post(path, { events: [null] })).status);
      return all;
    };
    expect(await statuses(app.client, '/ingest')).toEqual([200, 200, 200, 200, 200, 429]);
    expect(await statuses(app.importer, '/import')).toEqual(Array(6).fill(200));
  });
});
