import { Injectable } from '@nestjs/common';
import type { Row } from '../../platform/database/database.js';
import { AppLogger } from '../../platform/logger.js';
import { Keyring, UndecryptableError } from '../../platform/secrets/keyring.js';
import { credentialsContext } from '../messaging-tables.js';
import { ApnsDriver } from './apns/apns.driver.js';
import type { BotDriver, ChannelDriver, OpenChannel, Recipient } from './channel-driver.js';
import type { ChannelKind, ChatKind } from './channel-kinds.js';
import type { ChannelDetails } from './channel.dto.js';
import { FcmDriver } from './fcm/fcm.driver.js';
import { MailDriver } from './mail/mail.driver.js';
import { MaxDriver } from './max/max.driver.js';
import type { OutgoingMessage } from './outgoing-message.js';
import { SendFailure, unconfirmed } from './send-failure.js';
import { SmsDriver } from './sms/sms.driver.js';
import { TelegramDriver } from './telegram/telegram.driver.js';
import { WebPushDriver } from './web-push/web-push.driver.js';
import { SECOND } from '../../platform/clock.js';
import { withDeadline } from '../../platform/outbound/deadline.js';

const DIRECT_TIMEOUT = 30 * SECOND;

/** Finds the driver of a channel, and opens its credentials. */
@Injectable()
export class ChannelRegistry {
  readonly drivers: Record<ChannelKind, ChannelDriver>;
  readonly bots: Record<ChatKind, BotDriver>;

  constructor(
    private readonly keyring: Keyring,
    private readonly log: AppLogger,
    webPush: WebPushDriver,
    mail: MailDriver,
    telegram: TelegramDriver,
    max: MaxDriver,
    fcm: FcmDriver,
    apns: ApnsDriver,
    sms: SmsDriver,
  ) {
    this.bots = { telegram, max };
    // Each driver only ever gets the credentials that it has configured itself.
    this.drivers = { 'web-push': webPush, mail, telegram, max, fcm, apns, sms } as Record<
      ChannelKind,
      ChannelDriver
    >;
  }

  /** Throws a `SendFailure` if the credentials cannot be decrypted. */
  open<Credentials>({
    teamId,
    siteId,
    id,
    kind,
    details,
    encryptedCredentials,
  }: Row.Channel): OpenChannel<Credentials> {
    try {
      const credentials = JSON.parse(
        this.keyring.decrypt(encryptedCredentials, credentialsContext(teamId, id)),
      ) as Credentials;
      return {
        teamId,
        siteId,
        id,
        kind: kind as ChannelKind,
        details: details as ChannelDetails,
        credentials,
      };
    } catch (error) {
      if (!(error instanceof UndecryptableError)) throw error;
      throw new SendFailure(
        'unauthorized',
        'undecryptable',
        `The stored credential cannot be read, because ${error.message}.`,
      );
    }
  }

  seal({ teamId, id }: { teamId: string; id: string }, credentials: unknown): string {
    return this.keyring.encrypt(JSON.stringify(credentials), credentialsContext(teamId, id));
  }

  /** Rejects only once `signal` has aborted. A fault of Copper's own counts as one more failed attempt. */
  async send(
    channel: OpenChannel,
    to: Recipient,
    message: OutgoingMessage,
    signal?: AbortSignal,
  ): Promise<{ providerId?: string } | SendFailure> {
    try {
      return { providerId: await this.drivers[channel.kind].send(channel, to, message, signal) };
    } catch (err) {
      signal?.throwIfAborted();
      if (err instanceof SendFailure) return err;
      this.log.error({ err, channel: channel.kind }, 'could not send a message');
      return new SendFailure(
        'retry',
        'internal',
        "Copper failed to send it. The server's log has the cause.",
      );
    }
  }

  /** For a caller who is waiting, and cannot wait as long as a delivery may. */
  async sendNow(
    channel: Row.Channel | OpenChannel,
    to: Recipient,
    message: OutgoingMessage,
  ): Promise<SendFailure | null> {
    const late = unconfirmed('The provider did not answer in time. It may still arrive.');
    try {
      const open = 'credentials' in channel ? channel : this.open(channel);
      const result = await withDeadline({ ms: DIRECT_TIMEOUT, late, outer: undefined }, (signal) =>
        this.send(open, to, message, signal),
      );
      return result instanceof SendFailure ? result : null;
    } catch (error) {
      if (error instanceof SendFailure) return error;
      throw error;
    }
  }

  subscribeLink({ kind, details }: Pick<Row.Channel, 'kind' | 'details'>, token?: string): string | null {
    return this.drivers[kind as ChannelKind].subscribeLink?.(details as ChannelDetails, token) ?? null;
  }
}
