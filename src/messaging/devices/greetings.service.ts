import { Injectable } from '@nestjs/common';
import { getPerson } from '../../people/person.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { type Translator, translatorFor } from '../../platform/i18n/translator.js';
import { isChat } from '../channels/channel-kinds.js';
import { DEFAULT_SEND_OPTIONS } from '../channels/outgoing-message.js';
import { ContentService } from '../content/content.service.js';
import { MessageOutbox } from '../deliveries/message-outbox.js';
import { preferencesPath, shortId } from '../links.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';

const AT_ONCE = { ...DEFAULT_SEND_OPTIONS, ignoreQuietHours: true };

/** What a device is told when it subscribes and unsubscribes. A chat always gets an answer, in its person's language. */
@Injectable()
export class GreetingsService {
  constructor(
    private readonly publicUrl: PublicUrlService,
    private readonly content: ContentService,
    private readonly outbox: MessageOutbox,
  ) {}

  welcome(tx: Tx, device: Row.Device): Promise<void> {
    return this.greet(tx, device, 'welcome');
  }

  /** Only chats get it. Whoever has stopped mail, SMS or pushes would take one more as spam. */
  async goodbye(tx: Tx, device: Row.Device): Promise<void> {
    if (isChat(device.channel)) await this.greet(tx, device, 'goodbye');
  }

  async sendPreferencesLink(tx: Tx, device: Row.Device): Promise<void> {
    const t = await this.translatorOf(tx, device);
    const content = {
      text: t('messages.preferences'),
      url: this.publicUrl.of(preferencesPath(shortId(device.preferencesToken))),
    };
    const message = {
      source: 'welcome',
      key: 'preferences',
      name: 'Answers to /settings',
      options: { ...AT_ONCE, trackClicks: false },
    } as const;
    await this.outbox.addToOngoing(tx, device, { ...message, content: {} }, device, content);
  }

  private async greet(tx: Tx, device: Row.Device, source: 'welcome' | 'goodbye'): Promise<void> {
    const own = (await loadMessagingSettings(tx, device))[source];
    if (!own && !isChat(device.channel)) return;
    const content = own
      ? await this.content.resolve(tx, device, own)
      : { text: (await this.translatorOf(tx, device))(`messages.${source}`) };
    const name = source === 'welcome' ? 'Welcome' : 'Goodbye';
    await this.outbox.addToOngoing(
      tx,
      device,
      { source, key: source, name, content, options: AT_ONCE },
      device,
      content,
    );
  }

  private async translatorOf(tx: Tx, device: Row.Device): Promise<Translator> {
    return translatorFor((await getPerson(tx, device, device.personId)).language);
  }
}
