// The routes below /v1, which are not in openapi.json and so not in the tests of conventions.
import { randomUUID } from 'node:crypto';
import { gzipSync } from 'node:zlib';
import { addApp, aMetric, anEvent, newApp, QUESTIONS } from '../support/analytics.js';
import { clientFor } from '../support/client.js';
import { HOUR, MINUTE, useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';

const copper = useCopper();
const SWIFT = { platform: 'apple', bundleId: 'com.example.shop' };
const bundle_id = SWIFT.bundleId;
const v1 = (token) => clientFor(copper.url, token, '/v1');

describe('access', () => {
  let app;
  let other;
  let metric;
  const teamRoutes = ({ site }) => {
    const metrics = `/projects/${site.id}/metrics`;
    return [
      ...['/events', '/app-users', '/feedback', '/attachments'].map((path) => [
        'get',
        `${path}?project_id=${site.id}`,
      ]),
      ...['', '/checkout', '/checkout/events', '/checkout/query'].map((path) => ['get', metrics + path]),
      ['get', `/metrics/by-id/${metric.id}`],
      ['post', metrics],
      ['patch', `${metrics}/checkout`],
      ['delete', `${metrics}/checkout`],
    ];
  };
  const APP_ROUTES = [
    ...[
      'ingest',
      'ingest/attachment',
      'feedback',
      'questionnaires/dismiss',
      'questionnaires/survey/responses',
    ].map((path) => ['post', `/${path}`]),
    ...['claim', 'properties', 'attribution/apple-search-ads'].map((path) => ['post', `/identity/${path}`]),
    ['put', `/ingest/attachment/${randomUUID()}`],
    ['get', '/questionnaires/survey'],
  ];
  const statusesOf = async (client, routes) => [
    ...new Set(await Promise.all(routes.map(async ([method, path]) => (await client[method](path)).status))),
  ];

  beforeAll(async () => {
    app = await newApp(copper);
    other = await newApp(copper);
    metric = await v1(app.site.token).ok('post', `/projects/${app.site.id}/metrics`, {
      name: 'Checkout',
      slug: 'checkout',
    });
    await app.site.ok('post', '/questionnaires', { slug: 'survey', name: 'Survey', questions: QUESTIONS });
  });

  test("an app's keys read nothing", async () => {
    for (const client of [app.client, app.importer, v1()])
      expect(await statusesOf(client, teamRoutes(app))).toEqual([401]);
    await app.site.as(app.client.token).get('/events').expect(401);
    await v1().get(`/events?key=${app.client.token}`).expect(401);
  });

  test("another team's session and keys, and a key for another site, find nothing", async () => {
    const sibling = await app.site.team.addKey({
      scopes: ['write'],
      siteId: (await app.site.team.addSite()).id,
    });
    for (const client of [other.reader, v1(other.site.token), v1(sibling.token)])
      expect(await statusesOf(client, teamRoutes(app))).toEqual([404]);
    await app.ingest(anEvent());
    expect((await other.reader.read('/events')).events).toEqual([]);
    await other.reader.get(`/events?app_id=${app.id}`).expect(404);
  });

  test('a read key and an editor only read, and no key deletes a definition', async () => {
    const changes = teamRoutes(app).filter(([method]) => method !== 'get');
    const reads = teamRoutes(app).filter(([method]) => method === 'get');
    for (const client of [app.reader, v1((await copper.join(app.site.team, 'editor')).token)])
      expect([await statusesOf(client, reads), await statusesOf(client, changes)]).toEqual([[200], [403]]);
    expect(
      await statusesOf(v1((await app.site.team.addKey({ scopes: ['write'] })).token), changes.slice(-1)),
    ).toEqual([403]);
    expect(
      await statusesOf(v1((await app.site.team.addKey({ scopes: ['sites:read'] })).token), reads),
    ).toEqual([403]);
  });

  test('a route without a project needs a key for one site', async () => {
    await v1((await app.site.team.addKey()).token)
      .get('/events')
      .expect(400, /limited to one site/);
  });

  test('only a client key gets into the routes of the SDKs, and only an import key imports', async () => {
    expect(await statusesOf(app.importer, APP_ROUTES)).toEqual([403]);
    expect(await statusesOf(app.reader, [...APP_ROUTES, ['post', '/import']])).toEqual([403]);
    expect(await statusesOf(v1(app.site.token), APP_ROUTES)).toEqual([401]);
    await app.client.post('/import').expect(403);
    await v1().post(`/import?key=${app.importer.token}`).expect(401);
    await other.site.ok('delete', `/app-keys/${other.client.id}`);
    expect(await statusesOf(other.client, APP_ROUTES)).toEqual([401]);
  });

  test('bad input is never a 500', async () => {
    const valid = {
      message: 'Hello',
      user_id: 'ann',
      anonymous_id: 'owl_anon_1',
      properties: {},
      answers: { score: 1 },
      is_complete: false,
      client_event_id: 'id',
      original_filename: 'a.log',
      content_type: 'text/plain',
      size_bytes: 1,
      sha256: '0'.repeat(64),
      submitter_email: null,
      session_id: null,
      name: 'Name',
      slug: 'slug',
      schema_definition: null,
    };
    const odd = [
      null,
      'a\0\ud83d',
      'é'.repeat(5_000),
      -1e308,
      [[null]],
      JSON.parse('{"constructor":"x","__proto__":"y","\\u0000":"\\ud83d"}'),
    ];
    const statuses = new Set();
    const posts = [
      ...APP_ROUTES.filter(([method]) => method === 'post').map(([, path]) => [app.client, path]),
      [v1(app.site.token), `/projects/${app.site.id}/metrics`],
    ];
    for (const [client, path] of posts)
      for (const field of Object.keys(valid))
        for (const { status } of await Promise.all(
          odd.map((value) => client.post(path, { ...valid, [field]: value })),
        ))
          statuses.add(status);
    for (const path of [
      '/events',
      '/app-users',
      '/attachments',
      `/projects/${app.site.id}/metrics/checkout/query`,
    ])
      for (const name of [
        'since',
        'until',
        'cursor',
        'user_id',
        'search',
        'group_by',
        'timezone',
        'event_client_id',
        'project_id',
      ])
        for (const value of [
          '%00',
          '0000-01-01',
          '9999-12-31',
          '999999999w',
          'constructor',
          "'%25_%5C",
          'a&since=b',
        ])
          statuses.add((await app.reader.get(`${path}?${name}=${value}`)).status);
    expect([...statuses].filter((status) => status >= 500)).toEqual([]);
    expect([...statuses]).toEqual(expect.arrayContaining([200, 201, 400]));
  });
});

test('a metric is defined, edited, listed and deleted, and its events outlast that', async () => {
  const app = await newApp(copper);
  const metrics = v1(app.site.token).below(`/projects/${app.site.id}/metrics`);
  const sent = {
    name: 'Checkout',
    slug: 'checkout',
    description: null,
    schema_definition: { type: 'object', camelCase: 1 },
  };
  const { body: created } = await metrics.post('', sent).expect(201);
  expect(created).toEqual({
    ...sent,
    id: expect.any(String),
    project_id: app.site.id,
    documentation: null,
    aggregation_rules: null,
    status: 'active',
    created_at: expect.any(String),
    updated_at: expect.any(String),
  });
  await metrics.post('', sent).expect(409);
  await metrics.post('', { ...sent, slug: 'Check out' }).expect(400);
  const edited = await metrics.ok('patch', '/checkout', {
    status: 'archived',
    schema_definition: null,
    unknown: 1,
  });
  expect(edited).toMatchObject({ name: 'Checkout', status: 'archived', schema_definition: null });
  expect([(await metrics.read()).metrics, await app.reader.read(`/metrics/by-id/${created.id}`)]).toEqual([
    [edited],
    edited,
  ]);

  await app.ingest(aMetric('complete', 5));
  await metrics.delete('/checkout').expect(200, { deleted: true });
  await metrics.get('/checkout').expect(404);
  expect((await metrics.read('/checkout/query')).aggregation).toMatchObject({ total_count: 1 });
  expect(await app.site.list('/reported-metrics')).toMatchObject([{ slug: 'checkout' }]);
});

test("a metric's events are filtered and paged, also when they share a timestamp", async () => {
  const app = await newApp(copper);
  const events = app.reader.below(`/projects/${app.site.id}/metrics/checkout/events`);
  const tracking_id = randomUUID();
  const timestamp = new Date(Date.now() - 2 * HOUR).toISOString();
  const failure = aMetric('fail', 0, {
    custom_attributes: { tracking_id: tracking_id.toUpperCase(), duration_ms: '0', error: 'Timeout' },
  });
  await app.ingest(...[1, 2, 3].map((ms) => aMetric('complete', ms, { timestamp })), failure, anEvent());

  expect((await events.read(`?tracking_id=${tracking_id}`)).events).toMatchObject([
    {
      metric_slug: 'checkout',
      phase: 'fail',
      tracking_id,
      duration_ms: 0,
      error: 'Timeout',
      api_key_id: app.client.id,
    },
  ]);
  const first = await events.read('?phase=complete&limit=2');
  const second = await events.read(`?phase=complete&limit=2&cursor=${first.cursor}`);
  expect(
    [first, second].map((page) => [page.events.map(({ duration_ms }) => duration_ms), page.has_more]),
  ).toEqual([
    [[3, 2], true],
    [[1], false],
  ]);
  expect([
    (await events.read('?since=90m')).events.length,
    (await events.read('?until=1h')).events.length,
  ]).toEqual([1, 3]);
  expect((await events.read('?limit=1000&unknown=1')).events).toHaveLength(4);
  await events.get('?since=yesterday').expect(400, /since must be in ISO 8601/);
});

test('groups are named as OwlMetry names them, and the reply says when there are more than 100', async () => {
  const app = await newApp(copper);
  await app.import(
    ...Array.from({ length: 101 }, (_, day) =>
      aMetric('record', 1, { timestamp: new Date(Date.UTC(2024, 0, 1 + day, 20)).toISOString() }),
    ),
  );
  const ask = async (query) =>
    (await app.reader.read(`/projects/${app.site.id}/metrics/checkout/query?since=2020-01-01&${query}`))
      .aggregation;
  const days = await ask('group_by=time:day');
  expect([days.total_count, days.groups.length, days.groups_truncated]).toEqual([101, 100, true]);
  expect(days.groups[0]).toMatchObject({ key: 'time:day', value: '2024-01-01 00:00:00+00' });
  expect((await ask('group_by=time:day&timezone=Asia/Kolkata')).groups[0].value).toBe(
    '2024-01-02 00:00:00+05:30',
  );
  expect(await ask('')).not.toHaveProperty('groups');
});

describe('identity', () => {
  const setProperties = (app, user_id, properties) =>
    app.client.post('/identity/properties', { user_id, properties });

  test('properties are merged, an empty one is deleted, and the limits hold', async () => {
    const app = await newApp(copper);
    await setProperties(app, 'ann', { plan: 'free', city: 'Oslo' }).expect(200);
    await setProperties(app, 'ann', { plan: 'trade', city: '', seats: '3' }).expect(200, {
      updated: true,
      properties: { plan: 'trade', seats: '3' },
    });
    const many = Object.fromEntries(Array.from({ length: 49 }, (_, index) => [`p${index}`, 'x']));
    for (const properties of [many, { ['n'.repeat(51)]: 'x' }, { n: 'x'.repeat(201) }, { n: 1 }])
      await setProperties(app, 'ann', properties).expect(400);
    await app.ingest(anEvent({ user_id: 'a%n' }));
    expect((await app.reader.read('/app-users?search=AN')).users).toMatchObject([
      { user_id: 'ann', properties: { plan: 'trade', seats: '3' } },
    ]);
    expect((await app.reader.read('/app-users?search=%25')).users).toMatchObject([{ user_id: 'a%n' }]);
  });

  test('a user id proves nothing: it neither reads nor changes a person, nor joins their threads', async () => {
    const app = await newApp(copper, SWIFT);
    const person = await app.site.ok('post', '/people', {
      externalId: 'ann',
      email: 'ann@example.com',
      properties: { revenue: 900 },
    });
    await setProperties(await addApp(copper, app.site), 'ann', { plan: 'trade' }).expect(200);
    await setProperties(app, 'ann', { revenue: '1', email: 'other@example.com' }).expect(200, {
      updated: true,
      properties: { revenue: '1', email: 'other@example.com' },
    });
    await app.claim('owl_anon_1', 'ann');
    await app.client.ok('post', '/feedback', {
      bundle_id,
      user_id: 'ann',
      message: 'Hello',
      submitter_email: 'other@example.com',
    });
    expect(await app.site.list('/people')).toEqual([person]);
    expect(await app.site.list(`/people/${person.id}/activity`)).toEqual([]);
    expect(await app.site.list('/app-users')).toMatchObject([{ userId: 'ann', personId: person.id }]);
  });

  test('a claim moves everything in the site, and what comes later', async () => {
    const app = await newApp(copper);
    const second = await addApp(copper, app.site);
    const stranger = await newApp(copper);
    const user_id = 'owl_anon_1';
    const early = new Date(Date.now() - HOUR).toISOString();
    const { id } = await app.site.ok('post', '/questionnaires', {
      slug: 'survey',
      name: 'Survey',
      questions: QUESTIONS,
    });
    for (const each of [app, second, stranger]) await each.ingest(anEvent({ user_id, timestamp: early }));
    await setProperties(app, user_id, { plan: 'free', source: 'ad' });
    await setProperties(app, 'ann', { plan: 'trade' });
    await app.client.ok('post', '/feedback', { user_id, message: 'Hello' });
    await app.client.ok('post', '/questionnaires/survey/responses', { user_id, answers: { score: 9 } });
    await app.reserve(Buffer.from('Log'), { user_id }).expect(201);

    expect(await app.claim(user_id, 'ann')).toEqual({ claimed: true, events_reassigned_count: 2 });
    expect(await app.claim(user_id, 'ann')).toEqual({ claimed: true, events_reassigned_count: 0 });
    await app.ingest(anEvent({ user_id }));
    const owners = async (name) => (await app.reader.read(`/${name}`))[name].map((each) => each.user_id);
    expect([await owners('events'), await owners('feedback'), await owners('attachments')]).toEqual([
      ['ann', 'ann', 'ann'],
      ['ann'],
      ['ann'],
    ]);
    expect(await app.site.list(`/questionnaires/${id}/responses`)).toMatchObject([{ userId: 'ann' }]);
    expect(await app.site.list('/app-users')).toMatchObject([
      { userId: 'ann', properties: { plan: 'trade', source: 'ad' }, firstSeenAt: early },
    ]);
    expect(await stranger.site.list('/events')).toMatchObject([{ userId: user_id }]);

    expect(await app.claim(user_id, 'bob')).toMatchObject({ events_reassigned_count: 0 });
    await app.ingest(anEvent({ user_id }));
    expect(await owners('events')).toEqual(['bob', 'ann', 'ann', 'ann']);
    await app.client
      .post('/identity/claim', { anonymous_id: 'ann', user_id: 'bob' })
      .expect(400, /must start with owl_anon_/);
    await app.client
      .post('/identity/claim', { anonymous_id: user_id, user_id: 'owl_anon_2' })
      .expect(400, /must not start/);
  });

  test('a claim that races with events leaves none behind', async () => {
    const app = await newApp(copper);
    const sending = Array.from({ length: 12 }, () => app.ingest(anEvent({ user_id: 'owl_anon_1' })));
    await Promise.all([sending[0].then(() => app.claim('owl_anon_1', 'ann')), ...sending]);
    expect((await app.site.list('/events')).map(({ userId }) => userId)).toEqual(Array(12).fill('ann'));
  });

  test('attribution answers that there is none', async () => {
    const { client } = await newApp(copper, SWIFT);
    await client
      .post('/identity/attribution/apple-search-ads', { user_id: 'ann', attribution_token: 'token' })
      .expect(200, { attributed: false, pending: false, properties: { attribution_source: 'none' } });
  });
});

test('feedback, gzipped as Swift sends it, is a thread in the inbox', async () => {
  const app = await newApp(copper, SWIFT);
  const receiver = await startReceiver();
  await app.site.team.ok('post', '/webhooks', { url: receiver.url, events: ['feedback.created'] });
  const sent = {
    bundle_id,
    message: 'The basket forgets things.\nEvery time.',
    submitter_name: 'Example Shopper',
    submitter_email: 'Shopper@example.com',
    user_id: 'ann',
    session_id: randomUUID(),
    environment: 'ios',
    app_version: '1.2.0',
    is_dev: true,
  };
  const reply = await fetch(`${copper.url}/v1/feedback`, {
    method: 'POST',
    headers: {
      authorization: `Bearer ${app.client.token}`,
      'content-type': 'application/json',
      'content-encoding': 'gzip',
    },
    body: gzipSync(JSON.stringify(sent)),
  });
  const receipt = await reply.json();
  expect([reply.status, Object.keys(receipt)]).toEqual([201, ['id', 'created_at']]);
  expect((await app.reader.read('/feedback')).feedback).toEqual([]);
  expect((await app.reader.read('/feedback?data_mode=all')).feedback).toMatchObject([
    { ...receipt, ...sent, status: 'new', device_model: null },
  ]);
  expect(await app.site.team.list('/feedback?source=app')).toMatchObject([
    { id: receipt.id, title: 'The basket forgets things.', personId: null },
  ]);
  expect(await receiver.received(1)).toMatchObject([{ data: { feedback: { id: receipt.id } } }]);

  await app.client
    .post('/feedback', { ...sent, submitter_email: 'shopper' })
    .expect(400, { error: 'submitter_email is not a valid email address' });
  await app.client.post('/feedback', { ...sent, message: 'x'.repeat(4_001) }).expect(400, /at most 4000/);
  await app.client.post('/feedback', { ...sent, bundle_id: 'other' }).expect(403);
});

describe('attachments', () => {
  const bytes = Buffer.from('<script>alert(1)</script>\0\xff', 'latin1');

  test('one is reserved before its event, sent twice, and downloaded from the upload store', async () => {
    const app = await newApp(copper);
    const client_event_id = randomUUID();
    const { body: reservation } = await app
      .reserve(bytes, {
        client_event_id: client_event_id.toUpperCase(),
        content_type: 'text/html',
        is_dev: true,
      })
      .expect(201);
    await app.upload(reservation, bytes.subarray(1)).expect(400, /size_mismatch/);
    await app.upload(reservation, Buffer.alloc(bytes.length)).expect(400, /hash_mismatch/);
    await (await newApp(copper)).upload(reservation, bytes).expect(404);
    await Promise.all([
      app.upload(reservation, bytes).expect(200),
      app.upload(reservation, bytes).expect(200),
    ]);

    const { attachments } = await app.reader.read(`/attachments?event_client_id=${client_event_id}`);
    expect(attachments).toMatchObject([
      {
        original_filename: 'crash.log',
        content_type: 'text/html',
        size_bytes: bytes.length,
        uploaded_at: expect.any(String),
      },
    ]);
    const path = `/uploads/${attachments[0].upload_id}`;
    expect(
      (await app.site.get(path).buffer().expect('content-type', 'application/octet-stream')).body,
    ).toEqual(bytes);
    await app.site.ok('delete', path);
    expect(await app.site.list('/event-attachments?dataMode=all')).toEqual([]);
  });

  test('programs, large files and files past a quota are refused, and a reservation expires', async () => {
    const app = await newApp(copper);
    await app.site.ok('put', '/analytics', { attachmentMibPerUser: 1, attachmentMibPerSite: 2 });
    const refusalOf = async (fields) => {
      const { status, body } = await app.reserve(bytes, fields);
      return `${status} ${body.code}`;
    };
    const mebibyte = { size_bytes: 2 ** 20 };
    const { body: reservation } = await app.reserve(bytes, { user_id: 'ann' }).expect(201);
    expect([
      await refusalOf({ content_type: 'application/x-msdownload' }),
      await refusalOf({ original_filename: 'setup.EXE' }),
      await refusalOf({ size_bytes: 11 * 2 ** 20 }),
      await refusalOf({ ...mebibyte, user_id: 'ann' }),
      await refusalOf({ ...mebibyte, user_id: 'bob' }),
      await refusalOf(mebibyte),
    ]).toEqual([
      '415 disallowed_content_type',
      '415 disallowed_content_type',
      '413 too_large',
      '413 user_quota_exhausted',
      '201 undefined',
      '413 quota_exhausted',
    ]);

    copper.clock.advance(16 * MINUTE);
    await app.upload(reservation, bytes).expect(410);
    await app.reserve(bytes, mebibyte).expect(201);
  });
});

describe('questionnaires', () => {
  let app;
  let survey;
  const ask = (query) => app.client.read(`/questionnaires/survey?bundle_id=${bundle_id}&${query}`);
  const answer = (user_id, answers, is_complete) =>
    app.client.post('/questionnaires/survey/responses', { bundle_id, user_id, answers, is_complete });

  beforeEach(async () => {
    app = await newApp(copper, SWIFT);
    survey = await app.site.ok('post', '/questionnaires', {
      slug: 'survey',
      name: 'Survey',
      questions: QUESTIONS,
    });
  });

  test('a draft is resumed without its text being sent back, and is submitted once', async () => {
    expect(await ask('user_id=ann')).toMatchObject({
      eligible: true,
      questionnaire: {
        id: survey.id,
        slug: 'survey',
        schema: {
          version: 1,
          questions: [{ required: true }, { scale: 5, required: false }, QUESTIONS[2], QUESTIONS[3]],
        },
      },
    });
    const { body: draft } = await answer('ann', { ease: 4, why: 'Private words' }, false).expect(201);
    expect([draft.was_submitted, (await ask('user_id=ann')).in_progress]).toEqual([
      false,
      { response_id: draft.id, answers: { ease: 4 } },
    ]);
    await answer('ann', {}, true).expect(400, /answers.score is required/);
    for (const wrong of [
      { score: 11 },
      { score: '9' },
      { uses: ['home', 'home'] },
      { uses: 'home' },
      { why: 1 },
    ])
      await answer('ann', wrong, false).expect(400);

    const replies = await Promise.all(
      [1, 2].map(() => answer('ann', { score: 10, uses: ['home', 'work'] }, true)),
    );
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 409]);
    expect(await ask('user_id=ann')).toEqual({ eligible: false, reason: 'already_responded' });
    expect(await ask('user_id=ann&force=true')).toMatchObject({ eligible: true });
    expect(await app.site.list(`/questionnaires/${survey.id}/responses`)).toMatchObject([
      { id: draft.id, answers: { score: 10, ease: 4, uses: ['home', 'work'], why: 'Private words' } },
    ]);
  });

  test('the results count submitted answers', async () => {
    for (const [score, ease, uses] of [[10, 5, ['home', 'work']], [9, 4, ['home']], [7], [0]])
      await answer(undefined, { score, ease, uses }).expect(201);
    await answer('ann', { score: 0 }, false).expect(201);
    expect(await app.site.read(`/questionnaires/${survey.id}/results`)).toMatchObject({
      responses: 4,
      questions: [
        { answers: 4, score: 25 },
        { answers: 2, score: 4.5 },
        {
          answers: 2,
          score: null,
          counts: [
            { name: 'home', count: 2 },
            { name: 'work', count: 1 },
          ],
        },
        { answers: 0, counts: [] },
      ],
    });
  });

  test('nobody is asked who has declined, or while it is switched off', async () => {
    const { dismissed_at } = await app.client.ok('post', '/questionnaires/dismiss', {
      bundle_id,
      user_id: 'owl_anon_1',
    });
    expect(Date.parse(dismissed_at)).not.toBeNaN();
    await app.claim('owl_anon_1', 'ann');
    expect(await ask('user_id=ann')).toEqual({ eligible: false, reason: 'globally_dismissed' });
    await app.site.ok('patch', `/questionnaires/${survey.id}`, { enabled: false });
    expect(await ask('user_id=bob&force=true')).toEqual({ eligible: false, reason: 'inactive' });
    await answer('bob', { score: 1 }).expect(409);
    await app.client.get(`/questionnaires/other?bundle_id=${bundle_id}`).expect(404);
  });

  test('questions need distinct ids, and a choice needs options', async () => {
    for (const questions of [[QUESTIONS[0], QUESTIONS[0]], [{ ...QUESTIONS[2], options: [] }]])
      await app.site.patch(`/questionnaires/${survey.id}`, { questions }).expect(400);
  });
});
