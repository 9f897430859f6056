import { randomUUID } from 'node:crypto';
import { createRequire } from 'node:module';
import { pathOf, useMessaging } from '../support/messaging.js';
import { json } from '../support/providers/stand-in.js';

const { getExpectedTwilioSignature } = createRequire(import.meta.url)('twilio/lib/webhooks/webhooks.js');
const { copper, providers, open } = await useMessaging();
const PHONE = '+15555550123';

let site;
let account;
let callbackUrl;
beforeEach(async () => {
  site = await open();
  account = providers.twilio.account();
  ({ callbackUrl } = await site.ok('put', '/channels/sms', account.settings));
});

/** Signed by Twilio's own library. */
function post(url, given, key = account.settings.authToken) {
  const fields = { MessageSid: randomUUID(), ...given };
  return copper.api
    .post(pathOf(url))
    .type('form')
    .set('x-twilio-signature', getExpectedTwilioSignature(key, url, fields))
    .send(fields);
}
const text = (Body, key?) => post(callbackUrl, { From: PHONE, Body }, key);

test('a text spells out its links, fits, and stays in the cheap alphabet', async () => {
  await site.ok('put', '/messaging', { signature: 'Lamps' });
  await site.addDevice('sms', '+1 (555) 555-0123');
  await site.send({
    title: 'News',
    text: '[Cards](https://lamps.example/c) are **here**',
    format: 'markdown',
    url: 'https://lamps.example/',
    trackClicks: false,
  });
  await site.send({ text: 'word '.repeat(1_000) });
  await site.send({ text: '😀'.repeat(1_000) });
  expect(account.messages).toMatchObject([
    {
      To: PHONE,
      From: account.settings.from,
      Body: 'News\n\nCards (https://lamps.example/c) are here\n\nhttps://lamps.example/\n\n- Lamps',
    },
    { Body: expect.stringMatching(/^[word ]{1588}\.\.\.\n\n- Lamps$/) },
    { Body: expect.stringMatching(/^😀{794}\.\.\./u) },
  ]);
});

test('a number joins by a text, and after STOP only its owner can bring it back', async () => {
  const { url } = await site.user('ada').send('/device-links', { channel: 'sms' });
  const join = decodeURIComponent(url.split('body=')[1]);
  await text(join, 'forged').expect(401);
  await text(join).expect(200, '<Response/>');
  const { id: personId } = await site.personOf('ada');
  await text('Please stop sending so late').expect(200);
  expect(await site.list('/devices')).toMatchObject([{ label: PHONE, personId }]);

  await text(' Stop\n').expect(200);
  expect((await site.send()).counts.total).toBe(0);
  await site.post('/devices', { channel: 'sms', address: PHONE }).expect(409);
  await text('START').expect(200);
  expect(await site.list('/devices')).toMatchObject([{ personId }]);
  expect(account.messages).toEqual([]);
});

test("Twilio's reports mark a text as delivered or failed", async () => {
  await site.addDevice('sms', PHONE);
  const arrived = await site.send();
  const lost = await site.send();
  const [first, second] = account.messages.map(({ StatusCallback }) => StatusCallback);
  await post(first, { To: PHONE, MessageStatus: 'delivered' }).expect(200);
  for (const MessageStatus of ['sent', 'undelivered', 'failed'])
    await post(second, { To: PHONE, MessageStatus, ErrorCode: '30003' }).expect(200);
  expect((await site.finished(arrived)).counts).toMatchObject({ sent: 1, delivered: 1 });
  expect((await site.finished(lost)).counts).toMatchObject({ sent: 0, failed: 1, pending: 0 });
  expect((await site.deliveries(lost))[0].error.message).toContain('30003');
});

test('a shared key may sign in place of the auth token', async () => {
  await text('START', 'shared').expect(401);
  await site.ok('put', '/channels/sms', { webhookKey: 'shared' });
  await text('START', 'shared').expect(200);
  expect(await site.list('/devices')).toHaveLength(1);
});

test.each(['reply', 'callback'])("Twilio's 21610 in a %s unsubscribes the number", async (place) => {
  const { id } = await site.addDevice('sms', PHONE);
  if (place === 'reply')
    account.replies.push(json(400, { code: 21610, message: 'Attempt to send to unsubscribed recipient' }));
  const message = await site.send();
  if (place === 'callback')
    await post(account.messages[0].StatusCallback, {
      To: PHONE,
      MessageStatus: 'failed',
      ErrorCode: '21610',
    }).expect(200);
  expect((await site.finished(message)).counts).toMatchObject({ sent: 0, failed: 1 });
  expect((await site.read(`/devices/${id}`)).status).toBe('unsubscribed');
  await site.post('/devices', { channel: 'sms', address: PHONE }).expect(409);
});

test('YES subscribes nobody who has not been subscribed before', async () => {
  await text('Yes!').expect(200);
  expect(await site.list('/devices')).toEqual([]);
});

test.each([
  ['Stop.', 'YES'],
  ['STOP!!', 'Yes.'],
  ['stop all', 'Start.'],
  ['"Opt-out"', 'unstop'],
])('%s unsubscribes, and %s subscribes again', async (stop, start) => {
  await site.addDevice('sms', PHONE);
  await text(stop).expect(200);
  await text('Yes but why').expect(200);
  expect(await site.list('/devices')).toEqual([]);
  await text(start).expect(200);
  await text("Don't stop!").expect(200);
  expect(await site.list('/devices')).toHaveLength(1);
});

test('a wrong auth token pauses the channel until it is replaced', async () => {
  await site.addDevice('sms', PHONE);
  await site.ok('put', '/channels/sms', { authToken: 'wrong', from: `MG${'a'.repeat(32)}` });
  const message = await site.start();
  await site.waitFor(async () => (await site.read('/channels/sms')).status === 'paused');
  await site.ok('put', '/channels/sms', { authToken: account.settings.authToken });
  await site.finished(message);
  expect(account.messages).toMatchObject([{ MessagingServiceSid: `MG${'a'.repeat(32)}` }]);
});
