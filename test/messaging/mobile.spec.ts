import { randomBytes } from 'node:crypto';
import { refusedFields } from '../support/client.js';
import { MINUTE } from '../support/copper.js';
import { pathOf, useMessaging } from '../support/messaging.js';
import { json } from '../support/providers/stand-in.js';

const { copper, providers, open } = await useMessaging();
const newToken = () => randomBytes(32).toString('hex');
const LONG = {
  title: 'Größer',
  text: 'Привет 👋🏽 '.repeat(1_000),
  url: 'https://lamps.example/',
  data: { screen: 'cards' },
};

/** What became of one message, after the provider has answered it with `reply`. */
async function outcomeOf(site, kind, provider, reply) {
  const device = await site.visitor().send('/devices', { channel: kind, token: newToken() });
  provider.replies.push(reply);
  const message = await site.start({ to: { deviceIds: [device.id] } });
  const delivery = await site.waitFor(async () =>
    (await site.deliveries(message)).find(({ attempts }) => attempts > 0),
  );
  return {
    delivery: delivery.status,
    waitsMinutes: Math.floor(
      Math.max(0, Date.parse(delivery.nextAttemptAt ?? 0) - Date.parse(delivery.createdAt)) / MINUTE,
    ),
    device: (await site.read(`/devices/${device.id}`)).status,
    channel: (await site.read(`/channels/${kind}`)).status,
  };
}
const USUAL = { delivery: 'failed', waitsMinutes: 0, device: 'active', channel: 'active' };

describe('FCM', () => {
  const project = providers.fcm.project();
  async function openWithFcm() {
    const site = await open();
    await site.ok('put', '/channels/fcm', {
      serviceAccount: `\ufeff${JSON.stringify(project.serviceAccount)}\r\n`,
    });
    return site;
  }

  test('an app registers its token, gets a message that fits, and reports a click', async () => {
    const site = await openWithFcm();
    const token = newToken();
    for (const visitor of [site.visitor(), site.user('ada')])
      await visitor.send('/devices', { channel: 'fcm', token, os: 'Android' });
    const message = await site.send(LONG);
    const { notification, data } = project.messages.at(-1);
    expect(project.messages).toMatchObject([{ token, data: { screen: 'cards' } }]);
    expect(notification.body).toMatch(/^(?:[Привет ]|👋🏽)+…$/u);
    await copper.api.post(pathOf(JSON.parse(data.copper).receiptUrl), { event: 'clicked' }).expect(204);
    expect(await site.deliveries(message)).toMatchObject([
      { providerId: 'messages/1', clickedAt: expect.any(String) },
    ]);
  });

  test('an access token is reused, and replaced once it is refused', async () => {
    const site = await openWithFcm();
    await site.addDevice('fcm', newToken());
    await site.send();
    project.accessTokens.length = 0;
    await site.send();
    expect((await site.send()).counts.sent).toBe(1);
    expect(project.accessTokens).toHaveLength(1);
  });

  test.each([
    [404, 'UNREGISTERED', { device: 'gone' }],
    [400, 'INVALID_ARGUMENT', {}],
    [403, 'SENDER_ID_MISMATCH', {}],
    [401, 'THIRD_PARTY_AUTH_ERROR', {}],
    [429, 'QUOTA_EXCEEDED', { delivery: 'pending', waitsMinutes: 1 }],
    [403, undefined, { delivery: 'pending', channel: 'paused' }],
  ])('%i %s', async (status, code, expected) => {
    expect(await outcomeOf(await openWithFcm(), 'fcm', project, providers.fcm.refuse(status, code))).toEqual({
      ...USUAL,
      ...expected,
    });
  });

  test('a key file that is incomplete or revoked is refused', async () => {
    const site = await copper.site();
    const revoked = Object.assign(providers.fcm.project(), { isRevoked: true });
    for (const serviceAccount of [{ project_id: 'example' }, revoked.serviceAccount, 'not JSON', undefined])
      expect(await refusedFields(site.put('/channels/fcm', { serviceAccount }))).toEqual(['serviceAccount']);
  });
});

describe('APNs', () => {
  async function openWithApns(fields = {}) {
    const site = await open();
    const app = providers.apns.app();
    await site.ok('put', '/channels/apns', {
      ...app.settings,
      privateKey: app.settings.privateKey.replaceAll('\n', ' '),
      ...fields,
    });
    return { site, app };
  }

  test('messages fit, and share one signed token and one connection that no other site uses', async () => {
    const { site, app } = await openWithApns({ sandbox: true });
    const other = await openWithApns({ sandbox: true });
    const token = newToken();
    for (const each of [site, other.site])
      for (const spelling of [token, token.toUpperCase()]) await each.addDevice('apns', spelling);
    await Promise.all([site.send(LONG), site.send(), other.site.send()]);

    expect(app.messages).toHaveLength(2);
    expect(app.messages.find(({ screen }) => screen)).toMatchObject({
      path: `/sandbox/3/device/${token}`,
      aps: { alert: { title: 'Größer' } },
      copper: { url: LONG.url },
    });
    expect([
      app.tokens.size,
      app.connections.size,
      new Set([...app.connections, ...other.app.connections]).size,
    ]).toEqual([1, 1, 2]);
  });

  test.each([
    [410, 'Unregistered', { device: 'gone' }],
    [400, 'BadDeviceToken', {}],
    [503, 'ServiceUnavailable', { delivery: 'pending', waitsMinutes: 15 }],
    [403, 'InvalidProviderToken', { delivery: 'pending', channel: 'paused' }],
  ])('%i %s', async (status, reason, expected) => {
    const { site, app } = await openWithApns();
    expect(await outcomeOf(site, 'apns', app, json(status, { reason }))).toEqual({ ...USUAL, ...expected });
  });

  test('an expired token is replaced', async () => {
    const { site, app } = await openWithApns();
    await site.addDevice('apns', newToken());
    app.replies.push(json(403, { reason: 'ExpiredProviderToken' }));
    expect((await site.send()).counts.sent).toBe(1);
    expect(app.tokens.size).toBe(2);
  });

  test('a key of the wrong type is refused', async () => {
    const body = {
      ...providers.apns.app().settings,
      privateKey: providers.fcm.project().serviceAccount.private_key,
    };
    expect(await refusedFields((await copper.site()).put('/channels/apns', body))).toEqual(['privateKey']);
  });
});
