import { Agent } from 'node:http';
import { refusedFields } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { heldReplies } from '../support/endpoint.js';
import { withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();

test('errors are problem details with the request id, which is also in the log', async () => {
  const { body, headers } = await copper.api
    .get('/api/v1/nothing?token=pasted')
    .expect(404)
    .expect('content-type', /^application\/problem\+json/);
  expect(body).toMatchObject({
    status: 404,
    code: 'not_found',
    title: 'Not Found',
    requestId: headers['x-request-id'],
  });
  expect(copper.logs).toContainEqual(
    expect.objectContaining({ requestId: body.requestId, path: '/api/v1/nothing', status: 404 }),
  );
  expect(JSON.stringify([body, copper.logs])).not.toContain('pasted');
  await copper.api.get('/healthz').set('x-request-id', 'trace-7').expect('x-request-id', 'trace-7');
});

test.each([
  ['broken JSON', '{"name":'],
  ['a list', '[]'],
  ['deep nesting', `{"name":${'['.repeat(100_000)}${']'.repeat(100_000)}}`],
])('%s as a body is a 400', async (_, body) => {
  expect(await refusedFields((await copper.signUp()).post('/sites').type('json').send(body))).toEqual(['']);
});

test('other bodies and URLs are refused by their cause', async () => {
  const team = await copper.signUp();
  expect((await team.post('/sites').type('form').send('name=x').expect(415)).body.detail).toContain(
    'application/json',
  );
  expect(
    (
      await team
        .post('/sites')
        .type('json')
        .set('content-length', String(2 ** 24))
        // The promised body is never sent, so this connection must not be shared with later requests.
        .agent(new Agent())
        .expect(413)
    ).body.detail,
  ).toContain('10 MiB');
  await team
    .get('/sites/%E0%A4%A')
    .expect(400)
    .expect('content-type', /problem/);
  await team.get('/sites/a%00b').expect(404);
  expect(await refusedFields(team.get('/sites?colour=red'))).toEqual(['colour']);
});

test('a POST that needs no body accepts none, under any content type', async () => {
  const site = await copper.site(withItems());
  for (const type of ['json', 'form', 'text']) await site.post('/sync').type(type).expect(200);
});

test('Swagger UI and its assets come from this server', async () => {
  const { text } = await copper.api.get('/api-docs').expect(200);
  const assets = [...text.matchAll(/(?:src|href)=["']([^"']+)/g)].map(
    ([, path]) => new URL(path, `${copper.url}/api-docs`),
  );
  expect(assets.length).toBeGreaterThan(2);
  for (const asset of assets) {
    expect(asset.origin).toBe(copper.url);
    await copper.api.get(asset.pathname).expect(200);
  }
});

test("the dashboard's page is served for its own paths, with under 200 KB of gzipped script, all from this server", async () => {
  const { text } = await copper.api
    .get('/teams/acme/planning')
    .expect(200)
    .expect('content-type', /html/)
    .expect('content-security-policy', /default-src 'self'/);
  const assets = [...text.matchAll(/(?:src|href)="([^"]+)/g)].map(([, path]) => path);
  expect(assets.filter((path) => !/^(?:\/assets\/|data:)/.test(path))).toEqual([]);

  const scripts = assets.filter((path) => path.endsWith('.js'));
  const replies = await Promise.all(
    scripts.map((path) =>
      copper.api
        .get(path)
        .set('accept-encoding', 'gzip')
        .expect('content-encoding', 'gzip')
        .expect('cache-control', /immutable/),
    ),
  );
  expect(replies.reduce((sum, { headers }) => sum + Number(headers['content-length']), 0)).toBeLessThan(
    200_000,
  );
  expect(scripts).not.toEqual([]);
  await copper.api.get('/assets/missing.js').expect(404);
});

test('while the database is away the process is alive but not ready, and it recovers by itself', async () => {
  const team = await copper.signUp();
  const { name, administer } = copper.database;
  await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS false`);
  await administer(`SELECT pg_terminate_backend(pid, 5000) FROM pg_stat_activity WHERE datname = '${name}'`);
  try {
    await copper.api.get('/healthz').expect(200);
    await copper.api.get('/readyz').expect(503);
    await team.get('/sites').expect(503).expect('retry-after', '5');
  } finally {
    await administer(`ALTER DATABASE ${name} ALLOW_CONNECTIONS true`);
  }
  await copper.api.get('/readyz').expect(200);
  expect((await (await team.addSite(withItems(), { enabled: true })).firstRun()).status).toBe('succeeded');
});

test('stopping lets a request under way finish', async () => {
  const held = heldReplies();
  const site = await copper.site(held);
  const run = site.sync();
  await until(() => held.waiting.length === 1);
  const restarted = copper.restart();
  await until(() => !copper.app.getHttpServer().listening);
  held.waiting[0](withItems());

  expect((await run).status).toBe('succeeded');
  await restarted;
});

test('an api process leaves the schedule to a worker, which serves only its probes', async () => {
  await copper.restart({ COPPER_ROLE: 'api' });
  const site = await copper.site(withItems(), { enabled: true });
  copper.poll();
  expect((await site.read()).health).toBe('pending');

  const worker = await copper.replica({ COPPER_ROLE: 'worker' });
  await site.firstRun();
  await worker.api.get('/readyz').expect(200);
  await worker.api.as(site.token).get(site.path).expect(404);
  await worker.stop();
  expect(worker.logs.filter(({ msg }) => msg === 'synced')).toHaveLength(1);
});
