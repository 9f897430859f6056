import { setTimeout as sleep } from 'node:timers/promises';
import { HOUR, MINUTE, newAddress } from '../support/copper.js';
import { chatWith, pathOf, useMessaging } from '../support/messaging.js';
import { json, NO_ANSWER } from '../support/providers/stand-in.js';

const { copper, providers, smtp, open } = await useMessaging();

let site;
beforeEach(async () => {
  site = await open();
  smtp.acknowledge = () => true;
});

const mailsTo = (address) => smtp.inbox.filter(({ to }) => to === address);

async function passHours() {
  for (let round = 0; round < 3; round += 1) {
    await site.idle();
    copper.clock.advance(HOUR);
  }
  await site.idle();
}

async function openSms() {
  const account = providers.twilio.account();
  await site.ok('put', '/channels/sms', account.settings);
  await site.addDevice('sms', '+15555550123');
  return account;
}

test('providers that take 25 seconds to answer get one copy, and other recipients do not wait for them', async () => {
  let answer;
  const answered = new Promise((resolve) => (answer = resolve));
  const late = (reply) => answered.then(() => reply);
  await site.ok('put', '/channels/mail', {});
  const [slow] = await site.addMailboxes(1);
  const bot = await site.bot('telegram');
  await site.addDevice('telegram');
  await site.idle();
  const account = await openSms();
  smtp.acknowledge = (address) => address !== slow || late(true);
  bot.replies.push(late(json(200, { ok: true, result: { message_id: 7 } })));
  account.replies.push(late(json(201, { sid: 'SM7' })));
  const message = await site.start({ media: { type: 'video', url: 'https://lamps.example/tour.mp4' } });

  await site.waitFor(() => mailsTo(slow).length === 1);
  // By now the turn of each channel would have ended.
  await sleep(25_000);
  const [other] = await site.addMailboxes(1);
  const [{ id }] = await site.list(`/people?q=${other}`);
  await site.send({ to: { personIds: [id] } });
  expect((await site.deliveries(message)).find(({ channel }) => channel === 'mail').status).toBe('pending');

  answer();
  await site.finished(message);
  expect(await site.deliveries(message)).toMatchObject(Array(3).fill({ status: 'sent', attempts: 1 }));
  expect([mailsTo(slow).length, account.requests.length]).toEqual([1, 1]);
});

/** Makes the bot's next answer wait for the function that it gives. */
function holdNextAnswer(bot) {
  let answer;
  bot.replies.push(new Promise((resolve) => (answer = resolve)));
  return () => answer(json(200, { ok: true, result: { message_id: 7 } }));
}

test('a channel that was told to wait goes on afterwards, although a slow send is still under way', async () => {
  const bot = await site.bot('telegram');
  for (let count = 0; count < 6; count += 1) await site.addDevice('telegram');
  await site.idle();
  copper.clock.advance(2_000);
  const answer = holdNextAnswer(bot);
  bot.replies.push(json(429, { ok: false, error_code: 429, parameters: { retry_after: 1 } }));
  const message = await site.start();
  await site.waitFor(async () => (await site.read(`/messages/${message.id}`)).counts.sent === 5);
  answer();
  expect((await site.finished(message)).counts.sent).toBe(6);
});

test("a reply's correction waits until the provider has taken the first text", async () => {
  await site.ok('put', '/helpdesk', { enabled: true });
  const bot = await site.bot('telegram');
  const chat = chatWith(site, bot);
  await chat.write('What does it cost?');
  await chat.hears(/number 1/);
  const answer = holdNextAnswer(bot);
  const [thread] = await site.list('/feedback');
  const { id } = await site.ok('post', `/feedback/${thread.id}/messages`, { message: 'It costs 900' });
  await site.waitFor(() => bot.replies.length === 0);
  await site.ok('patch', `/feedback-messages/${id}`, { message: 'It costs less' });
  // This is longer than the gap between two messages to a chat.
  await sleep(2_500);
  expect(chat.received().filter(({ text }) => text.includes('less'))).toEqual([]);
  answer();
  await chat.hears(/costs less/);
});

test('a mail that is never acknowledged is sent twice with one Message-ID, and is not called sent', async () => {
  await site.ok('put', '/channels/mail', {});
  const [silent, other] = await site.addMailboxes(2);
  const invited = newAddress();
  smtp.acknowledge = (address) => address === other;
  const message = await site.start();
  await site.team.ok('post', '/invitations', { email: invited });
  await site.waitFor(() => mailsTo(invited).length === 2);
  await passHours();

  for (const address of [silent, invited]) {
    const [first, ...rest] = mailsTo(address).map(({ messageId }) => messageId);
    expect([first, rest]).toEqual([expect.stringMatching(/^<[\w-]+@copper\.example\.com>$/), [first]]);
  }
  expect(mailsTo(other)).toHaveLength(1);
  expect(await site.list(`/messages/${message.id}/deliveries?status=failed`)).toMatchObject([
    { error: { code: 'unconfirmed', message: expect.stringContaining('may or may not have arrived') } },
  ]);
});

test.each([
  ['a closed connection', NO_ANSWER],
  ['a gateway timeout', { status: 504 }],
])('after %s a text is repeated once, and no other device gets a third copy', async (_, reply) => {
  const account = await openSms();
  const [{ personId }] = await site.list('/devices');
  const bot = await site.bot('telegram');
  await site.addDevice('telegram', '7', { personId });
  await site.idle();
  account.replies.push(reply, { status: 503 }, reply);
  const message = await site.start({ strategy: 'first', channels: ['sms', 'telegram'] });
  await passHours();
  expect(await site.deliveries(message)).toMatchObject([
    { status: 'failed', error: { code: 'unconfirmed' } },
  ]);
  expect([account.requests.length, bot.messages.filter(({ text }) => text.includes('Gift'))]).toEqual([
    3,
    [],
  ]);
});

test.each([1, 2])(
  'a click shows that a text has arrived, after %i sends without an answer',
  async (count) => {
    const account = await openSms();
    account.replies.push(NO_ANSWER, NO_ANSWER);
    const message = await site.start({ url: 'https://lamps.example/{{ page }}', vars: { page: 'cards' } });
    await site.postponed(message);
    if (count === 2) await passHours();
    await copper.api
      .get(pathOf(/https\S+/.exec(account.requests[0].Body)[0]))
      .set('user-agent', 'Mozilla/5.0 (X11; Linux x86_64; rv:140.0) Gecko/20100101 Firefox/140.0')
      .expect('location', 'https://lamps.example/cards');
    await passHours();
    expect((await site.finished(message)).counts).toMatchObject({ sent: 1, failed: 0, clicked: 1 });
    expect(account.requests).toHaveLength(count);
  },
);

test('sends that restarts cut short count too', async () => {
  const account = await openSms();
  account.replies.push(new Promise(() => {}), new Promise(() => {}));
  const message = await site.start();
  for (const count of [1, 2]) {
    await site.waitFor(() => account.requests.length === count);
    await copper.restart();
    copper.clock.advance(MINUTE);
  }
  expect((await site.finished(message)).counts.failed).toBe(1);
  expect(account.requests).toHaveLength(2);
});
