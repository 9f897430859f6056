// Gives the demo example subscribers, behind a push service on loopback, and sends them a broadcast.
import { buffer } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { call } from './demo-api.js';
import { exampleBrowser } from './example-browser.js';
import { serveOnLoopback } from './loopback-server.js';

const SUBSCRIBERS = 24;
const SYSTEMS = [
  { browser: 'Chrome', os: 'Android', deviceType: 'mobile' },
  { browser: 'Firefox', os: 'Windows', deviceType: 'desktop' },
  { browser: 'Safari', os: 'macOS', deviceType: 'desktop' },
];

/** @typedef {Awaited<ReturnType<typeof startPushService>>} PushService */

/** One of its browsers has unsubscribed, some never show a push, and some click. It also stands in for every other provider but Telegram, and refuses for them. */
export async function startPushService() {
  const origin = await serveOnLoopback((request, response) => {
    const index = Number(request.url?.slice(1));
    const browser = browsers[index];
    if (!browser || index === SUBSCRIBERS - 2) return void response.writeHead(browser ? 410 : 503).end();
    void buffer(request)
      .then(async (body) => {
        const event = index % 4 === 0 ? 'clicked' : 'shown';
        if (index % 5 !== 4)
          await fetch(browser.decrypt(body).receiptUrl, { method: 'POST', body: JSON.stringify({ event }) });
      })
      .then(
        () => response.writeHead(201).end(),
        () => response.destroy(),
      );
  });
  const browsers = Array.from({ length: SUBSCRIBERS }, (_, index) => exampleBrowser(`${origin}/${index}`));
  const urls = ['MAX_API', 'FCM_API', 'GOOGLE_TOKEN', 'APNS_API', 'APNS_SANDBOX_API', 'TWILIO_API'];
  return { browsers, settings: Object.fromEntries(urls.map((name) => [`COPPER_${name}_URL`, origin])) };
}

/**
 * @param {PushService} service
 * @param {string} siteUrl
 * @param {string} session
 */
export async function openMessages({ browsers }, siteUrl, session) {
  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  const api = (method, path, body) => call(method, siteUrl + path, session, body);
  const isFirstStart = (await api('GET', '/messaging')).version === 0;
  await api('PUT', '/channels/web-push', {});
  // The push service of an earlier start is gone, and its browsers with it.
  for (const { id, label } of (await api('GET', '/devices?limit=200')).data)
    if (label.startsWith('127.0.0.1:')) await api('DELETE', `/devices/${id}`);
  const { data: users } = await api('GET', '/people?anonymous=false');
  for (const [index, { subscription }] of browsers.entries())
    await api('POST', '/devices', {
      channel: 'web-push',
      subscription,
      personId: users[SUBSCRIBERS - 1 - index]?.id,
      ...SYSTEMS[index % SYSTEMS.length],
    });
  if (!isFirstStart) return;

  await api('PUT', '/channels/mail', {});
  await api('PUT', '/messaging', { signature: 'The Lantern Shop team' });
  await api('POST', '/topics', { key: 'releases', title: 'New in the shop', subscribedByDefault: true });
  await api('POST', '/topics', { key: 'offers', title: 'Offers', description: 'About once a month.' });
  await api('POST', '/topics', { key: 'recalls', title: 'Safety notices', required: true });
  await api('POST', '/message-templates', {
    key: 'order-shipped',
    title: 'Order {{ order }} is on its way',
    text: 'Hello {{ person.name | default: "there" }}, it should arrive within two days.',
    translations: [{ language: 'de', title: 'Bestellung {{ order }} ist unterwegs' }],
  });
  await api('POST', '/sequences', {
    name: 'Trade accounts',
    trigger: 'tag',
    triggerValue: 'trade',
    steps: [
      { text: 'Your trade prices now show in the shop.' },
      { delayDays: 3, at: '09:00', text: 'You can pay by invoice.' },
    ],
  });
  await api('POST', '/message-schedules', {
    name: 'Lamp of the month',
    unit: 'month',
    startsAt: '2026-12-01T09:00',
    message: { to: { topic: 'offers' }, text: 'See the lamp of the month.' },
  });
  const { id } = await api('POST', '/messages', {
    to: { topic: 'releases' },
    title: 'Guest checkout is here',
    text: 'You can now order without an account.',
    url: 'https://lantern-shop.example/checkout',
  });
  while ((await api('GET', `/messages/${id}`)).status !== 'completed') await sleep(100);
}
