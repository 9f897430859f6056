import { refusedFields } from '../support/client.js';
import { newAddress } from '../support/copper.js';
import { useMessaging } from '../support/messaging.js';

const { copper, providers, open } = await useMessaging();

const codeIn = (text) => /\b\d{6}\b/.exec(text)[0];
const wrongFor = (code) => String((Number(code) + 1) % 1e6).padStart(6, '0');

async function openSite() {
  const site = await open();
  const bot = await site.bot('telegram');
  const { id: personId } = await site.ok('post', '/people', { externalId: 'u1' });
  await site.addDevice('telegram', undefined, { personId });
  await site.idle();
  const ask = (fields = {}) => site.post('/one-time-codes', { externalId: 'u1', ...fields });
  return {
    site,
    bot,
    personId,
    ask,
    send: async () => (await ask().expect(201), codeIn(bot.messages.at(-1).text)),
    verify: (code) => site.ok('post', '/one-time-codes/verify', { personId, code }),
  };
}

test('a code is stored nowhere, is the only active one, and works once', async () => {
  const { bot, ask, verify } = await openSite();
  const replies = await Promise.all([1, 2, 3, 4].map(() => ask()));
  expect(replies.map(({ status }) => status).sort()).toEqual([201, 409, 409, 409]);
  const code = codeIn(bot.messages.at(-1).text);
  const { one_time_codes, message_deliveries, messages } = await copper.dump();
  expect(one_time_codes + message_deliveries + messages).not.toMatch(new RegExp(`(?<![\\w.])${code}\\b`));
  const checks = await Promise.all([1, 2, 3].map(() => verify(`${code.slice(0, 3)} ${code.slice(3)}`)));
  expect(checks.filter(({ valid }) => valid)).toHaveLength(1);
  await ask().expect(201);
});

test('a key with only the scope sign-in:use sends and checks a code, and cannot change the settings', async () => {
  const { site, bot } = await openSite();
  const server = site.as((await site.team.addKey({ scopes: ['sign-in:use'] })).key);
  await server.ok('post', '/one-time-codes', { externalId: 'u1' });
  const code = codeIn(bot.messages.at(-1).text);
  expect(await server.ok('post', '/one-time-codes/verify', { externalId: 'u1', code })).toMatchObject({
    valid: true,
  });
  await server.put('/sign-in', { botEnabled: false }).expect(403);
});

test('of many guesses at once, five are compared', async () => {
  const { send, verify, personId } = await openSite();
  const code = await send();
  const checks = await Promise.all(Array.from({ length: 30 }, () => verify(wrongFor(code))));
  expect(
    checks
      .map(({ attemptsLeft }) => attemptsLeft)
      .filter(Boolean)
      .sort(),
  ).toEqual([1, 2, 3, 4]);
  expect(
    await copper.database.query('SELECT attempts FROM one_time_codes WHERE person_id = $1', [personId]),
  ).toEqual([{ attempts: 5 }]);
  expect((await verify(code)).valid).toBe(false);
});

test('the fifth attempt counts, a code lasts five minutes, and a person gets five an hour', async () => {
  const { ask, send, verify } = await openSite();
  const first = await send();
  for (let attempt = 0; attempt < 4; attempt += 1) await verify(wrongFor(first));
  copper.clock.advance(280_000);
  expect((await verify(first)).valid).toBe(true);
  for (let count = 0; count < 4; count += 1) {
    const code = await send();
    copper.clock.advance(301_000);
    expect((await verify(code)).valid).toBe(false);
  }
  await ask().expect(429).expect('retry-after', /^\d+$/);
});

test("a template is in the person's language, and must show the code in each", async () => {
  const { site, bot, send } = await openSite();
  const text = '<b>{{code}}</b> for {{ minutes }} min';
  for (const codeTemplate of [
    { text: 'No code' },
    { text: '{{ code' },
    { text, translations: [{ language: 'de', text: 'Nichts' }] },
  ])
    expect(await refusedFields(site.put('/sign-in', { codeTemplate }))).toEqual(['codeTemplate']);
  await site.ok('put', '/sign-in', {
    codeTemplate: {
      text,
      format: 'html',
      translations: [{ language: 'de', text: '<b>{{ code }}</b>, {{ minutes }} Minuten' }],
    },
  });
  await site.user('u1').patch('/me', { language: 'de' }).expect(200);
  const code = await send();
  expect(bot.messages.at(-1).html).toBe(`<b>${code}</b>, 5 Minuten`);
});

test('it goes by any channel, falls back to the next, and says so if none works', async () => {
  const { site, bot, ask, verify } = await openSite();
  await ask({ channels: ['web-push'] }).expect(409, /no_device/);
  bot.replies.push(providers.telegram.refuse(500, 'Internal Server Error'));
  await ask().expect(502, /Telegram answered 500/);

  const browser = await site.browser({ visitor: site.user('u1') });
  bot.replies.push(providers.telegram.refuse(403, 'Forbidden: bot was blocked by the user'));
  expect((await ask().expect(201)).body.channel).toBe('web-push');
  expect((await verify(codeIn(browser.pushes.at(-1).body))).valid).toBe(true);

  await site.ok('put', '/channels/mail', {});
  const email = newAddress();
  await site.confirmMail(email);
  const [{ id }] = await site.list(`/people?q=${encodeURIComponent(email)}`);
  await site.ok('post', '/one-time-codes', { personId: id });
  const code = codeIn((await copper.mailTo(email)).text);
  expect(await site.ok('post', '/one-time-codes/verify', { personId: id, code })).toEqual({
    valid: true,
    attemptsLeft: 0,
  });
});
