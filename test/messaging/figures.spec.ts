import { refusedFields } from '../support/client.js';
import { DAY } from '../support/copper.js';
import { chatWith, pathOf, useMessaging } from '../support/messaging.js';
import { PNG } from '../support/portal.js';

const { copper, open } = await useMessaging();

let site;
beforeEach(async () => (site = await open()));

const report = ({ pushes }, event, fields = {}) =>
  copper.api
    .post(pathOf(pushes.at(-1).receiptUrl))
    .type('text')
    .send(JSON.stringify({ event, ...fields }));

test('receipts count once each, for the message, the person and the site', async () => {
  const [clicks, sees, silent] = await Promise.all([site.browser(), site.browser(), site.browser()]);
  await site.browser({ replies: [410] });
  const message = await site.send({ title: 'Gift cards' });
  await Promise.all(
    [
      report(clicks, 'clicked'),
      report(clicks, 'clicked'),
      report(clicks, 'shown'),
      report(sees, 'shown'),
    ].map((sent) => sent.expect(204).expect('access-control-allow-origin', '*')),
  );

  const counts = { sent: 3, failed: 1, delivered: 2, shown: 2, clicked: 1 };
  expect(await site.read(`/messages/${message.id}`)).toMatchObject({ counts, clickRate: 1 / 3 });
  expect(await site.list(`/messages/${message.id}/deliveries?clicked=true`)).toMatchObject([
    { personId: clicks.personId },
  ]);
  expect(await site.list(`/people/${silent.personId}/deliveries`)).toMatchObject([
    { messageName: 'Gift cards', status: 'sent', shownAt: null },
  ]);

  copper.clock.advance(DAY);
  await site.browser();
  await report(sees, 'clicked').expect(204);
  const stats = await site.read('/messaging/stats?days=3');
  expect(stats).toMatchObject({
    ...counts,
    clicked: 2,
    subscribers: 4,
    channels: [{ channel: 'web-push', devices: 4 }],
    topMessages: [{ id: message.id }],
  });
  expect(stats.days.map(({ subscribers, clickRate }) => [subscribers, clickRate])).toEqual([
    [0, null],
    [3, 2 / 3],
    [4, null],
  ]);
});

test("a site's click rate leaves out greetings, replies and codes, and their clicks", async () => {
  await site.ok('put', '/messaging', { welcome: { text: 'Welcome' } });
  await site.ok('put', '/helpdesk', { enabled: true });
  const browser = await site.browser();
  const chat = chatWith(site, await site.bot('telegram'));
  await chat.write('Help');
  await site.ok('post', `/feedback/${(await site.list('/feedback'))[0].id}/messages`, { message: 'Here' });
  await site.idle();
  await report(browser, 'clicked').expect(204);
  await site.ok('post', '/one-time-codes', { personId: browser.personId });
  expect(await site.read('/messaging/stats')).toMatchObject({ clicked: 1, clickRate: null, topMessages: [] });

  await site.send();
  await report(browser, 'clicked').expect(204);
  const { clickRate, days } = await site.read('/messaging/stats');
  expect([clickRate, days.at(-1).clickRate]).toEqual([1 / 2, 1 / 2]);
  expect(await site.list('/messages?source=helpdesk')).toMatchObject([{ clickRate: null }]);
});

test('nothing that the team or another recipient knows makes a receipt', async () => {
  const [first, second] = await Promise.all([site.browser(), site.browser()]);
  const message = await site.send({ url: 'https://lamps.example/' });
  const deliveries = await site.deliveries(message);
  const asToken = (id) => Buffer.from(id.replaceAll('-', ''), 'hex').toString('base64url');
  for (const id of [message.id, second.id, second.personId, ...deliveries.map((each) => each.id)])
    for (const token of [id, asToken(id)])
      await copper.api.post(`/api/receipts/${token}`, { event: 'clicked' }).expect(404);
  await report(first, 'clicked', { deviceId: second.id, token: 'other' }).expect(204);
  expect(await site.list(`/messages/${message.id}/deliveries?clicked=true`)).toMatchObject([
    { deviceId: first.id },
  ]);

  const token = second.pushes[0].receiptUrl.split('/').at(-1);
  const seen = JSON.stringify([deliveries, (await site.team.get('/export').buffer()).text, copper.logs]);
  expect([
    seen.includes(second.id),
    seen.includes(token),
    seen.includes(first.pushes[0].receiptUrl.split('/').at(-1)),
  ]).toEqual([true, false, false]);
  await copper.api.get(`/m/${token}/0`).set('user-agent', 'TelegramBot (like TwitterBot)').expect(303);
  await copper.api.get(`/m/${token}/1`).expect(404);
  expect((await site.read(`/messages/${message.id}`)).counts.clicked).toBe(1);
});

test('webhooks get the events that they name', async () => {
  const usual = await site.webhook(['subscription.created', 'subscription.deleted', 'message.completed']);
  const detailed = await site.webhook(['delivery.succeeded', 'delivery.failed']);
  const ada = await site.browser({ visitor: site.user('ada') });
  await site.browser({ replies: [410] });
  await site.send();
  expect((await usual.received(4)).map(({ type }) => type)).toEqual([
    'subscription.created',
    'subscription.created',
    'subscription.deleted',
    'message.completed',
  ]);
  expect(usual.messages[3].data.message.counts).toEqual({ total: 2, sent: 1, failed: 1, cancelled: 0 });
  expect((await detailed.received(2)).toSorted((a, b) => a.type.localeCompare(b.type))).toMatchObject([
    { type: 'delivery.failed', data: { delivery: { error: { code: 'device_gone' } } } },
    { type: 'delivery.succeeded', data: { person: { id: ada.personId, externalId: 'ada' } } },
  ]);
});

test("a person's export holds their devices and messages, and erasure leaves only figures", async () => {
  await site.webhook(['delivery.succeeded', 'subscription.created', 'message.completed']);
  await site.ok('post', '/topics', { key: 'tips', title: 'Tips' });
  await site.browser();
  const ada = await site.browser({ visitor: site.user('ada-lovelace') });
  await ada.visitor.send('/preferences', { topics: { tips: true } });
  const broadcast = await site.send();
  await site.send({ to: { externalIds: ['ada-lovelace'] }, text: 'Your parcel for 7 Example Road' });
  const { activity } = JSON.parse((await site.get(`/people/${ada.personId}/export`).buffer()).text);
  expect(activity.map(({ type, text }) => `${type} ${text}`)).toEqual([
    'delivery Your parcel for 7 Example Road',
    'delivery Gift cards are here.',
    'topic ✓ Tips',
    'device web-push',
  ]);
  expect((await ada.visitor.page('/account').expect(200)).text).toContain('Message received');

  await site.send({ to: { deviceIds: [ada.id] }, text: 'It has arrived at 7 Example Road' });
  await site.ok('delete', `/people/${ada.personId}`);
  const dump = JSON.stringify(await copper.dump());
  expect(
    ['ada-lovelace', 'Example Road', ada.subscription.endpoint].filter((text) => dump.includes(text)),
  ).toEqual([]);
  expect((await site.read(`/messages/${broadcast.id}`)).counts.sent).toBe(2);
});

test('old deliveries, direct messages and ended devices are deleted, and the figures stay', async () => {
  const browser = await site.browser();
  const broadcast = await site.send();
  await site.send({ to: { personIds: [browser.personId] } });
  await browser.visitor.delete(`/devices/${browser.id}`).expect(200);
  const key = await site.team.addKey();
  copper.clock.advance(181 * DAY);
  await copper.runCleanup();
  const reader = site.as(key.key);
  expect(await reader.list('/messages')).toMatchObject([{ id: broadcast.id, counts: { sent: 1 } }]);
  expect([
    await reader.list(`/messages/${broadcast.id}/deliveries`),
    await reader.list('/devices?ended=true'),
  ]).toEqual([[], []]);
  expect((await reader.read('/messaging/stats?days=366')).sent).toBe(2);
});

test('a QR code can be downloaded in a colour and with the logo', async () => {
  await site.get('/messaging/qr-code?target=telegram').expect(409);
  expect(await refusedFields(site.get('/messaging/qr-code?logo=true'))).toEqual(['logo']);
  const { body } = await site.post('/uploads').attach('files', PNG, 'logo.png');
  await site.configure({ logoId: body.uploads[0].id });
  const svg = String(
    (await site.get('/messaging/qr-code?logo=true&color=%23123456').buffer().expect(200)).body,
  );
  expect(svg).toMatch(/stroke="#123456".*<image [^>]*href="data:image\/png/s);
  expect(
    (await site.get('/messaging/qr-code?format=png').expect('content-type', 'image/png')).body
      .subarray(1, 4)
      .toString(),
  ).toBe('PNG');
});
