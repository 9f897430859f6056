import { useMessaging } from '../support/messaging.js';

const { providers, open } = await useMessaging();

let site;
beforeEach(async () => (site = await open()));

test('a collapse key of any length becomes a topic that Apple takes, and stays apart from the others', async () => {
  const browser = await site.browser();
  const keys = ['a', 'offer', 'offer', 'offerA', 'x'.repeat(29)];
  for (const collapseKey of keys) await site.send({ collapseKey });
  const topics = browser.requests.map(({ topic }) => topic);
  expect(topics.map((topic) => topics.indexOf(topic))).toEqual([0, 1, 1, 3, 4]);
  expect(browser.pushes.map(({ tag }) => tag)).toEqual(keys);
});

test("Microsoft's 406 is a request to slow down", async () => {
  await site.browser({ replies: [406] });
  expect(await site.deliveries(await site.send())).toMatchObject([{ status: 'sent', attempts: 2 }]);
});

test('FCM gets what Android and iPhones need to replace, sound and expire a push', async () => {
  const project = providers.fcm.project();
  await site.ok('put', '/channels/fcm', { serviceAccount: project.serviceAccount });
  await site.addDevice('fcm', 'a'.repeat(64));
  const image = 'https://lamps.example/card.png';
  await site.send({
    collapseKey: 'offer',
    urgency: 'low',
    ttlSeconds: 600,
    media: { type: 'image', url: image },
  });
  await site.send();
  await site.send();

  const [{ android, apns }, ...others] = project.messages;
  expect(android).toMatchObject({ collapse_key: 'offer', notification: { tag: 'offer' } });
  expect(apns).toMatchObject({
    headers: { 'apns-collapse-id': 'offer', 'apns-priority': '5', 'apns-push-type': 'alert' },
    payload: { aps: { sound: 'default', 'mutable-content': 1 } },
    fcm_options: { image },
  });
  expect(Math.round((apns.headers['apns-expiration'] - Date.now() / 1_000) / 600)).toBe(1);
  expect(new Set(others.map((each) => each.android.notification.tag)).size).toBe(2);
});

describe("a Telegram message keeps its own link within Telegram's limits", () => {
  async function send(lineOf, count) {
    const bot = await site.bot('telegram');
    await site.addDevice('telegram');
    const text = Array.from({ length: count }, (_, index) => lineOf(index)).join(' ');
    await site.send({ text, format: 'markdown', url: 'https://lamps.example/all' });
    const message = bot.messages.at(-1);
    expect(message.html).toMatch(/<a href="[^"]+\/0">https:\/\/lamps.example\/all<\/a>$/);
    return { ...message, entities: message.html.match(/<\w/g).length };
  }

  test('with many styles, links come first', async () => {
    const { entities, html, text } = await send(
      (n) => (n < 120 ? `***${n}***` : `[${n}](https://lamps.example/${n})`),
      130,
    );
    expect([entities <= 100, html.match(/<a /g).length, text.match(/\d+/g).length]).toEqual([true, 11, 130]);
    expect(html).toMatch(/^<i><b>0</);
  });

  test('with many links, the last are spelled out', async () => {
    const { entities, text } = await send((n) => `[${n}](https://lamps.example/${n})`, 102);
    expect(entities).toBe(100);
    expect(text).toContain('98 99 (https://lamps.example/99) 100 (https://lamps.example/100)');
  });

  test('with long links, too', async () => {
    const { html } = await send((n) => `[${n}](https://lamps.example/${'x'.repeat(300)})`, 40);
    expect(html.match(/href=".*?"/g).join('').length).toBeLessThan(9_000);
  });
});
