// Gives the demo a Telegram bot that is a stand-in on loopback, example tickets, and a form on an example page.

import { text } from 'node:stream/consumers';
import { setTimeout as sleep } from 'node:timers/promises';
import { call } from './demo-api.js';
import { serveOnLoopback } from './loopback-server.js';

const CHATS = [
  {
    id: 1001,
    first_name: 'Example customer',
    texts: ['The brass lantern arrived with a cracked pane.', 'The order number is 4471.'],
  },
  { id: 1002, first_name: 'Example café', texts: ['Can we pay for twelve lamps by invoice?'] },
];

const SUBMISSIONS = [
  {
    name: 'Example Hotel',
    email: 'hotel@example.com',
    topic: 'Trade',
    message: 'We would like a quote for 40 wall lamps.',
  },
  {
    name: 'Example reader',
    email: 'reader@example.com',
    topic: 'Other',
    message: 'Do you repair old oil lamps?',
  },
  { name: 'Example bot', email: 'bot@example.com', message: 'Cheap backlinks for your shop' },
];

/** It hands out the updates that it is given, and accepts whatever the bot sends. */
export async function startTelegram() {
  /** @type {object[]} */
  const updates = [];
  const url = await serveOnLoopback((request, response) => {
    const isPoll = request.url?.endsWith('/getUpdates');
    void text(request).then(
      () => {
        const result = isPoll ? updates.splice(0) : { username: 'example_lantern_bot', message_id: 1 };
        response.end(JSON.stringify({ ok: true, result }));
      },
      () => response.destroy(),
    );
  });
  return { url, updates };
}

/**
 * @param {Awaited<ReturnType<typeof startTelegram>>} telegram
 * @param {string} siteUrl
 * @param {string} session
 * @returns {Promise<string>} The URL of a page with the form.
 */
export async function openHelpdesk(telegram, siteUrl, session) {
  /** @type {(method: string, path: string, body?: object) => Promise<any>} */
  const api = (method, path, body) => call(method, siteUrl + path, session, body);

  if ((await api('GET', '/helpdesk')).version === 0) {
    await api('PUT', '/helpdesk', { enabled: true, firstResponseMinutes: 240, resolutionMinutes: 2880 });
    await api('PUT', '/channels/telegram', { botToken: '1:example' });
    await api('PUT', '/sign-in', { botEnabled: true, callbackUrl: 'https://lantern-shop.example/signed-in' });
    await api('PUT', '/portal', { botSignIn: true });
    await addTickets(telegram, api);
    await addForm(api);
  }

  const [form] = (await api('GET', '/forms')).data;
  return serveOnLoopback((_, response) => {
    const style = '<style>label { display: block; margin: 1em 0 }</style>';
    response.setHeader('content-type', 'text/html; charset=utf-8');
    response.end(
      `<!doctype html><title>An example page</title>${style}<h1>Contact Lantern Shop</h1>${form?.snippet ?? ''}`,
    );
  });
}

/**
 * @param {Awaited<ReturnType<typeof startTelegram>>} telegram
 * @param {(method: string, path: string, body?: object) => Promise<any>} api
 */
async function addTickets({ updates }, api) {
  const billing = await api('POST', '/ticket-types', {
    name: 'Billing',
    description: 'Invoices and refunds',
    firstResponseMinutes: 60,
  });
  await api('POST', '/ticket-types', { name: 'Damaged goods' });
  await api('POST', '/saved-replies', {
    title: 'Replacement',
    text: 'Sorry about that, {name}. A replacement goes out today.',
  });

  const ticket = await api('POST', '/feedback', {
    message: 'I was charged twice.',
    name: 'Example buyer',
    typeId: billing.id,
  });
  await api('POST', `/feedback/${ticket.id}/messages`, { message: 'We have refunded the second charge.' });
  await api('PATCH', `/feedback/${ticket.id}`, { status: 'resolved' });

  for (const { texts, ...from } of CHATS)
    for (const each of texts)
      updates.push({
        update_id: updates.length + 1,
        message: { text: each, from, chat: { id: from.id, type: 'private' } },
      });
  const fromChats = async () => (await api('GET', '/feedback?source=telegram')).data;
  while ((await fromChats()).length < CHATS.length) await sleep(100);
  await api('POST', `/feedback/${(await fromChats()).at(-1).id}/messages`, {
    message: 'Sorry about that. A replacement goes out today.',
  });
}

/** @param {(method: string, path: string, body?: object) => Promise<any>} api */
async function addForm(api) {
  const { url } = await api('POST', '/forms', {
    name: 'Contact',
    allowedOrigins: ['lantern-shop.example', '127.0.0.1'],
    opensThread: true,
    spamWords: ['backlinks'],
    rules: [
      {
        when: { field: 'topic', operator: 'equals', value: 'Trade' },
        action: 'deliver',
        recipients: [{ type: 'team' }],
      },
    ],
  });
  for (const fields of SUBMISSIONS)
    await call('POST', url, '', fields, { origin: 'https://lantern-shop.example' });
}
