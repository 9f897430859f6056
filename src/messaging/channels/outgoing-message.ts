import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import { Settings } from '../../platform/config/settings.js';
import type { Row } from '../../platform/database/database.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { type Translator, translatorFor } from '../../platform/i18n/translator.js';
import type { RenderedContent } from '../content/content.js';
import { clickPath, preferencesPath, receiptPath, shortId, stopPath } from '../links.js';
import type { ChannelKind } from './channel-kinds.js';

export const URGENCIES = ['low', 'normal', 'high'] as const;
export const STRATEGIES = ['all', 'first'] as const;

/** How a message is delivered. */
export interface SendOptions {
  /** Empty for every channel that is on. */
  channels: ChannelKind[];
  strategy: (typeof STRATEGIES)[number];
  ttlSeconds: number;
  urgency: (typeof URGENCIES)[number];
  collapseKey: string | null;
  ignoreQuietHours: boolean;
  trackClicks: boolean;
}

export const DEFAULT_SEND_OPTIONS: SendOptions = {
  channels: [],
  strategy: 'all',
  ttlSeconds: 3 * 86_400,
  urgency: 'normal',
  collapseKey: null,
  ignoreQuietHours: false,
  trackClicks: true,
};

/** The options that a message is stored with. */
export const sendOptionsOf = ({ options }: Pick<Row.Message, 'options'>): SendOptions =>
  options as unknown as SendOptions;

export interface Brand {
  name: string;
  color: string;
  homeUrl: string | null;
  iconUrl: string | null;
  badgeUrl: string | null;
  signature: string | null;
  prefixesTitles: boolean;
  timeZone: string;
}

export interface OutgoingButton {
  text: string;
  number: number;
  /** For a button that reports its data, a page on which it can be pressed. */
  url: string;
  /** Set for such a button. It fits the 64 bytes that Telegram allows, whatever the data. */
  callback?: string;
}

export interface OutgoingFile {
  id: string;
  read(): Promise<{ name: string; content: Buffer }>;
}

/** A message for one device, with links that count its clicks. */
export interface OutgoingMessage extends Omit<RenderedContent, 'buttons'> {
  messageId: string;
  /** It has no delivery, and someone is waiting for it. */
  isDirect: boolean;
  brand: Brand;
  t: Translator;
  options: SendOptions;
  /** `url`, by way of Copper if clicks are counted. */
  clickUrl?: string;
  /** Also leads to `url`, for where that is too long. */
  shortUrl: string;
  buttons: OutgoingButton[][];
  /** Only chats take it. */
  file?: OutgoingFile;
  token: string;
  receiptUrl: string;
  preferencesUrl: string;
  stopUrl: string;
}

export interface Addressing {
  messageId: string;
  receiptToken: string;
  preferencesToken: string;
  language: string | null;
}

/** For a preview or a test, which has no delivery whose clicks could be counted. */
export const UNRECORDED: Addressing = {
  messageId: NIL,
  receiptToken: NIL,
  preferencesToken: NIL,
  language: null,
};

@Injectable()
export class OutgoingMessageFactory {
  constructor(
    private readonly publicUrl: PublicUrlService,
    private readonly settings: Settings,
  ) {}

  create(
    content: RenderedContent,
    brand: Brand,
    options: SendOptions,
    addressing: Addressing,
  ): OutgoingMessage {
    const base = this.publicUrl.of('');
    const token = shortId(addressing.receiptToken);
    const preferences = shortId(addressing.preferencesToken);
    // Without a public address, a link to Copper would not open on the reader's phone.
    const isTracked = options.trackClicks && this.settings.env.COPPER_PUBLIC_URL !== undefined;
    const linkTo = (number: number, url?: string) =>
      url && !isTracked ? url : base + clickPath(token, number);
    let count = 0;
    return {
      title: content.title,
      spans: content.spans,
      url: content.url,
      media: content.media,
      iconUrl: content.iconUrl,
      badgeUrl: content.badgeUrl,
      data: content.data,
      messageId: addressing.messageId,
      isDirect: addressing.receiptToken === NIL,
      brand,
      t: translatorFor(addressing.language),
      options,
      clickUrl: content.url && linkTo(0, content.url),
      buttons: content.buttons.map((row) =>
        row.map(({ text, url }) => {
          const number = ++count;
          return { text, number, url: linkTo(number, url), callback: url ? undefined : `${token}:${number}` };
        }),
      ),
      shortUrl: linkTo(0),
      token,
      receiptUrl: base + receiptPath(token),
      preferencesUrl: base + preferencesPath(preferences),
      stopUrl: base + stopPath(preferences),
    };
  }
}
