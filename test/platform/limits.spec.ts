import { newAddress, useCopper } from '../support/copper.js';
import { poolFor } from '../support/postgres.js';
import { withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const statusesOf = async (count, send) => {
  const statuses = [];
  for (let index = 0; index < count; index += 1) statuses.push((await send(index)).status);
  return statuses;
};
const allowed = (count, status) => [...Array(count).fill(status), 429];

describe('rate limits', () => {
  const copper = useCopper({
    COPPER_RATE_LIMITS: 'on',
    COPPER_REQUESTS_PER_MINUTE: '12',
    COPPER_SYNCS_PER_MINUTE: '3',
  });
  beforeEach(() => copper.database.query('DELETE FROM rate_limits'));
  const preview = (server, forwardedFor) =>
    server.api.post('/api/v1/auth/preview-invitation', { token: 'x' }).set('x-forwarded-for', forwardedFor);

  test('ten wrong passwords for an address, across replicas, close it to passwords but not to a code', async () => {
    const { login } = await copper.signUp();
    const replica = await copper.replica();
    const logIn = (server, password) => server.api.post('/api/v1/auth/login', { ...login, password });
    await statusesOf(9, () => logIn(copper, 'wrong'));
    await logIn(replica, login.password).expect(200);

    expect(await statusesOf(11, (index) => logIn(index % 2 ? copper : replica, 'wrong'))).toEqual(
      allowed(10, 401),
    );
    await replica.stop();
    await logIn(copper, login.password).expect(429).expect('retry-after', /^\d+$/);
    await copper.api
      .post('/api/v1/auth/reset-password', { ...login, code: await copper.codeFor(login.email) })
      .expect(200);
    await logIn(copper, login.password).expect(200);
  });

  test('sign-in attempts are limited by IP, and X-Forwarded-For counts only from a trusted proxy', async () => {
    expect(await statusesOf(61, (index) => preview(copper, `203.0.113.${index}`))).toEqual(allowed(60, 404));

    const proxied = await copper.replica({ COPPER_TRUSTED_PROXIES: '127.0.0.1' });
    expect(
      await statusesOf(61, (index) => preview(proxied, `203.0.113.${index}, 2001:db8::${index}`)),
    ).toEqual(allowed(60, 404));
    await preview(proxied, '2001:db8:0:1::1').expect(404);
    await proxied.stop();
  });

  test('a port in X-Forwarded-For neither merges clients nor gives one a new limit', async () => {
    const proxied = await copper.replica({ COPPER_TRUSTED_PROXIES: '127.0.0.1, 192.0.2.1' });
    expect(
      await statusesOf(61, (index) => preview(proxied, `203.0.113.1:${5000 + index}, 192.0.2.1:443`)),
    ).toEqual(allowed(60, 404));
    await preview(proxied, '203.0.113.1').expect(429);
    await preview(proxied, '[::ffff:203.0.113.1]:5000').expect(429);
    await preview(proxied, '203.0.113.2:5000, 192.0.2.1:443').expect(404);
    await preview(proxied, '[2001:db8::1]:5000').expect(404);
    await proxied.stop();
  });

  test('a limit that cannot be counted is a server error, and not a refusal of the caller', async () => {
    await copper.database.query('ALTER TABLE rate_limits ADD CONSTRAINT planted CHECK (false)');
    const { status } = await preview(copper, '203.0.113.1');
    await copper.database.query('ALTER TABLE rate_limits DROP CONSTRAINT planted');

    expect(status).toBe(500);
  });

  test('requests are limited for each key and user', async () => {
    const team = await copper.signUp();
    const first = await team.addKey();
    const second = await team.addKey();
    expect(await statusesOf(13, () => first.get('/sites'))).toEqual(allowed(12, 200));
    await second.get('/sites').expect(200);
    expect(await statusesOf(11, () => team.get('/sites'))).toEqual(allowed(10, 200));
  });

  test('"sync now" and the connection test share one limit for each team', async () => {
    const team = await copper.signUp();
    const sites = [await team.addSite(withItems()), await team.addSite(withItems())];
    expect(
      await statusesOf(4, (index) => sites[index % 2].post(index < 2 ? '/sync' : '/integration/test')),
    ).toEqual(allowed(3, 200));
    await (await copper.site(withItems())).post('/sync').expect(200);
  });
});

describe('quotas', () => {
  const copper = useCopper({
    COPPER_QUOTA_SITES: '2',
    COPPER_QUOTA_MEMBERS: '3',
    COPPER_QUOTA_API_KEYS: '2',
    COPPER_QUOTA_TEAMS: '3',
    COPPER_QUOTA_WEBHOOKS: '2',
  });

  test('hold when many are made at once, and are shown', async () => {
    const team = await copper.signUp();
    for (const create of [
      () => team.post('/sites', { name: 'A' }),
      () => team.post('/invitations', { email: newAddress() }),
      () => team.post('/api-keys', { name: 'A', scopes: ['read'] }),
      () => team.post('/webhooks', { url: 'https://hooks.example/', enabled: false }),
      () => team.root.post('/teams', { name: 'A' }),
    ]) {
      const replies = await Promise.all([1, 2, 3, 4].map(create));
      expect(replies.map(({ body }) => body.code ?? 'made').sort()).toEqual([
        'made',
        'made',
        'quota_exceeded',
        'quota_exceeded',
      ]);
    }
    await team.delete(`/api-keys/${(await team.list('/api-keys'))[0].id}`);
    expect(await team.read('/usage')).toEqual({
      sites: { used: 2, limit: 2 },
      savedViews: { used: 0, limit: 100 },
      uploadMib: { used: 0, limit: 500 },
      devices: { used: 0, limit: 200_000 },
      eventsPerMonth: { used: 0, limit: 20_000_000 },
      messagesPerDay: { used: 0, limit: 500_000 },
      mailsPerDay: { used: 0, limit: 2_000 },
      submissionsPerDay: { used: 0, limit: 10_000 },
      members: { used: 3, limit: 3 },
      apiKeys: { used: 1, limit: 2 },
      webhooks: { used: 2, limit: 2 },
    });
  });
});

describe('browsers', () => {
  const copper = useCopper();
  const preflight = (origin) =>
    fetch(`${copper.url}/api/v1/teams`, {
      method: 'OPTIONS',
      headers: { origin, 'access-control-request-method': 'POST' },
    });

  test('get security headers, also with errors', async () => {
    for (const path of ['/healthz', '/api/v1/teams', '/api/nothing']) {
      const { headers } = await copper.api.get(path);
      expect(headers).toMatchObject({
        'x-content-type-options': 'nosniff',
        'x-frame-options': 'DENY',
        'cache-control': 'no-store',
      });
      expect(headers['content-security-policy']).toMatch(/^default-src 'self'(?!.*unsafe)/);
    }
  });

  test('of other origins are let in only where the operator says so, and never with cookies', async () => {
    expect((await preflight('https://admin.example')).headers.get('access-control-allow-origin')).toBeNull();
    await copper.restart({ COPPER_CORS_ORIGINS: 'https://admin.example' });
    const { headers } = await preflight('https://admin.example');
    expect([
      headers.get('access-control-allow-origin'),
      headers.get('access-control-allow-credentials'),
    ]).toEqual(['https://admin.example', null]);
    expect((await preflight('https://other.example')).headers.get('access-control-allow-origin')).toBeNull();
  });
});

test('only the limits that spare Copper itself are counted in each process', async () => {
  const { declarationsOf } = await importBuilt('platform/features/declarations');
  const local = Object.entries(declarationsOf('rateLimits')).filter(([, limit]) => !limit.sharedAs);
  // A limit that guards a secret, or that bounds what a provider is sent, needs `sharedAs`.
  expect(local.map(([name]) => name).sort()).toEqual([
    'appFeedbackByIp',
    'appRequestsByIp',
    'formReadsByIp',
    'portalReadsByIp',
    'portalReadsByVisitor',
    'receiptsByDelivery',
    'receiptsByIp',
    'requestsByCaller',
    'submissionsByIp',
  ]);
});

describe('with few connections', () => {
  const copper = useCopper({ COPPER_RATE_LIMITS: 'on', COPPER_DATABASE_POOL_SIZE: '3' });

  test('uses of one key that wait for its row leave connections for other teams', async () => {
    const other = await copper.signUp();
    const limits = await copper.service('platform/limits/rate-limit.service', 'RateLimitService');
    const pool = poolFor(copper.database.url);
    const blocker = await pool.connect();
    await blocker.query('BEGIN; LOCK rate_limits IN SHARE MODE');
    const waiting = Array.from({ length: 10 }, () => limits.consume('submissionsByForm', 'busy'));
    await until(
      async () =>
        (await blocker.query("SELECT FROM pg_locks WHERE relation = 'rate_limits'::regclass AND NOT granted"))
          .rowCount,
    );

    await other.get('/sites').expect(200);
    blocker.release(true);
    await Promise.all([...waiting, pool.end()]);
  });
});
