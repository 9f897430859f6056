import { Injectable } from '@nestjs/common';
import { Settings } from '../../../platform/config/settings.js';
import { PublicUrlService } from '../../../platform/http/public-url.service.js';
import type { Span } from '../../content/content.js';
import { asParagraphs, textOfSpans, withSpelledLinks } from '../../content/markup.js';
import { callbackPath } from '../../links.js';
import {
  type ChannelConfig,
  type ChannelDriver,
  type IncomingUpdate,
  type OpenChannel,
  type ProviderCallback,
  type Recipient,
  requiredField,
} from '../channel-driver.js';
import type { ChannelDetails, SaveChannelDto } from '../channel.dto.js';
import { fitWithTail } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { asText, formPost, ProviderClient } from '../provider-client.js';
import { kindOfStatus, refusal } from '../send-failure.js';
import {
  isSignedByTwilio,
  readTwilioCallback,
  UNSUBSCRIBED,
  type TwilioCredentials,
} from './twilio-callbacks.js';

const MAX_TEXT = 1_600;

/** Twilio's codes for a wrong account, a suspended one, and a sender that it does not have. */
const ABOUT_THE_SETUP = [20_003, 20_005, 20_404, 21_660, 21_701];
/** A name as the sender gets this too, but only in the countries that allow none. */
const INVALID_SENDER = 21_212;
/** For a number that is not valid, not a mobile one, or a short code. */
const ABOUT_THE_NUMBER = [21_211, 21_265, 21_614];

type Account = ChannelConfig<TwilioCredentials>;

/** SMS through Twilio. */
@Injectable()
export class SmsDriver implements ChannelDriver<TwilioCredentials> {
  readonly limits = { inFlight: 10, perSecond: 10 };
  readonly fields = ['accountSid', 'authToken', 'from', 'webhookKey'] as const;

  constructor(
    private readonly client: ProviderClient,
    private readonly settings: Settings,
    private readonly publicUrl: PublicUrlService,
  ) {}

  configure(input: SaveChannelDto, stored?: Account): Account {
    return {
      credentials: {
        authToken: requiredField('authToken', input.authToken ?? stored?.credentials.authToken),
        webhookKey: input.webhookKey ?? stored?.credentials.webhookKey,
      },
      details: {
        accountSid: requiredField('accountSid', input.accountSid ?? stored?.details.accountSid),
        from: requiredField('from', input.from ?? stored?.details.from),
      },
    };
  }

  async send(
    { id, credentials, details }: OpenChannel<TwilioCredentials>,
    { address }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<string | undefined> {
    const { accountSid, from = '' } = details;
    const { COPPER_TWILIO_API_URL, COPPER_PUBLIC_URL } = this.settings.env;
    const fields = {
      To: address,
      Body: this.preview(message),
      [/^MG[\da-f]{32}$/.test(from) ? 'MessagingServiceSid' : 'From']: from,
      ...(COPPER_PUBLIC_URL && {
        StatusCallback: this.publicUrl.of(`${callbackPath(id)}?delivery=${message.token}`),
      }),
    };
    const authorization = `Basic ${Buffer.from(`${accountSid}:${credentials.authToken}`).toString('base64')}`;
    const url = `${COPPER_TWILIO_API_URL}/2010-04-01/Accounts/${accountSid}/Messages.json`;
    const reply = await this.client.call(url, formPost(fields, { authorization }, signal), {
      isDelivery: true,
    });
    if (reply.isOk) return asText(reply.json.sid);
    const code = Number(reply.json.code);
    const isSetup = ABOUT_THE_SETUP.includes(code) || (code === INVALID_SENDER && from.startsWith('+'));
    const kind =
      code === UNSUBSCRIBED ? 'unsubscribed' : isSetup ? 'unauthorized' : kindOfStatus(reply.status);
    const failure = refusal(kind, 'Twilio', reply, code ? `${code}, ${asText(reply.json.message)}` : '');
    // Codes such as 21606 and 21659 blame the sender, also where it only cannot reach one country.
    throw kind === 'rejected' && !ABOUT_THE_NUMBER.includes(code)
      ? failure.withChannelFault('possible')
      : failure;
  }

  /** Copper's own additions stay within GSM-7, because one other character more than doubles the price. */
  preview({ title, spans, media, clickUrl, buttons, brand }: OutgoingMessage): string {
    const links = [media?.url, clickUrl, ...buttons.flat().map(({ text, url }) => `${text}: ${url}`)];
    const tail = asParagraphs(links.filter(Boolean).join('\n'), brand.signature && `- ${brand.signature}`);
    const fits = (all: Span[]) => textOfSpans(all).length <= MAX_TEXT;
    return textOfSpans(fitWithTail(asParagraphs(title, withSpelledLinks(spans)), tail, fits, '...'));
  }

  /** Sending the text proves the number, and cannot be used to make the team pay for texts to strangers. */
  subscribeLink({ from }: ChannelDetails, token?: string): string | undefined {
    return from?.startsWith('+') ? `sms:${from}?&body=${token ? `JOIN%20${token}` : 'START'}` : undefined;
  }

  readCallback({ credentials }: Account, callback: ProviderCallback): IncomingUpdate[] | null {
    return isSignedByTwilio(credentials, callback) ? readTwilioCallback(callback) : null;
  }
}
