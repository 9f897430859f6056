import { Injectable } from '@nestjs/common';
import { MINUTE } from '../../../platform/clock.js';
import { MailAttempt, MailTransport } from '../../../platform/mail/mail-transport.js';
import type { ChannelConfig, ChannelDriver, OpenChannel, Recipient } from '../channel-driver.js';
import type { SaveChannelDto } from '../channel.dto.js';
import type { OutgoingMessage } from '../outgoing-message.js';
import { SendFailure, unconfirmed } from '../send-failure.js';
import { mailLayout } from './mail-layout.js';
import { sha256 } from '../../../platform/hash.js';
import { newId } from '../../../platform/ids.js';
import {
  blamesLoginOrSender,
  isAboutOneMail,
  isUnknownMailbox,
  saysSlowDown,
} from '../../../platform/mail/refusal.js';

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

  async send(
    { details }: OpenChannel,
    { address }: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<undefined> {
    const mail = {
      to: address,
      senderName: message.brand.name,
      replyTo: details.replyTo,
      unsubscribeUrl: message.stopUrl,
    };
    // The token must stay the recipient's secret, and a Message-ID ends up in logs and replies.
    const id = message.isDirect ? newId() : sha256(`${message.token} ${address}`).slice(0, 32);
    const attempt = await this.transport.attempt(
      { ...mail, ...mailLayout(message) },
      { id, isUrgent: message.isDirect, signal },
    );
    if (attempt.outcome !== 'sent') throw failureOf(attempt);
  }

  preview(message: OutgoingMessage): string {
    const { subject, text } = mailLayout(message);
    return `${subject}\n\n${text}`;
  }
}

function failureOf({ outcome, reason, refusal = {}, retryAfterMs }: MailAttempt): SendFailure {
  const rejected = new SendFailure('rejected', 'rejected', reason);
  const deferred = new SendFailure('retry', 'provider_error', reason);
  switch (outcome) {
    case 'unconfirmed':
      return unconfirmed(reason);
    case 'unreachable':
      return new SendFailure('busy', 'connection', reason);
    case 'throttled':
      return new SendFailure('busy', 'rate_limited', reason, retryAfterMs);
    case 'deferred':
      return saysSlowDown(refusal) ? deferred.withChannelFault('possible') : deferred;
    case 'refused':
      return isAboutOneMail(refusal)
        ? rejected.withChannelFault(blamesLoginOrSender(refusal) ? 'likely' : 'possible')
        : new SendFailure('busy', 'provider_error', reason, 5 * MINUTE);
    case 'doubtful':
      return rejected.withChannelFault('possible');
    default:
      return isUnknownMailbox(refusal) ? new SendFailure('gone', 'device_gone', reason) : rejected;
  }
}
