import { Injectable } from '@nestjs/common';
import { DAY, SECOND } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { isSameSecret } from '../../../platform/hash.js';
import { invalidField } from '../../../platform/http/problem.js';
import type { PooledRequest } from '../../../platform/outbound/connection-pool.js';
import { htmlOfSpans, textOfSpans } from '../../content/markup.js';
import { BOT_FIELDS, configureBot, fileIn, POLL_SECONDS, POLL_TIMEOUT } from '../bots.js';
import type {
  BotCredentials,
  BotDriver,
  ChannelConfig,
  IncomingUpdate,
  ProviderCallback,
  Recipient,
} from '../channel-driver.js';
import type { ChannelDetails, SaveChannelDto } from '../channel.dto.js';
import type { OutgoingFile, OutgoingMessage } from '../outgoing-message.js';
import {
  asList,
  asObject,
  asText,
  FILE_DOWNLOAD,
  filePost,
  jsonPost,
  ProviderClient,
} from '../provider-client.js';
import { kindOfStatus, refusal, SendFailure } from '../send-failure.js';
import { readTelegramUpdate } from './telegram-updates.js';
import { layOut } from './telegram-layout.js';

const MAX_TEXT = 4_096;
const MAX_CAPTION = 1_024;
/** Telegram answers only once it has fetched and converted the media, and keeps a request open for this long. */
const SEND_TIMEOUT = 500 * SECOND;
const MEDIA = {
  image: ['sendPhoto', 'photo'],
  video: ['sendVideo', 'video'],
  file: ['sendDocument', 'document'],
} as const;
const ALLOWED_UPDATES = ['message', 'edited_message', 'callback_query', 'my_chat_member'];

type Bot = ChannelConfig<BotCredentials>;

@Injectable()
export class TelegramDriver implements BotDriver {
  readonly limits = { inFlight: 25, perSecond: 25, deviceGapMs: SECOND };
  readonly fields = BOT_FIELDS;

  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
  ) {}

  configure(input: SaveChannelDto, stored?: Bot): Bot {
    // The token becomes part of a URL.
    if (input.botToken && !/^\d+:[\w-]+$/.test(input.botToken))
      throw invalidField('botToken', 'botToken must be as BotFather gave it, such as 123456:ABC-def');
    const { credentials, details } = configureBot(input, stored, this.settings);
    return { credentials, details: { ...details, account: credentials.botToken.split(':')[0] } };
  }

  async verify(bot: Bot, signal?: AbortSignal): Promise<ChannelDetails> {
    return { username: asText(asObject(await this.call(bot, 'getMe', {}, signal)).username) };
  }

  async send(
    bot: Bot,
    { address }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const { media, file, buttons, options } = message;
    if (file) return this.sendFile(bot, address, file, signal);
    const keyboard = buttons.map((row) =>
      row.map(({ text, url, callback }) => (callback ? { text, callback_data: callback } : { text, url })),
    );
    const common = {
      chat_id: Number(address),
      parse_mode: 'HTML',
      disable_notification: options.urgency === 'low',
      reply_markup: keyboard.length > 0 ? { inline_keyboard: keyboard } : undefined,
    };
    const send = (method: string, fields: object) =>
      this.deliver(bot, method, jsonPost({ ...common, ...fields }, {}, signal));
    if (media) {
      const [method, field] = MEDIA[media.type];
      try {
        return await send(method, {
          [field]: media.url,
          caption: htmlOfSpans(layOut(message, MAX_CAPTION)),
        });
      } catch (error) {
        // Telegram fetches the file itself, and refuses many types and sizes. The reader then gets a link to it.
        if (!(error instanceof SendFailure) || error.kind !== 'rejected') throw error;
      }
    }
    const text = htmlOfSpans(layOut(message, MAX_TEXT, true));
    // To make a preview, Telegram would open the link, which would count as a click.
    return send('sendMessage', { text, link_preview_options: { is_disabled: true } });
  }

  preview(message: OutgoingMessage): string {
    return textOfSpans(layOut(message, message.media ? MAX_CAPTION : MAX_TEXT));
  }

  subscribeLink({ username }: ChannelDetails, token = 'subscribe'): string | undefined {
    return username && `https://t.me/${encodeURIComponent(username)}?start=${token}`;
  }

  readCallback({ credentials }: Bot, { headers, body }: ProviderCallback): IncomingUpdate[] | null {
    return isSameSecret(headers['x-telegram-bot-api-secret-token'], credentials.webhookSecret)
      ? readTelegramUpdate(body)
      : null;
  }

  async setWebhook(bot: Bot, url: string | null, signal?: AbortSignal): Promise<void> {
    const webhook = { url, secret_token: bot.credentials.webhookSecret, allowed_updates: ALLOWED_UPDATES };
    await this.call(bot, url ? 'setWebhook' : 'deleteWebhook', url ? webhook : {}, signal);
  }

  async poll(bot: Bot, cursor: string | null, signal: AbortSignal) {
    const query = {
      offset: cursor ? Number(cursor) : undefined,
      timeout: POLL_SECONDS,
      allowed_updates: ALLOWED_UPDATES,
    };
    const updates = asList(await this.call(bot, 'getUpdates', query, signal, POLL_TIMEOUT)).map(asObject);
    const last = updates.at(-1);
    // After a week without updates their ids start anywhere, so an offset that has been confirmed is not kept.
    return {
      updates: updates.flatMap(readTelegramUpdate),
      cursor: last ? String(Number(last.update_id) + 1) : null,
    };
  }

  async acknowledge(bot: Bot, callbackId: string): Promise<void> {
    await this.call(bot, 'answerCallbackQuery', { callback_query_id: callbackId });
  }

  async download(bot: Bot, fileId: string, signal: AbortSignal): Promise<Buffer> {
    const path =
      asText(asObject(await this.call(bot, 'getFile', { file_id: fileId }, signal)).file_path) ?? '';
    const url = `${this.settings.env.COPPER_TELEGRAM_API_URL}/file/bot${bot.credentials.botToken}/${encodeURI(path)}`;
    return fileIn(
      await this.client.call(url, { ...FILE_DOWNLOAD, signal }, { isStranger: true }),
      'Telegram',
    );
  }

  /** As a document, because Telegram would shrink a photo, and a screenshot must stay legible. */
  private async sendFile(
    bot: Bot,
    address: string,
    file: OutgoingFile,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const request = await filePost('document', await file.read(), { chat_id: address });
    return this.deliver(bot, 'sendDocument', { ...request, signal });
  }

  private async deliver(bot: Bot, method: string, request: PooledRequest): Promise<string | undefined> {
    const sent = await this.request(bot, method, { ...request, timeoutMs: SEND_TIMEOUT }, true);
    return asText(asObject(sent).message_id);
  }

  private call(
    bot: Bot,
    method: string,
    body: object,
    signal?: AbortSignal,
    timeoutMs?: number,
  ): Promise<unknown> {
    return this.request(bot, method, { ...jsonPost(body, {}, signal), timeoutMs });
  }

  private async request(
    { credentials }: Bot,
    method: string,
    request: PooledRequest,
    isDelivery = false,
  ): Promise<unknown> {
    const url = `${this.settings.env.COPPER_TELEGRAM_API_URL}/bot${credentials.botToken}/${method}`;
    const reply = await this.client.call(url, request, { isDelivery });
    const { ok, result, description, parameters } = reply.json;
    if (ok === true) return result;
    // Without Telegram's own JSON, the answer is a proxy's, and says nothing about the chat or the token.
    if (ok !== false) throw refusal(reply.status === 429 ? 'busy' : 'retry', 'Telegram', reply, '');
    const isGone = reply.status === 403 || /chat not found/i.test(asText(description) ?? '');
    const kind = isGone ? 'gone' : reply.status === 404 ? 'unauthorized' : kindOfStatus(reply.status);
    throw refusal(
      kind,
      'Telegram',
      reply,
      description,
      Math.min(Number(asObject(parameters).retry_after) * SECOND, DAY) || null,
    );
  }
}
