import { Injectable } from '@nestjs/common';
import { SECOND } from '../../../platform/clock.js';
import { Settings } from '../../../platform/config/settings.js';
import { isSameSecret } from '../../../platform/hash.js';
import type { Span } from '../../content/content.js';
import { htmlOfSpans, textOfSpans } from '../../content/markup.js';
import { BOT_FIELDS, configureBot, fileIn, POLL_SECONDS, POLL_TIMEOUT } from '../bots.js';
import type {
  BotCredentials,
  BotDriver,
  ChannelConfig,
  IncomingUpdate,
  OpenChannel,
  ProviderCallback,
  Recipient,
} from '../channel-driver.js';
import type { ChannelDetails, SaveChannelDto } from '../channel.dto.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { asList, asObject, asText, FILE_DOWNLOAD, ProviderClient } from '../provider-client.js';
import { SendFailure } from '../send-failure.js';
import { MaxApi } from './max-api.js';
import { readMaxUpdate } from './max-updates.js';
import { MaxUploads } from './max-uploads.js';
import { chatParts, fitWithTail } from '../layout.js';

const MAX_TEXT = 4_000;
const UPDATE_TYPES = ['bot_started', 'bot_stopped', 'message_created', 'message_edited', 'message_callback'];

type Bot = ChannelConfig<BotCredentials>;

@Injectable()
export class MaxDriver implements BotDriver {
  readonly limits = { inFlight: 25, perSecond: 25, deviceGapMs: SECOND / 2 };
  readonly fields = BOT_FIELDS;

  constructor(
    private readonly api: MaxApi,
    private readonly uploads: MaxUploads,
    private readonly client: ProviderClient,
    private readonly settings: Settings,
  ) {}

  configure(input: SaveChannelDto, stored?: Bot): Bot {
    return configureBot(input, stored, this.settings);
  }

  async verify(bot: Bot, signal?: AbortSignal): Promise<ChannelDetails> {
    const { user_id, username } = await this.api.call(bot, 'GET', '/me', { signal });
    return { account: asText(user_id), username: asText(username) };
  }

  async send(
    bot: OpenChannel<BotCredentials>,
    { address }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const buttons = message.buttons.map((row) =>
      row.map(({ text, url, callback }) =>
        callback ? { type: 'callback', text, payload: callback } : { type: 'link', text, url },
      ),
    );
    const keyboard = buttons.length > 0 ? [{ type: 'inline_keyboard', payload: { buttons } }] : [];
    const send = async (attachment?: object) => {
      const body = {
        text: htmlOfSpans(layOut(message, !attachment)),
        format: 'html',
        notify: message.options.urgency !== 'low',
        attachments: attachment ? [attachment, ...keyboard] : keyboard,
      };
      const sent = await this.api.call(
        bot,
        'POST',
        `/messages?user_id=${address}&disable_link_preview=true`,
        { body, signal, isDelivery: true },
      );
      return asText(asObject(asObject(sent.message).body).mid);
    };
    if (message.file) return send(await this.uploads.attachmentOfFile(bot, message.file));
    const attachment = message.media && (await this.uploads.attachmentFor(bot, message.media));
    return send(attachment).catch((error: unknown) => {
      if (attachment && error instanceof SendFailure && error.kind === 'rejected') return send();
      throw error;
    });
  }

  preview(message: OutgoingMessage): string {
    return textOfSpans(layOut(message, false));
  }

  subscribeLink({ username }: ChannelDetails, token = 'subscribe'): string | undefined {
    return username && `https://max.ru/${encodeURIComponent(username)}?start=${token}`;
  }

  readCallback({ credentials }: Bot, { headers, body }: ProviderCallback): IncomingUpdate[] | null {
    return isSameSecret(headers['x-max-bot-api-secret'], credentials.webhookSecret)
      ? readMaxUpdate(body)
      : null;
  }

  /** A bot can have several webhooks, and any of them keeps it from polling. */
  async setWebhook(bot: Bot, url: string | null, signal?: AbortSignal): Promise<void> {
    if (url) {
      const body = { url, secret: bot.credentials.webhookSecret, update_types: UPDATE_TYPES };
      return void (await this.api.call(bot, 'POST', '/subscriptions', { body, signal }));
    }
    const { subscriptions } = await this.api.call(bot, 'GET', '/subscriptions', { signal });
    for (const each of asList(subscriptions))
      await this.api.call(
        bot,
        'DELETE',
        `/subscriptions?url=${encodeURIComponent(asText(asObject(each).url) ?? '')}`,
        { signal },
      );
  }

  async poll(bot: Bot, cursor: string | null, signal: AbortSignal) {
    const query = new URLSearchParams({
      timeout: String(POLL_SECONDS),
      types: UPDATE_TYPES.join(),
      ...(cursor && { marker: cursor }),
    });
    const { updates, marker } = await this.api.call(bot, 'GET', `/updates?${query.toString()}`, {
      signal,
      timeoutMs: POLL_TIMEOUT,
    });
    return {
      updates: asList(updates).map(asObject).flatMap(readMaxUpdate),
      cursor: asText(marker) ?? cursor,
    };
  }

  async download(_: Bot, url: string, signal: AbortSignal): Promise<Buffer> {
    if (!/^https?:$/.test(URL.parse(url)?.protocol ?? ''))
      throw new SendFailure('rejected', 'rejected', 'Max gave no address for the file.');
    return fileIn(
      await this.client.call(url, { ...FILE_DOWNLOAD, signal }, { isStranger: true, isMax: true }),
      'Max',
    );
  }

  async acknowledge(bot: Bot, callbackId: string): Promise<void> {
    await this.api.call(bot, 'POST', `/answers?callback_id=${encodeURIComponent(callbackId)}`, {
      body: { notification: '✓' },
    });
  }
}

function layOut(message: OutgoingMessage, mediaAsLink: boolean): Span[] {
  const { body, tail } = chatParts(message, mediaAsLink);
  // Max counts the markup too.
  return fitWithTail(body, tail, (spans) => htmlOfSpans(spans).length <= MAX_TEXT);
}
