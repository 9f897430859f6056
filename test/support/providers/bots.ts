import assert from 'node:assert/strict';
import { randomInt, randomUUID } from 'node:crypto';
import { json, visibleText } from './stand-in.js';

/** `replies` are used up before a message is accepted. */
function newBot(bots) {
  const id = randomInt(1e9);
  const bot = {
    id,
    token: `${id}:${randomUUID()}`,
    username: `example${id}_bot`,
    webhook: null,
    updates: [],
    replies: [],
    messages: [],
    answers: [],
    uploads: [],
    /** What users have sent it, by file id. */
    files: new Map(),
  };
  bots.set(bot.token, bot);
  return bot;
}

const formOf = (headers, body) =>
  new Response(body, { headers: { 'content-type': headers['content-type'] } }).formData();

export function telegram() {
  const bots = new Map();
  const ok = (result) => json(200, { ok: true, result });
  const refuse = (status, description, parameters?) =>
    json(status, { ok: false, error_code: status, description, parameters });

  function send(bot, method, fields) {
    assert.equal(fields.parse_mode, 'HTML');
    const html = fields.text ?? fields.caption;
    const text = visibleText(html);
    assert.ok(
      text.length <= (method === 'sendMessage' ? 4096 : 1024),
      `the text has ${text.length} characters`,
    );
    assert.ok(text || method !== 'sendMessage', 'the text is empty');
    const buttons = fields.reply_markup?.inline_keyboard ?? [];
    for (const { url, callback_data } of buttons.flat())
      assert.ok(url ? !callback_data : Buffer.byteLength(callback_data) <= 64);
    return (
      bot.replies.shift() ??
      ok({
        message_id: bot.messages.push({ ...fields, method, to: String(fields.chat_id), html, text, buttons }),
      })
    );
  }

  return {
    refuse,
    bot: () => newBot(bots),
    async handle({ url, headers, body }) {
      const [, token, method] = /bot(.+)\/(\w+)$/.exec(url.pathname);
      const bot = bots.get(token);
      if (!bot) return refuse(401, 'Unauthorized');
      if (url.pathname.includes('/file/bot')) return bot.files.get(method);
      if (headers['content-type'].startsWith('multipart/')) {
        assert.equal(method, 'sendDocument');
        const form = await formOf(headers, body);
        const file = form.get('document');
        return ok({
          message_id: bot.uploads.push({
            to: form.get('chat_id'),
            name: file.name,
            bytes: Buffer.from(await file.arrayBuffer()),
          }),
        });
      }
      const fields = JSON.parse(body);
      if (method === 'getFile')
        return bot.files.has(fields.file_id)
          ? ok({ file_path: fields.file_id })
          : refuse(400, 'Bad Request: file is too big');
      if (method === 'getMe') return ok({ id: bot.id, username: bot.username });
      if (method === 'answerCallbackQuery') return ok(bot.answers.push(fields.callback_query_id) > 0);
      if (method === 'deleteWebhook') return ok(!(bot.webhook = null));
      if (method === 'setWebhook') {
        assert.match(fields.url, /^https:/);
        assert.match(fields.secret_token, /^[\w-]{1,256}$/);
        return ok(
          !!(bot.webhook = {
            url: fields.url,
            types: fields.allowed_updates,
            headers: { 'x-telegram-bot-api-secret-token': fields.secret_token },
          }),
        );
      }
      if (method !== 'getUpdates') return send(bot, method, fields);
      if (bot.webhook) return refuse(409, 'Conflict');
      return ok((bot.updates = bot.updates.filter(({ update_id }) => update_id >= (fields.offset ?? 0))));
    },
  };
}

export function max(origin) {
  const bots = new Map();

  function send(bot, to, { text: html, format, attachments }) {
    assert.equal(format, 'html');
    assert.ok(html.length <= 4000, `the text has ${html.length} characters with its markup`);
    const buttons = attachments.find(({ type }) => type === 'inline_keyboard')?.payload.buttons ?? [];
    assert.ok(buttons.length <= 30 && buttons.every((row) => row.length <= 3));
    for (const { type, text, url, payload } of buttons.flat())
      assert.ok(text.length <= 128 && (type === 'link' ? url.length <= 2048 : payload.length <= 1024));
    const media = attachments.find(({ type }) => type !== 'inline_keyboard');
    assert.ok(
      !media || media.type === 'image' || media.payload.token,
      'only an image can be given by its URL',
    );
    return (
      bot.replies.shift() ??
      json(200, {
        message: {
          body: { mid: `mid.${bot.messages.push({ to, html, text: visibleText(html), buttons, media })}` },
        },
      })
    );
  }

  return {
    bot: () => newBot(bots),
    async handle({ method, url, headers, body }) {
      const path = url.pathname.replace('/max', '');
      const query = Object.fromEntries(url.searchParams);
      if (path === '/storage') {
        const file = (await formOf(headers, body)).get('data');
        return json(200, {
          token: `file-${bots.get(query.bot).uploads.push({ name: file.name, text: await file.text() })}`,
        });
      }
      const bot = bots.get(headers.authorization);
      if (!bot) return json(401, { code: 'verify.token', message: 'Invalid access_token' });
      if (path === '/me') return json(200, { user_id: bot.id, username: bot.username });
      if (path === '/uploads') return json(200, { url: `${origin()}/max/storage?bot=${bot.token}` });
      if (path === '/answers') return json(200, { success: bot.answers.push(query.callback_id) > 0 });
      if (path === '/messages') return send(bot, query.user_id, JSON.parse(body));
      if (path === '/updates')
        return bot.webhook
          ? json(405, {})
          : json(200, { updates: bot.updates.slice(Number(query.marker ?? 0)), marker: bot.updates.length });
      if (method === 'GET') return json(200, { subscriptions: bot.webhook ? [bot.webhook] : [] });
      const { url: target, secret, update_types: types } = method === 'POST' ? JSON.parse(body) : {};
      if (target) assert.match(`${target} ${secret}`, /^https:\/\/[^:/]+\/\S* [\w-]{5,256}$/);
      bot.webhook = target ? { url: target, types, headers: { 'x-max-bot-api-secret': secret } } : null;
      return json(200, { success: true });
    },
  };
}
