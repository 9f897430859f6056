import { createECDH } from 'node:crypto';
import { refusedFields } from '../support/client.js';
import { HOUR, MINUTE } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { pathOf, useMessaging } from '../support/messaging.js';
import { answer } from '../support/replies.js';

const { copper, providers, open } = await useMessaging();

test('a push carries the message, the branding and the options', async () => {
  const site = await open({ name: 'Lamps' });
  await site.ok('put', '/messaging', {
    prefixesTitles: true,
    iconUrl: 'https://lamps.example/icon.png',
    badgeUrl: 'https://lamps.example/badge.png',
  });
  const browser = await site.browser();
  const media = { type: 'image', url: 'https://lamps.example/cards.png' };
  const options = { ttlSeconds: 60, urgency: 'high', collapseKey: 'offers' };
  const { counts } = await site.send({
    title: 'Gift cards',
    text: '**Now** in the shop',
    format: 'markdown',
    url: 'https://lamps.example/cards',
    media,
    data: { sku: '7' },
    ...options,
  });

  expect(counts).toMatchObject({ total: 1, sent: 1, failed: 0, pending: 0 });
  expect(browser.pushes).toMatchObject([
    {
      title: 'Lamps: Gift cards',
      body: 'Now in the shop',
      url: 'https://lamps.example/cards',
      image: media.url,
      icon: 'https://lamps.example/icon.png',
      badge: 'https://lamps.example/badge.png',
      data: { sku: '7' },
    },
  ]);
  const { public_key } = await site.anyone.data('/push/key');
  expect(browser.requests).toMatchObject([
    {
      ttl: '60',
      urgency: 'high',
      topic: 'offers',
      authorization: expect.stringContaining(`k=${public_key}`),
    },
  ]);
});

test('a long text is cut between characters, and oversized extras give way to it', async () => {
  const site = await open();
  const browser = await site.browser();
  const family = '👨‍👩‍👧‍👦';
  const long = (name) => `https://lamps.example/${name.repeat(1_900)}`;
  await site.send({ text: family.repeat(1_000) });
  await site.send({
    title: '語'.repeat(1_000),
    text: '"'.repeat(5_000),
    url: long('u'),
    iconUrl: long('i'),
    media: { type: 'image', url: long('m') },
    data: { a: 'x'.repeat(990) },
  });

  const [emoji, crowded] = browser.pushes;
  expect(emoji.body).toMatch(new RegExp(`^(?:${family}){140,}…$`));
  expect(crowded.body.length).toBeGreaterThan(300);
  await copper.api.get(pathOf(crowded.url)).expect(303).expect('location', long('u'));
});

test('subscribing twice, also at once or as someone else, makes one device', async () => {
  const site = await open();
  const { subscription, pushes } = providers.push.browser();
  const padded = {
    ...subscription,
    keys: { ...subscription.keys, auth: Buffer.from(subscription.keys.auth, 'base64url').toString('base64') },
  };
  const visitor = site
    .visitor()
    .with({ 'user-agent': 'Mozilla/5.0 (Android 14; Mobile; rv:130.0) Gecko/130.0 Firefox/130.0' });
  await Promise.all(
    [subscription, subscription, padded].map((each) =>
      site.visitor().send('/push/subscriptions', { subscription: each }),
    ),
  );
  await visitor.send('/push/subscriptions', { subscription, time_zone: 'Etc/Unknown' });
  await site.send();

  expect(pushes).toHaveLength(1);
  expect(await site.list('/devices')).toMatchObject([
    { browser: 'Firefox', os: 'Android', deviceType: 'mobile', timeZone: null },
  ]);
  expect((await visitor.data('/preferences')).devices).toHaveLength(1);
  expect(await site.read('/messaging/stats')).toMatchObject({ subscribers: 1, subscribed: 1 });
});

test.each([404, 410])('a subscription that answers %i is dropped and never tried again', async (status) => {
  const site = await open();
  const browser = await site.browser({ replies: [status] });
  const first = await site.send();
  expect(await site.deliveries(first)).toMatchObject([{ status: 'failed', error: { code: 'device_gone' } }]);
  expect((await site.send()).counts.total).toBe(0);
  expect(browser.requests).toHaveLength(1);
  expect(await site.list('/devices?ended=true')).toMatchObject([{ status: 'gone' }]);
});

test('429 and 5xx are retried no sooner than the service asks, while others go on', async () => {
  const site = await open();
  const slow = await site.browser({ replies: [{ status: 429, headers: { 'retry-after': '600' } }, 503] });
  const other = await site.browser();
  const message = await site.start();
  const { nextAttemptAt, createdAt, error } = await site.postponed(message);
  expect(Date.parse(nextAttemptAt) - Date.parse(createdAt)).toBeGreaterThanOrEqual(10 * MINUTE);
  expect(error.code).toBe('rate_limited');
  await site.waitFor(() => other.pushes.length === 1);

  copper.clock.advance(10 * MINUTE);
  await site.postponed(message, 2);
  copper.clock.advance(MINUTE);
  expect((await site.finished(message)).counts).toMatchObject({ sent: 2, failed: 0 });
  expect(slow.requests).toHaveLength(3);
});

test('a service that keeps failing is given up after eleven attempts', async () => {
  const site = await open();
  const browser = await site.browser({
    replies: Array(20).fill({ status: 500, headers: { 'retry-after': '3600' } }),
  });
  const message = await site.start();
  for (let attempts = 1; attempts <= 10; attempts += 1) {
    await site.waitFor(async () => (await site.deliveries(message))[0].attempts >= attempts);
    copper.clock.advance(7 * HOUR);
  }
  expect((await site.finished(message)).counts).toMatchObject({ sent: 0, failed: 1 });
  expect(browser.requests).toHaveLength(11);
});

test("a stranger's endpoint can neither pause the channel nor redirect a push", async () => {
  const site = await open();
  const target = await startEndpoint(answer(201));
  await site.browser({ replies: [401] });
  await site.browser({ replies: [{ status: 307, headers: { location: target.url } }] });
  await site.browser();
  expect((await site.send()).counts).toMatchObject({ sent: 1, failed: 2 });
  expect((await site.read('/channels/web-push')).status).toBe('active');
  expect(target.requests).toEqual([]);
});

test('an endpoint is checked when it subscribes, and again when it is sent to', async () => {
  const site = await open();
  const browser = await site.browser();
  await copper.restart({ COPPER_ALLOWED_NETWORKS: '' });
  try {
    const refused = await site
      .visitor()
      .post('/push/subscriptions', { subscription: providers.push.browser().subscription })
      .expect(400);
    expect(refused.body.error).toBe('subscription.endpoint must be a public address');
    expect(await site.deliveries(await site.send())).toMatchObject([
      { status: 'failed', error: { code: 'blocked_address' } },
    ]);
    expect(browser.requests).toEqual([]);
  } finally {
    await copper.restart();
  }
});

test.each([
  [{ endpoint: 'http://push.example.com/1' }, 'must be an https URL'],
  [
    { keys: { p256dh: Buffer.alloc(65, 4).toString('base64url'), auth: 'A'.repeat(22) } },
    'must be a P-256 public key',
  ],
  [
    { keys: { p256dh: createECDH('prime256v1').generateKeys('base64url'), auth: 'short' } },
    'must be 16 bytes',
  ],
])('a subscription with %j is refused', async (fields, message) => {
  const subscription = { ...providers.push.browser().subscription, ...fields };
  expect(
    (await (await open()).visitor().post('/push/subscriptions', { subscription }).expect(400)).body.error,
  ).toContain(message);
});

test('a renewal follows a replaced endpoint, keeps its person, and does not undo an unsubscription', async () => {
  const site = await open();
  const user = site.user('ada');
  const old = await site.browser({ visitor: user });
  const { subscription, pushes } = providers.push.browser();
  const renew = ({ endpoint, keys }, auth = keys.auth) =>
    site.visitor().post('/push/subscriptions', { subscription, renews: { endpoint, auth } });

  await renew(old.subscription, 'A'.repeat(22)).expect(404);
  expect((await renew(old.subscription).expect(201)).body.data.id).toBe(old.id);
  await site.send({ to: { externalIds: ['ada'] } });
  expect([old.pushes.length, pushes.length]).toEqual([0, 1]);
  await site.visitor().delete(`/devices/${old.id}`).expect(404);
  await user.delete(`/devices/${old.id}`).expect(200);
  await renew(subscription).expect(404);
});

test('the keys stay when the channel is saved again, and can be brought along only while nobody has subscribed', async () => {
  const site = await copper.site();
  const made = await Promise.all([1, 2, 3].map(() => site.ok('put', '/channels/web-push', {})));
  expect(new Set(made.map(({ details }) => details.publicKey)).size).toBe(1);

  const curve = createECDH('prime256v1');
  curve.setPrivateKey(Buffer.alloc(32, 7));
  const { details } = await site.ok('put', '/channels/web-push', {
    privateKey: curve.getPrivateKey('base64url'),
  });
  expect(details).toEqual({ publicKey: curve.getPublicKey('base64url') });
  await site.ok('post', '/devices', {
    channel: 'web-push',
    subscription: providers.push.browser().subscription,
  });
  expect(
    (
      await site
        .put('/channels/web-push', { privateKey: Buffer.alloc(32, 8).toString('base64url') })
        .expect(409)
    ).body.code,
  ).toBe('different_account');
  expect(await refusedFields(site.put('/channels/web-push', { botToken: '1:a' }))).toEqual(['botToken']);
});
