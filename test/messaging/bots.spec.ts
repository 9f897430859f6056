import { refusedFields } from '../support/client.js';
import { MINUTE } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { pathOf, telegramText, telegramUpdate, useMessaging } from '../support/messaging.js';
import { allMailTo } from '../support/portal.js';
import { json } from '../support/providers/stand-in.js';
import { answer } from '../support/replies.js';

const { copper, providers, open } = await useMessaging();
const BUTTONS = [
  [
    { text: 'Read', url: 'https://lamps.example/read' },
    { text: 'Yes', data: `confirm:${'é'.repeat(200)}` },
  ],
];
const tokenOf = ({ url }) => new URL(url).searchParams.get('start');
let timestamp = 0;

/** The same steps in each provider's own shapes. */
const BOTS = {
  telegram: {
    start: (id, token = '') => telegramText(id, `/start ${token}`, { language_code: 'de' }),
    write: telegramText,
    block: (id) =>
      telegramUpdate({
        my_chat_member: {
          chat: { id, type: 'private' },
          from: { id },
          new_chat_member: { status: 'kicked' },
        },
      }),
    press: (id, button) =>
      telegramUpdate({ callback_query: { id: 'press', from: { id }, data: button.callback_data } }),
    blocked: providers.telegram.refuse(403, 'Forbidden: bot was blocked by the user'),
    busy: providers.telegram.refuse(429, 'Too Many Requests', { retry_after: 120 }),
    revoked: providers.telegram.refuse(401, 'Unauthorized'),
  },
  max: {
    start: (id, payload?) => ({
      update_type: 'bot_started',
      timestamp: ++timestamp,
      user: { user_id: id, first_name: 'Example' },
      payload,
      user_locale: 'de',
    }),
    write: (id, text) => ({
      update_type: 'message_created',
      timestamp: ++timestamp,
      message: { sender: { user_id: id }, recipient: { chat_type: 'dialog' }, body: { text } },
    }),
    block: (id) => ({ update_type: 'bot_stopped', timestamp: ++timestamp, user: { user_id: id } }),
    press: (id, { payload }) => ({
      update_type: 'message_callback',
      timestamp: ++timestamp,
      callback: { callback_id: 'press', payload, user: { user_id: id } },
      message: { sender: { user_id: 1 } },
    }),
    blocked: json(403, { code: 'chat.denied', message: 'Key: error.dialog.suspended' }),
    busy: json(429, { code: 'too.many.requests' }, { 'retry-after': '120' }),
    revoked: json(401, { code: 'verify.token' }),
  },
};

describe.each(Object.entries(BOTS))('%s', (kind, { start, write, block, press, blocked, busy, revoked }) => {
  let site;
  let bot;
  beforeEach(async () => {
    site = await open();
    bot = await site.bot(kind);
  });
  const received = (count) => site.waitFor(() => bot.messages.length >= count && bot.messages.at(-1));

  test('a deep link ties a chat to its person once, and a repeated or forged update does nothing', async () => {
    const link = await site.user('ada', { locale: 'fr' }).send('/device-links', { channel: kind });
    expect(link).toMatchObject({
      url: expect.stringMatching(`/${bot.username}\\?start=[\\w-]{1,64}$`),
      qr_code: expect.stringMatching(/^data:image\/svg/),
    });
    const update = start(11, tokenOf(link));
    await bot.post(update, {}).expect(401);
    await bot.post(update, { [Object.keys(bot.webhook.headers)[0]]: 'guess' }).expect(401);
    expect(await site.list('/devices')).toEqual([]);

    await Promise.all([bot.post(update).expect(200), bot.post(update).expect(200)]);
    await bot.post(start(12, tokenOf(link))).expect(200);
    await site.idle();
    const [stranger, own] = await site.list('/devices');
    expect(own.personId).toBe((await site.personOf('ada')).id);
    expect(stranger.person).toMatchObject({ name: 'Example', anonymous: true });
    expect(bot.messages.map(({ to, text }) => [to, text.slice(0, 15)])).toEqual([
      ['11', 'Vous êtes abonn'],
      ['12', 'Sie haben abonn'],
    ]);
  });

  test('it polls where it has no webhook', async () => {
    await site.ok('put', `/channels/${kind}`, { updates: 'polling' });
    expect(bot.webhook).toBeNull();
    bot.updates.push(start(21));
    await received(1);
    bot.updates.push(write(21, '/stop'));
    expect((await received(2)).text).toContain('Sie haben abbestellt');
    expect(await site.list('/devices?ended=true')).toMatchObject([{ status: 'unsubscribed' }]);
    await site.ok('delete', `/channels/${kind}`);
  });

  test('Markdown becomes its HTML, variables stay text, and the signature follows', async () => {
    await site.ok('put', '/messaging', { signature: 'Lamps & <Co>' });
    await site.addDevice(kind);
    await received(1);
    const text =
      '# News\n\n**For {{ name }}**: `a<b` and [more](https://lamps.example/?q={{ name }})\n\n1. one\n2. ~~two~~';
    await site.send({ title: 'A <b> & B', text, format: 'markdown', vars: { name: '<i>*Al* & [x](y)' } });
    expect(bot.messages[1].html).toBe(
      '<b>A &lt;b&gt; &amp; B</b>\n\n<b>News</b>\n\n<b>For &lt;i&gt;*Al* &amp; [x](y)</b>: <code>a&lt;b</code> and ' +
        '<a href="https://lamps.example/?q=%3Ci%3E*Al*%20%26%20%5Bx%5D(y)">more</a>\n\n1. one\n2. <s>two</s>\n\n— Lamps &amp; &lt;Co&gt;',
    );
  });

  test('a long text is shortened, and keeps its link and signature', async () => {
    await site.ok('put', '/messaging', { signature: 'Lamps' });
    await site.addDevice(kind);
    await received(1);
    await site.send({
      text: '**🇩🇪 <&>** '.repeat(1_500),
      format: 'markdown',
      url: 'https://lamps.example/',
      media: { type: 'image', url: 'https://lamps.example/a.png' },
    });
    expect(bot.messages[1].text).toMatch(/^(?:🇩🇪| |<|&|>){500,}…\n\nhttps:\/\/lamps.example\/\n\n— Lamps$/u);
  });

  test("a button's press reaches the webhook, but only from its recipient", async () => {
    const receiver = await site.webhook(['button.clicked']);
    await site.addDevice(kind, '31');
    await site.addDevice(kind, '32');
    await received(2);
    const { id: deviceId, personId } = (await site.list('/devices')).at(-1);
    const message = await site.send({ to: { deviceIds: [deviceId] }, buttons: BUTTONS });
    const [[link, callback]] = bot.messages[2].buttons;
    await bot.post(press(32, callback)).expect(200);
    expect((await site.read(`/messages/${message.id}`)).counts.clicked).toBe(0);

    await bot.post(press(31, callback)).expect(200);
    await copper.api.get(pathOf(link.url)).expect(303).expect('location', 'https://lamps.example/read');
    expect(await receiver.received(1)).toMatchObject([
      { data: { button: BUTTONS[0][1], person: { id: personId }, delivery: { messageId: message.id } } },
    ]);
    expect((await site.read(`/messages/${message.id}`)).counts.clicked).toBe(1);
    expect(bot.answers).toEqual(['press', 'press']);
  });

  test('a chat that has blocked the bot is dropped, and finds its person when it comes back', async () => {
    await bot.post(start(41)).expect(200);
    await received(1);
    const [{ personId }] = await site.list('/devices');
    bot.replies.push(blocked);
    expect((await site.send()).counts).toMatchObject({ failed: 1 });
    expect((await site.send()).counts.total).toBe(0);

    await bot.post(start(41)).expect(200);
    expect(await site.list('/devices')).toMatchObject([{ personId }]);
    await bot.post(block(41)).expect(200);
    expect(await site.list('/devices')).toEqual([]);
  });

  test('a 429 holds the whole bot for as long as it asks', async () => {
    await site.addDevice(kind);
    await received(1);
    bot.replies.push(busy);
    const first = await site.start();
    await site.postponed(first);
    const second = await site.start();
    await site.idle();
    expect(bot.messages).toHaveLength(1);
    expect(
      Date.parse((await site.read(`/channels/${kind}`)).waitsUntil) - Date.parse(first.createdAt),
    ).toBeGreaterThanOrEqual(2 * MINUTE);
    copper.clock.advance(2 * MINUTE);
    for (const message of [first, second]) expect((await site.finished(message)).counts.sent).toBe(1);
  });

  test('a wrong token pauses the channel and alerts the team once, and its messages wait', async () => {
    await site.addDevice(kind);
    await received(1);
    bot.replies.push(revoked);
    const first = await site.start();
    const alert = await copper.mailTo(site.team.login.email);
    const second = await site.start();
    await site.idle();
    expect(alert.subject).toMatch(/cannot send through (?:Telegram|Max)$/);
    expect(await site.read(`/channels/${kind}`)).toMatchObject({
      status: 'paused',
      error: expect.stringContaining('401'),
    });
    expect(await site.deliveries(first)).toMatchObject([{ status: 'pending' }]);
    expect(await refusedFields(site.put(`/channels/${kind}`, { botToken: `${bot.id}:wrong` }))).toEqual([
      'botToken',
    ]);
    await site.put(`/channels/${kind}`, { botToken: providers[kind].bot().token }).expect(409);

    expect((await site.ok('put', `/channels/${kind}`, { botToken: bot.token })).status).toBe('active');
    for (const message of [first, second]) expect((await site.finished(message)).counts.sent).toBe(1);
    expect(await allMailTo(copper, site.team.login.email)).toEqual([]);
    expect(JSON.stringify([copper.logs, await copper.dump(), bot.channel])).not.toContain(
      bot.token.split(':')[1],
    );
  });

  test('the test send reports what the provider said', async () => {
    const { id: deviceId } = await site.addDevice(kind);
    await received(1);
    expect(await site.ok('post', `/channels/${kind}/test`, { deviceId })).toEqual({ ok: true, error: null });
    bot.replies.push(blocked);
    expect(await site.ok('post', `/channels/${kind}/test`, { deviceId })).toMatchObject({
      ok: false,
      error: { code: 'device_gone' },
    });
  });

  test('/settings answers with a link to the topics', async () => {
    await site.ok('post', '/topics', { key: 'offers', title: 'Offers' });
    await bot.post(start(51)).expect(200);
    await bot.post(write(51, '/settings')).expect(200);
    const link = /href="([^"]+)"/.exec((await received(2)).html)[1];
    expect((await copper.api.get(pathOf(link)).expect(200)).text).toContain('Offers');
  });
});

test('a token can be saved while the provider is down, and the bot connects later', async () => {
  const site = await open();
  const bot = providers.telegram.bot();
  const { reply } = providers.endpoint;
  providers.endpoint.reply = (request) => request.socket.destroy();
  const saved = await site
    .ok('put', '/channels/telegram', { botToken: bot.token })
    .finally(() => (providers.endpoint.reply = reply));
  expect(saved).toMatchObject({
    status: 'connecting',
    subscribeUrl: null,
    error: expect.stringContaining('ECONNRESET'),
  });
  copper.clock.advance(MINUTE);
  await site.waitFor(async () =>
    (await site.read('/channels/telegram')).subscribeUrl?.includes(bot.username),
  );
  expect(JSON.stringify([saved, copper.logs])).not.toContain(bot.token);
});

test('a file that Telegram cannot fetch is sent as a link, and a group cannot subscribe', async () => {
  const site = await open();
  const bot = await site.bot('telegram');
  await bot
    .post(telegramUpdate({ message: { text: '/start', from: { id: 5 }, chat: { id: -5, type: 'group' } } }))
    .expect(200);
  await site.addDevice('telegram');
  await site.idle();
  bot.replies.push(providers.telegram.refuse(400, 'Bad Request: failed to get HTTP URL content'));
  expect(
    (await site.send({ media: { type: 'file', url: 'https://lamps.example/prices.xlsx' } })).counts,
  ).toMatchObject({ total: 1, sent: 1 });
  expect(bot.messages[1]).toMatchObject({
    method: 'sendMessage',
    text: 'Gift cards are here.\n\nhttps://lamps.example/prices.xlsx',
  });
});

test('a file is uploaded to Max once for a broadcast, and waited for until it is ready', async () => {
  const site = await open();
  const bot = await site.bot('max');
  const files = await startEndpoint(answer(200, {}, 'Lamp,12'));
  await Promise.all([site.addDevice('max'), site.addDevice('max')]);
  await site.idle();
  bot.replies.push(json(400, { code: 'attachment.not.ready' }));
  expect(
    (await site.send({ media: { type: 'file', url: `${files.origin}/price%20list.csv` } })).counts.sent,
  ).toBe(2);
  expect(bot.uploads).toEqual([{ name: 'price list.csv', text: 'Lamp,12' }]);
  expect(bot.messages.slice(2).map(({ media }) => media)).toEqual(
    Array(2).fill({ type: 'file', payload: { token: 'file-1' } }),
  );
});

test("a private portal's bot takes only those who come with a link", async () => {
  const site = await open({ access: 'identified' });
  const bot = await site.bot('telegram');
  await bot.post(telegramText(1, '/start')).expect(200);
  await bot
    .post(
      telegramText(
        2,
        `/start ${tokenOf(await site.user('ada').send('/device-links', { channel: 'telegram' }))}`,
      ),
    )
    .expect(200);
  expect(await site.list('/devices')).toMatchObject([{ label: '2' }]);
});
