import request from 'supertest';
import { refusedFields } from '../support/client.js';
import { chatWith, PUBLIC_URL, useMessaging } from '../support/messaging.js';
import { titlesOf } from '../support/portal.js';

const { copper, providers, open } = await useMessaging();

async function openSite(kind = 'telegram', portal?) {
  const site = await open(portal);
  const bot = await site.bot(kind);
  const settings = await site.ok('put', '/sign-in', {
    botEnabled: true,
    callbackUrl: 'https://shop.example/in?from=bot',
  });
  return {
    site,
    bot,
    settings,
    chat: chatWith(site, bot, { username: 'example' }),
    start: (fields = {}) => site.ok('post', '/bot-sign-ins', fields),
    poll: ({ id }) => site.ok('post', `/bot-sign-ins/${id}/poll`),
    exchange: (code) => site.post('/bot-sign-ins/exchange', { code }),
  };
}

async function confirm(chat, link) {
  await chat.press((await chat.answerTo(link)).buttons[0][0]);
  return chat.received().findLast(({ text }) => /^Confirmed/.test(text));
}
const queryOf = ({ buttons }) => Object.fromEntries(new URL(buttons[0][0].url).searchParams);

test.each(['telegram', 'max'])(
  'the static link on %s names the site, subscribes, and gives a code that works once',
  async (kind) => {
    const { site, chat, settings, exchange } = await openSite(kind);
    const hook = await site.webhook(['auth.completed']);
    const [{ url }] = settings.links;
    expect((await chat.answerTo(url)).text).toMatch(/^Sign in to .+ \(shop\.example\)\?/);
    expect(await site.list('/devices')).toEqual([]);

    const { code, from } = queryOf(await confirm(chat, url));
    expect([from, JSON.stringify([await copper.dump(), copper.logs]).includes(code)]).toEqual(['bot', false]);
    await (await openSite()).exchange(code).expect(400);
    const replies = await Promise.all([1, 2, 3, 4].map(() => exchange(code)));
    expect(replies.map(({ status }) => status).sort()).toEqual([200, 400, 400, 400]);
    const { person, ...rest } = replies.find(({ ok }) => ok).body;
    expect(rest).toEqual({ chat: { channel: kind, id: chat.id, username: 'example' }, state: null });
    expect(await site.list('/devices')).toMatchObject([{ personId: person.id }]);
    expect((await hook.received(1))[0].data.person.id).toBe(person.id);
    expect((await exchange(queryOf(await confirm(chat, url)).code)).body.person.id).toBe(person.id);
  },
);

test('a session gives its state back, and its two codes are spent together', async () => {
  const { chat, start, poll, exchange } = await openSite();
  const session = await start({ state: 'a&b=c' });
  expect(new URL(session.links[0].url).searchParams.get('start')).toMatch(/^[\w-]{1,64}$/);
  const query = queryOf(await confirm(chat, session.links[0].url));
  const { code } = await poll(session);
  expect([query.state, (await exchange(query.code)).body.state]).toEqual(['a&b=c', 'a&b=c']);
  await exchange(code).expect(400);
});

test('another device polls, and gets the code once', async () => {
  const { chat, start, poll, exchange } = await openSite();
  const session = await start({ crossDevice: true });
  expect([await poll(session), session.links[0].qrCode]).toEqual([
    { status: 'pending', code: null },
    expect.stringMatching(/^data:image\/svg/),
  ]);
  expect((await confirm(chat, session.links[0].url)).buttons).toEqual([]);
  const results = await Promise.all([1, 2, 3].map(() => poll(session)));
  expect(results.map(({ status }) => status).sort()).toEqual(['completed', 'expired', 'expired']);
  await exchange(results.find(({ code }) => code).code).expect(200);
});

test('only the chat that opened the link first can confirm or cancel', async () => {
  const { site, bot, chat, start, poll } = await openSite();
  const session = await start();
  const [[yes, no]] = (await chat.answerTo(session.links[0].url)).buttons;
  const other = chatWith(site, bot);
  expect((await other.answerTo(session.links[0].url)).text).toMatch(/has expired/);
  await other.press(yes);
  expect((await poll(session)).status).toBe('pending');
  await chat.press(no);
  await chat.press(yes);
  expect([(await poll(session)).status, await site.list('/devices')]).toEqual(['cancelled', []]);
});

test('a link and a code each last five minutes, and a blocked person gets neither', async () => {
  const { site, chat, settings, start, poll, exchange } = await openSite();
  const { code } = queryOf(await confirm(chat, settings.links[0].url));
  const session = await start();
  const [[yes]] = (await chat.answerTo(session.links[0].url)).buttons;
  copper.clock.advance(301_000);
  await chat.press(yes);
  expect((await poll(session)).status).toBe('expired');
  await exchange(code).expect(400);

  const fresh = queryOf(await confirm(chat, settings.links[0].url));
  await site.ok('patch', `/people/${(await site.list('/devices'))[0].personId}`, { blocked: true });
  await exchange(fresh.code).expect(400);
  await chat.open(settings.links[0].url);
  await chat.hears(/blocked/);
});

test('a link is given as text where Telegram refuses it as a button', async () => {
  const { bot, chat, settings } = await openSite();
  await chat.write('/start');
  const [[yes]] = (await chat.answerTo(settings.links[0].url)).buttons;
  bot.replies.push(providers.telegram.refuse(400, 'Bad Request: BUTTON_URL_INVALID'));
  await chat.press(yes);
  expect(chat.received().at(-1).text).toMatch(/\nhttps:\/\/shop.example\/in\?from=bot&code=/);
});

test('it is off until the site turns it on, and then must be able to name the site', async () => {
  const { site, chat, settings } = await openSite();
  expect(await refusedFields(site.put('/sign-in', { callbackUrl: null }))).toEqual(['siteUrl']);
  await site.ok('put', '/sign-in', { botEnabled: false });
  await site.post('/bot-sign-ins', {}).expect(409);
  expect((await chat.answerTo(settings.links[0].url)).buttons).toEqual([]);
});

describe('on the portal', () => {
  async function begin(portal) {
    const { site, chat } = await openSite('telegram', { botSignIn: true, ...portal });
    const visitor = site.visitor();
    const post = (path, { id } = visitor) =>
      request(copper.url)
        .post(path)
        .set({ cookie: `copper_visitor=${id}`, origin: PUBLIC_URL });
    const { location } = (await post(`/p/${site.publicSlug}/sign-in/bot`).expect(303)).headers;
    const { text } = await visitor.page(location.replace(`/p/${site.publicSlug}`, '')).expect(200);
    const finish = (who?) => post(location.replace('/bot', '/bot/finish'), who);
    return { site, chat, visitor, finish, link: /https:\/\/t\.me[^"]+/.exec(text)[0] };
  }
  const sessionIn = ({ headers }) => /copper_person=([^;]+)/.exec(headers['set-cookie'])?.[1];

  test('it signs in the browser that began it, with what that has sent', async () => {
    const { site, chat, visitor, finish, link } = await begin({});
    await visitor.send('/feedback', { title: 'Before signing in' });
    expect(sessionIn(await finish().expect(303))).toBeUndefined();
    expect((await chat.answerTo(link)).text).toContain('(copper.example.com)');
    expect((await confirm(chat, link)).buttons).toEqual([]);
    await finish(site.visitor()).expect(401);
    const session = sessionIn(await finish().expect(303));
    expect(sessionIn(await finish().expect(303))).toBe(session);
    const person = site.anyone.as(session);
    expect(titlesOf(await person.data('/feedback'))).toEqual(['Before signing in']);
    expect(await person.data('/me')).toMatchObject({ name: 'Example' });
    copper.clock.advance(11_000);
    await finish().expect(401);
  });

  test('a private portal admits no stranger by it', async () => {
    const { site, chat, finish, link } = await begin({ access: 'identified' });
    await confirm(chat, link);
    await finish().expect(403);
    expect((await site.ok('post', '/messages/reach', { to: { all: true } })).devices).toBe(0);
  });
});
