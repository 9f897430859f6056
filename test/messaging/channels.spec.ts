import { DAY, newKey } from '../support/copper.js';
import { telegramText, useMessaging } from '../support/messaging.js';

const { copper, providers, open } = await useMessaging({
  COPPER_QUOTA_DEVICES: '3',
  COPPER_QUOTA_MESSAGES_PER_DAY: '5',
});

test('credentials are rotated to a new key, and a channel whose key is missing pauses', async () => {
  const site = await open();
  const browser = await site.browser();
  const oldKey = copper.variables.COPPER_ENCRYPTION_KEYS;
  const key = newKey();
  await copper.restart({ COPPER_ENCRYPTION_KEYS: key });
  const message = await site.start();
  await site.waitFor(async () => (await site.read('/channels/web-push')).error?.includes('cannot be read'));

  await copper.restart({ COPPER_ENCRYPTION_KEYS: `${key},${oldKey}` });
  const { rotateSecrets } = await importBuilt('platform/secrets/rotation');
  const db = await copper.service('platform/database/database', 'Database');
  const { unreadable } = await rotateSecrets(db, await copper.service('platform/secrets/keyring', 'Keyring'));
  await copper.restart({ COPPER_ENCRYPTION_KEYS: key });
  await site.ok('put', '/channels/web-push', {});
  await site.finished(message);
  expect([unreadable.filter((line) => line.includes('channels')), browser.pushes.length]).toEqual([[], 1]);
});

test('FCM, APNs and SMS each have a test send', async () => {
  const site = await open();
  const project = providers.fcm.project();
  const app = providers.apns.app();
  const account = providers.twilio.account();
  for (const [kind, settings, address] of [
    ['fcm', { serviceAccount: project.serviceAccount }, 'a'.repeat(64)],
    ['apns', app.settings, 'a'.repeat(64)],
    ['sms', account.settings, '+15555550123'],
  ]) {
    await site.ok('put', `/channels/${kind}`, settings);
    const { id: deviceId } = await site.addDevice(kind, address);
    expect(await site.ok('post', `/channels/${kind}/test`, { deviceId })).toEqual({ ok: true, error: null });
  }
  expect([project, app, account].map(({ messages }) => messages.length)).toEqual([1, 1, 1]);
});

test("a team's devices and its messages of a day are limited, and failures count", async () => {
  copper.clock.advance(DAY - (copper.clock.now().getTime() % DAY));
  const site = await open();
  for (const replies of [[400], [], []]) await site.browser({ replies });
  await site
    .visitor()
    .post('/push/subscriptions', { subscription: providers.push.browser().subscription })
    .expect(403);
  await site.send();
  const { body } = await site.post('/messages', { to: { all: true }, text: 'Again' }).expect(403);
  expect(body.detail).toContain('2 left today, and this message needs 3');
});

test("a chat gets the site's own goodbye, and a browser gets none", async () => {
  const site = await open();
  await site.ok('put', '/messaging', { goodbye: { text: 'Come back soon.' } });
  const bot = await site.bot('telegram');
  const browser = await site.browser();
  await browser.visitor.delete(`/devices/${browser.id}`).expect(200);
  await site.addDevice('telegram', '7');
  await site.waitFor(() => bot.messages.length === 1);
  await bot.post(telegramText(7, '/stop')).expect(200);
  await site.waitFor(() => bot.messages.length === 2);
  expect([bot.messages[1].text, browser.requests]).toEqual(['Come back soon.', []]);
});

test('the subscribe page shows its image and a QR code, and a link to a bot has its own', async () => {
  const site = await open();
  const bot = await site.bot('telegram');
  await site.ok('put', '/messaging', { heroImageUrl: 'https://lamps.example/hero.png' });
  const { text } = await site.anyone.page('/subscribe').expect(200);
  expect(text).toMatch(/src="https:\/\/lamps.example\/hero.png".*class="qr-code" src="data:image/s);
  const link = await copper.api
    .post(`/p/${site.publicSlug}/subscribe/link`)
    .type('form')
    .send({ channel: 'telegram' })
    .expect(200);
  expect(link.text).toMatch(new RegExp(`t.me/${bot.username}\\?start=.*class="qr-code"`, 's'));
});
