import { Injectable } from '@nestjs/common';
import { MINUTE } from '../../../platform/clock.js';
import { MailTransport } from '../../../platform/mail/mail-transport.js';
import type { ChannelConfig, ChannelDriver, OpenChannel, Recipient } from '../channel-driver.js';
import type { SaveChannelDto } from '../channel.dto.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { SendFailure } from '../send-failure.js';
import { mailLayout } from './mail-layout.js';

/** It uses the operator's mail server, but not the queue of other mail, so that a sign-in code never waits for a broadcast. */
@Injectable()
export class MailDriver implements ChannelDriver<object> {
  readonly limits = { inFlight: 4 };
  readonly fields = ['replyTo'] as const;

  constructor(private readonly transport: MailTransport) {}

  configure({ replyTo }: SaveChannelDto, stored?: ChannelConfig): ChannelConfig<object> {
    return {
      credentials: {},
      details: { replyTo: replyTo === undefined ? stored?.details.replyTo : (replyTo ?? undefined) },
    };
  }

  async send({ details }: OpenChannel, { address }: Recipient, message: OutgoingMessage): Promise<undefined> {
    const mail = {
      to: address,
      senderName: message.brand.name,
      replyTo: details.replyTo,
      unsubscribeUrl: message.stopUrl,
    };
    const { outcome, error } = await this.transport.attempt(
      { ...mail, ...mailLayout(message) },
      message.messageId,
    );
    if (outcome === 'sent') return;
    // What follows is the operator's to mend, and not the team's. So the channel waits, and needs nobody to resume it.
    if (outcome === 'unreachable')
      throw new SendFailure('busy', 'connection', 'The mail server cannot be reached.');
    const text = error?.message ?? '';
    if (outcome === 'refused') throw new SendFailure('busy', 'provider_error', text, 5 * MINUTE);
    if (outcome === 'deferred') throw new SendFailure('retry', 'provider_error', text);
    const isGone = /answered RCPT TO/.test(text) && !/\b552\b|5\.2\.[23]|5\.3\.4/.test(text);
    throw new SendFailure(isGone ? 'gone' : 'rejected', isGone ? 'device_gone' : 'rejected', text);
  }

  preview(message: OutgoingMessage): string {
    const { subject, text } = mailLayout(message);
    return `${subject}\n\n${text}`;
  }
}
