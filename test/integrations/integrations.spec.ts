import { codesOf, refusedFields } from '../support/client.js';
import { newKey, useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { anItem, answer, withItems } from '../support/replies.js';

const copper = useCopper();
const TOKEN = 'lamp+9c41/e07=';
const reply = withItems(anItem());
const withToken = () => copper.site(reply, { authMode: 'bearer', token: TOKEN });

test('the defaults', async () => {
  const site = await copper.site(reply);
  expect(await site.read('/integration')).toMatchObject({
    source: 'copper',
    authName: null,
    hasToken: false,
    intervalMinutes: 15,
    timeoutSeconds: 10,
    statusMap: {},
    nextSyncAt: null,
  });
});

test.each([
  [{ authMode: 'bearer' }, ({ headers }) => headers.authorization.replace('Bearer ', '')],
  [
    { authMode: 'bearer', token: ` Bearer ${TOKEN}\u200b\r\n` },
    ({ headers }) => headers.authorization.replace('Bearer ', ''),
  ],
  [{ authMode: 'header' }, ({ headers }) => headers['x-api-key']],
  [{ authMode: 'header', authName: 'X-Lamp' }, ({ headers }) => headers['x-lamp']],
  [{ authMode: 'query' }, ({ url }) => new URLSearchParams(url.split('?')[1]).get('api_key')],
  [
    { authMode: 'query', authName: 'the key' },
    ({ url }) => new URLSearchParams(url.split('?')[1]).get('the key'),
  ],
])('the token is sent for %j', async (settings, tokenIn) => {
  const site = await copper.site(reply, { token: TOKEN, ...settings });
  await site.sync();
  expect(tokenIn(site.endpoint.requests[0])).toBe(TOKEN);
});

test("the URL's own query is sent as it is", async () => {
  const site = await copper.site(reply);
  await site.ok('patch', '/integration', {
    url: `${site.endpoint.url}?route=/a%20b&flag#part`,
    authMode: 'query',
    token: 'abcdefgh',
  });
  await site.sync();
  expect(site.endpoint.requests[0].url).toBe('/api/copper?route=/a%20b&flag&api_key=abcdefgh');
});

test.each([
  [{ url: 'lamps.example/api/copper' }, 'url', /http or https/],
  [{ url: 'ftp://lamps.example/' }, 'url', /http or https/],
  [{ url: 'https://me:hunter22@lamps.example/' }, 'url', /Take it out/],
  [{ url: 'https://lamps.example/?api_key=hunter22' }, 'url', /authMode "query"/],
  [{ url: 'https://lamps.example/?Access-Token=hunter22' }, 'url', /authMode "query"/],
  [
    { url: 'https://lamps.example/hunter22', authMode: 'bearer', token: 'hunter22' },
    'url',
    /holds the token/,
  ],
  [{ authMode: 'bearer' }, 'token', /required/],
  [{ authMode: 'none', token: 'hunter22' }, 'token', /would not be sent/],
  [{ authMode: 'header', token: 'hunter22\nHost: elsewhere' }, 'token', /line break/],
  [{ authMode: 'header', token: 'hunter22', authName: 'Host' }, 'authName', /header name/],
  [{ authMode: 'header', token: 'hunter22', authName: 'x key' }, 'authName', /header name/],
  [{ intervalMinutes: 4 }, 'intervalMinutes', /5 to 1440/],
  [{ timeoutSeconds: 31 }, 'timeoutSeconds', /1 to 30/],
  [{ statusMap: { Soon: 'later' } }, 'statusMap', /one of proposed/],
  [{ statusMap: { 'On Ice': 'paused', on_ice: 'completed' } }, 'statusMap', /two spellings/],
])('%j is refused for its %s', async (settings, path, advice) => {
  const input = { url: 'https://lamps.example/', authMode: 'none', enabled: false, ...settings };
  const { body, text } = await (await copper.site()).put('/integration', input).expect(400);
  expect(body.errors).toEqual([{ path, message: expect.stringMatching(advice) }]);
  expect(text).not.toContain('hunter22');
});

test('PUT keeps only the token, and PATCH keeps everything', async () => {
  const site = await copper.site(reply, {
    authMode: 'header',
    authName: 'X-Lamp',
    token: TOKEN,
    intervalMinutes: 60,
  });
  expect(await site.ok('patch', '/integration', { timeoutSeconds: 5 })).toMatchObject({
    authName: 'X-Lamp',
    intervalMinutes: 60,
    timeoutSeconds: 5,
  });

  const settings = { url: `${site.endpoint.origin}/v2`, authMode: 'bearer', enabled: false };
  expect(await site.ok('put', '/integration', settings)).toMatchObject({
    hasToken: true,
    intervalMinutes: 15,
  });
  await site.sync();
  expect(site.endpoint.requests[0]).toMatchObject({
    url: '/v2',
    headers: { authorization: `Bearer ${TOKEN}` },
  });
  expect(await site.ok('patch', '/integration', { authMode: 'none' })).toMatchObject({ hasToken: false });
});

test('a stored token never goes to another origin', async () => {
  const site = await withToken();
  const { url, requests } = await startEndpoint(reply);
  expect(await refusedFields(site.put('/integration', { url, authMode: 'bearer' }))).toEqual(['token']);
  expect(await refusedFields(site.patch('/integration', { url }))).toEqual(['token']);
  expect(await refusedFields(site.post('/integration/test', { url }))).toEqual(['token']);
  expect(requests).toEqual([]);
});

test("a token copied to another site's row does not decrypt", async () => {
  const victim = await withToken();
  const thief = await withToken();
  await copper.database.query(
    'UPDATE integrations SET encrypted_token = (SELECT encrypted_token FROM integrations WHERE site_id = $1) WHERE site_id = $2',
    [victim.id, thief.id],
  );
  expect((await thief.sync()).error.code).toBe('token_unreadable');
  expect(thief.endpoint.requests).toEqual([]);
});

test('an older key still decrypts, and a lost one is a clear error that a new token mends', async () => {
  const site = await withToken();
  const newest = newKey();
  await copper.restart({ COPPER_ENCRYPTION_KEYS: `${newest},${copper.variables.COPPER_ENCRYPTION_KEYS}` });
  expect((await site.sync()).status).toBe('succeeded');

  await copper.restart({ COPPER_ENCRYPTION_KEYS: newest });
  expect((await site.sync()).error).toEqual({
    code: 'token_unreadable',
    message: expect.stringContaining('COPPER_ENCRYPTION_KEYS'),
  });
  expect((await site.ok('post', '/integration/test')).error.code).toBe('token_unreadable');
  expect(await site.ok('patch', '/integration', { intervalMinutes: 30 })).toMatchObject({ hasToken: true });
  await site.ok('patch', '/integration', { token: TOKEN });
  expect((await site.sync()).status).toBe('succeeded');
});

describe('the connection test', () => {
  const everything = () =>
    copper.database.query(
      `SELECT ${['integrations', 'sync_runs', 'snapshots', 'roadmap_items', 'open_warnings'].map((table) => `(SELECT json_agg(t) FROM ${table} t) AS ${table}`)}`,
    );

  test('reports on unsaved settings what a sync then reports, and stores nothing', async () => {
    const site = await copper.site();
    const { url } = await startEndpoint(withItems(anItem({ status: 'simmering' }), 7));
    const before = await everything();
    const { startedAt, durationMs, ...report } = await site.ok('post', '/integration/test', {
      url,
      authMode: 'none',
    });

    expect(codesOf(report.warnings)).toEqual(['item_unreadable', 'status_unknown']);
    expect(await everything()).toEqual(before);
    await site.ok('put', '/integration', { url, authMode: 'none', enabled: false });
    expect(await site.sync()).toMatchObject(report);
  });

  test('uses the saved settings without a body, and reports a failure as a result', async () => {
    const site = await copper.site(answer(401), { authMode: 'bearer', token: TOKEN });
    expect(await site.ok('post', '/integration/test')).toMatchObject({
      status: 'failed',
      error: { code: 'unauthorized' },
    });
    expect(site.endpoint.requests[0].headers.authorization).toBe(`Bearer ${TOKEN}`);
    expect(await refusedFields((await copper.site()).post('/integration/test'))).toEqual(['url']);
  });
});

test('disconnecting keeps what was synced', async () => {
  const site = await copper.site(reply);
  await site.sync();
  await site.delete('/integration').expect(204);

  await site.get('/integration').expect(404);
  expect((await site.post('/sync').expect(409)).body.code).toBe('no_integration');
  expect(await site.items()).toHaveLength(1);
  await site.get('/snapshots/latest').expect(200);
});
