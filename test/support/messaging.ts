import { randomInt, randomUUID } from 'node:crypto';
import { newAddress, useCopper } from './copper.js';
import { openBoard } from './portal.js';
import { startProviders } from './providers/providers.js';
import { startReceiver } from './receiver.js';
import { startSmtp } from './smtp.js';
import { until } from './until.js';

export const PUBLIC_URL = 'https://copper.example.com';

/** Copper with a public address, a mail server and every provider's stand-in. */
export async function useMessaging(variables = {}) {
  const providers = await startProviders();
  const smtp = await startSmtp();
  const copper = Object.assign(
    useCopper({ ...providers.settings, SMTP_URL: smtp.url, COPPER_PUBLIC_URL: PUBLIC_URL, ...variables }),
    { inbox: smtp.inbox },
  );
  afterAll(smtp.stop);
  return {
    copper,
    providers,
    smtp,
    open: (settings?, site?) => openMessaging(copper, providers, settings, site),
  };
}

/** The path of one of Copper's public links. */
export const pathOf = (url) => url.replace(PUBLIC_URL, '');

/** A site with a portal and web push. */
export async function openMessaging(copper, providers, settings = {}, existing?) {
  const portal = await openBoard(copper, settings, existing);
  await portal.ok('put', '/channels/web-push', {});
  const waitFor = (check) => until(() => (copper.poll(), check()));
  const site = {
    ...portal,
    waitFor,
    start: (message = {}) =>
      portal.ok('post', '/messages', { to: { all: true }, text: 'Gift cards are here.', ...message }),
    finished: ({ id }) =>
      waitFor(async () => {
        const message = await portal.read(`/messages/${id}`);
        return message.status === 'completed' && message;
      }),
    send: async (message?) => site.finished(await site.start(message)),
    deliveries: ({ id }) => portal.list(`/messages/${id}/deliveries?limit=200`),
    /** Waits until a delivery has been tried, and is waiting again. */
    postponed: (message, attempts = 1) =>
      waitFor(async () =>
        (await site.deliveries(message)).find(
          (each) => each.attempts === attempts && each.nextAttemptAt > each.createdAt,
        ),
      ),
    /** Waits until nothing of this site is due. */
    idle: () =>
      waitFor(async () => {
        const [{ dueAt, hasMail }] = await copper.database.query(
          `SELECT least((SELECT min(send_at) FROM channels WHERE team_id = $1), (SELECT min(expand_at) FROM messages WHERE team_id = $1),
             (SELECT min(next_step_at) FROM sequence_enrollments WHERE team_id = $1), (SELECT min(send_at) FROM notifications WHERE team_id = $1),
             (SELECT min(next_run_at) FROM message_schedules WHERE team_id = $1)) AS "dueAt",
           EXISTS (SELECT FROM outgoing_mails WHERE team_id = $1) AS "hasMail"`,
          [portal.team.id],
        );
        // The clock is read afterwards, because a channel's turn ends by setting its time to the present.
        return !hasMail && !(dueAt && dueAt <= copper.clock.now());
      }),
    async browser({ visitor = portal.visitor(), replies = [], ...fields } = {}) {
      const browser = providers.push.browser(replies);
      const { id } = await visitor.send('/push/subscriptions', {
        subscription: browser.subscription,
        ...fields,
      });
      return Object.assign(browser, {
        id,
        visitor,
        personId: (await portal.read(`/devices/${id}`)).personId,
      });
    },
    async bot(kind, fields = {}) {
      const bot = providers[kind].bot();
      const channel = await portal.ok('put', `/channels/${kind}`, { botToken: bot.token, ...fields });
      const post = (update, headers = bot.webhook.headers) =>
        copper.api.post(pathOf(bot.webhook.url), update).set(headers);
      return Object.assign(bot, { channel, post });
    },
    addDevice: (channel, address = String(randomInt(1e9)), fields = {}) =>
      portal.ok('post', '/devices', { channel, address, ...fields }),
    /** Subscribes an address as its owner would, and gives the path of its preferences. */
    async confirmMail(email, visitor = portal.visitor()) {
      await visitor.send('/device-links', { channel: 'mail', email });
      const link = /\S+\/m\/confirm\/\S+/.exec((await copper.mailTo(email)).text)[0];
      return (await copper.api.post(pathOf(link)).expect(303)).headers.location;
    },
    /** Subscribers by mail, in this order. Gives their addresses. */
    async addMailboxes(count) {
      const addresses = Array.from({ length: count }, newAddress);
      for (const email of addresses) {
        const { id } = await portal.ok('post', '/people', { email });
        await copper.database.query(
          `INSERT INTO devices (team_id, site_id, id, person_id, channel, address, address_hash, seen_at, created_at)
           VALUES ($1, $2, $3, $3, 'mail', $4, $4, now(), now())`,
          [portal.team.id, portal.id, id, email],
        );
      }
      return addresses;
    },

    async webhook(events) {
      const receiver = await startReceiver();
      await portal.team.ok('post', '/webhooks', { url: receiver.url, events });
      return receiver;
    },
  };
  return site;
}

let lastUpdateId = 0;

/** What Telegram reports when a user writes to the bot. */
export const telegramText = (id, text, from = {}) => ({
  update_id: ++lastUpdateId,
  message: { text, chat: { id, type: 'private' }, from: { id, first_name: 'Example', ...from } },
});

export const telegramUpdate = (fields) => ({ update_id: ++lastUpdateId, ...fields });

export const bodiesOf = ({ pushes }) => pushes.map(({ body }) => body);

/** People with two devices each, which all lead to one browser. */
export async function addCrowd(copper, providers, site, people) {
  const browser = providers.push.browser();
  await copper.database.query(
    `WITH crowd AS (
       INSERT INTO people (team_id, site_id, id, visitor_key, anonymous, created_at, updated_at)
       SELECT $1, $2, gen_random_uuid(), gen_random_uuid(), true, now(), now() FROM generate_series(1, $3) RETURNING id
     )
     INSERT INTO devices (team_id, site_id, id, person_id, channel, address, address_hash, keys, seen_at, created_at)
     SELECT $1, $2, gen_random_uuid(), id, 'web-push', $4, gen_random_uuid(), $5, now(), now() FROM crowd, generate_series(1, 2)`,
    [site.team.id, site.id, people, browser.subscription.endpoint, browser.subscription.keys],
  );
  return browser;
}

/** A user of Telegram or Max, in a private chat with a site's bot. */
export function chatWith(site, bot, from = {}) {
  const id = randomInt(1e9);
  const isMax = bot.channel.kind === 'max';
  const user = isMax
    ? { user_id: id, first_name: 'Example', ...from }
    : { id, first_name: 'Example', ...from };
  const maxUpdate = (update_type, fields) => ({ update_type, timestamp: ++lastUpdateId, ...fields });
  const send = async (update) => (await bot.post(update).expect(200), update);
  const received = () => bot.messages.filter(({ to }) => to === String(id));
  return {
    id: String(id),
    received,
    /** Waits for a message from the bot. */
    hears: (pattern) => site.waitFor(() => received().findLast(({ text }) => pattern.test(text))),
    write: (text, fields = {}) =>
      send(
        isMax
          ? maxUpdate('message_created', {
              message: {
                sender: user,
                recipient: { chat_type: 'dialog' },
                body: { mid: randomUUID(), text, ...fields },
              },
            })
          : telegramUpdate({ message: { text, chat: { id, type: 'private' }, from: user, ...fields } }),
      ),
    open(link) {
      const payload = new URL(link).searchParams.get('start');
      return isMax ? send(maxUpdate('bot_started', { user, payload })) : this.write(`/start ${payload}`);
    },
    /** The bot answers a sign-in at once, so a message that is still queued, such as the welcome, could arrive after that. */
    async answerTo(link) {
      await site.idle();
      await this.open(link);
      return received().at(-1);
    },
    press({ callback_data, payload }) {
      return send(
        isMax
          ? maxUpdate('message_callback', { callback: { callback_id: randomUUID(), payload, user } })
          : telegramUpdate({ callback_query: { id: randomUUID(), data: callback_data, from: user } }),
      );
    },
  };
}
