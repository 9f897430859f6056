import { Injectable } from '@nestjs/common';
import type { Person } from '../../people/person.js';
import type { Row } from '../../platform/database/database.js';
import { AppLogger } from '../../platform/logger.js';
import type { RenderedContent } from '../content/content.js';
import type { ChatAnswer } from '../messaging-events.js';
import { MessagingSettingsService } from '../settings/messaging-settings.service.js';
import type { OpenChannel, PushKeys } from './channel-driver.js';
import { ChannelRegistry } from './channel-registry.js';
import {
  DEFAULT_SEND_OPTIONS,
  OutgoingMessageFactory,
  type SendOptions,
  UNRECORDED,
} from './outgoing-message.js';
import { SendFailure } from './send-failure.js';

const AT_ONCE: SendOptions = {
  ...DEFAULT_SEND_OPTIONS,
  urgency: 'high',
  ttlSeconds: 300,
  trackClicks: false,
};

/** Sends what must not be stored, such as a code. There is no retry, and it must not be called in a transaction. */
@Injectable()
export class DirectSender {
  constructor(
    private readonly log: AppLogger,
    private readonly registry: ChannelRegistry,
    private readonly settings: MessagingSettingsService,
    private readonly factory: OutgoingMessageFactory,
  ) {}

  /** Gives the failure, if there is one. */
  async send(
    channel: Row.Channel,
    device: Row.Device,
    person: Person,
    content: RenderedContent,
  ): Promise<SendFailure | null> {
    const addressing = {
      ...UNRECORDED,
      preferencesToken: device.preferencesToken,
      language: person.language,
    };
    const message = this.factory.create(content, await this.settings.brandOf(channel), AT_ONCE, addressing);
    const to = { address: device.address, keys: device.keys as PushKeys | null };
    return this.registry.sendNow(channel, to, message);
  }

  async answer(channel: OpenChannel, address: string, { text, buttons = [] }: ChatAnswer): Promise<void> {
    const brand = await this.settings.brandOf(channel);
    const send = (text: string, row: typeof buttons) => {
      const message = this.factory.create(
        { title: '', spans: [{ text }], buttons: [] },
        brand,
        AT_ONCE,
        UNRECORDED,
      );
      const rows =
        row.length > 0 ? [row.map((button, index) => ({ url: '', number: index + 1, ...button }))] : [];
      return this.registry.sendNow(channel, { address, keys: null }, { ...message, buttons: rows });
    };
    let failure = await send(text, buttons);
    const links = buttons.flatMap(({ url }) => url ?? []);
    // Telegram refuses a button that leads to localhost, which is where a site runs during development.
    if (failure?.kind === 'rejected' && links.length > 0)
      failure = await send([text, ...links].join('\n'), []);
    if (failure)
      this.log.warn(
        { teamId: channel.teamId, channel: channel.kind, code: failure.code },
        'could not answer a chat',
      );
  }
}
