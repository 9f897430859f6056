import { Injectable } from '@nestjs/common';
import { lockPeopleShared } from '../../people/people.store.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { advisoryLock, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { sha256 } from '../../platform/hash.js';
import { Problem } from '../../platform/http/problem.js';
import { chooseLanguage, translatorFor } from '../../platform/i18n/translator.js';
import { type RateLimitName, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { AppLogger } from '../../platform/logger.js';
import type { BotCredentials, IncomingUpdate, OpenChannel, UpdateOf } from '../channels/channel-driver.js';
import { isChat } from '../channels/channel-kinds.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { DirectSender } from '../channels/direct-sender.js';
import { ReceiptsService } from '../deliveries/receipts.service.js';
import { DeviceWriter, findDevice } from '../devices/device-writer.js';
import { GreetingsService } from '../devices/greetings.service.js';
import { type ChatAnswer, ChatMessagesRefused, ChatUpdateReceived } from '../messaging-events.js';
import { lockMessaging } from '../messaging-transaction.js';
import { ChatContacts } from './chat-contacts.js';

/** Telegram keeps an update for a day, so none is repeated later than this. */
const REMEMBERED = 2 * DAY;

/** A request to stop is never dropped. */
const LIMIT_OF: Partial<Record<IncomingUpdate['type'], RateLimitName>> = {
  start: 'updatesBySender',
  preferences: 'updatesBySender',
  button: 'updatesBySender',
  message: 'chatMessagesBySender',
};

/** What the bot tells a chat whose update has had no effect. */
type Notice = 'error.rateLimited' | 'chat.noReader' | 'chat.notSaved';

/** One chat's updates take turns, so that two first messages make one person and one thread. */
const lockChat = (tx: Tx, channel: OpenChannel, address: string) =>
  advisoryLock(tx, `chat:${channel.id}:${address}`);

/** Acts on what bots and Twilio report. Each update is handled once, in one transaction. */
@Injectable()
export class IncomingUpdatesService {
  constructor(
    private readonly limits: RateLimitService,
    private readonly log: AppLogger,
    private readonly events: EventBus,
    private readonly clock: Clock,
    private readonly sender: DirectSender,
    private readonly chats: ChatContacts,
    private readonly registry: ChannelRegistry,
    private readonly devices: DeviceWriter,
    private readonly greetings: GreetingsService,
    private readonly receipts: ReceiptsService,
    private readonly db: Database,
    cleanup: CleanupService,
  ) {
    cleanup.register('handled updates', async (now) => {
      return (await db.channelUpdate.deleteMany({ where: { createdAt: { lt: addMs(now, -REMEMBERED) } } }))
        .count;
    });
  }

  async handle(channel: OpenChannel, updates: IncomingUpdate[]): Promise<void> {
    for (const update of updates) {
      const seconds = await this.secondsToWait(channel, update);
      if (seconds > 0) {
        await this.refuse(channel, update, seconds);
        continue;
      }
      const answer = await this.handleOnce(channel, update);
      if (typeof answer === 'string') await this.tell(channel, update, answer);
      else if (answer) await this.sender.answer(channel, update.address, answer);
      if (update.type === 'button' && isChat(channel.kind))
        await this.registry.bots[channel.kind]
          .acknowledge(channel as OpenChannel<BotCredentials>, update.callbackId)
          .catch(() => undefined);
    }
  }

  /** An update that the provider repeats does not count, and is not reported as refused. */
  private async secondsToWait(channel: OpenChannel, { type, key, address }: IncomingUpdate): Promise<number> {
    const limit = LIMIT_OF[type];
    const where = { teamId: channel.teamId, channelId: channel.id, keyHash: sha256(key) };
    if (!limit || (await this.db.channelUpdate.count({ where })) > 0) return 0;
    return this.limits.secondsToWait(limit, `${channel.id} ${address}`);
  }

  private async refuse(channel: OpenChannel, update: IncomingUpdate, seconds: number): Promise<void> {
    if (update.type !== 'message') return this.tell(channel, update, 'error.rateLimited');
    if (!(await this.mayTell(channel, update, 'refused'))) return;
    await this.db.teamTransaction(channel, async (tx) => {
      await lockPeopleShared(tx, channel);
      await lockChat(tx, channel, update.address);
      await this.events.publish(tx, new ChatMessagesRefused(channel, update, Math.ceil(seconds / 60)));
    });
  }

  private async tell(channel: OpenChannel, update: IncomingUpdate, notice: Notice): Promise<void> {
    if (!isChat(channel.kind) || !(await this.mayTell(channel, update, notice))) return;
    const person = await this.chats.findPerson(this.db, channel, channel.kind, update.address);
    const t = translatorFor(
      person?.language ?? chooseLanguage('language' in update ? update.language : undefined),
    );
    await this.sender.answer(channel, update.address, { text: t(notice) });
  }

  /** A flood must not be answered with a flood. */
  private async mayTell(
    channel: OpenChannel,
    { address }: IncomingUpdate,
    subject: string,
  ): Promise<boolean> {
    return (await this.limits.secondsToWait('noticesByChat', `${channel.id} ${address} ${subject}`)) === 0;
  }

  private async handleOnce(
    channel: OpenChannel,
    update: IncomingUpdate,
  ): Promise<ChatAnswer | Notice | undefined> {
    try {
      return await this.db.teamTransaction(channel, async (tx) => {
        await lockPeopleShared(tx, channel);
        const now = this.clock.now();
        const data = {
          teamId: channel.teamId,
          channelId: channel.id,
          keyHash: sha256(update.key),
          createdAt: now,
        };
        if ((await tx.channelUpdate.createMany({ data, skipDuplicates: true })).count === 0) return undefined;
        if (
          isChat(channel.kind) &&
          (update.type === 'start' || update.type === 'button' || update.type === 'message')
        ) {
          await lockChat(tx, channel, update.address);
          const received = new ChatUpdateReceived(channel, update);
          await this.events.publish(tx, received);
          if (received.answer) return received.answer;
          if (update.type === 'message' && !received.hasReader) return 'chat.noReader';
        }
        if (update.type === 'message') return undefined;
        await lockMessaging(tx, channel);
        await this.apply(tx, channel, update, now);
        return undefined;
      });
    } catch (error) {
      // It would be refused again, and would hold up every later update, including requests to stop.
      if (!(error instanceof Problem) || error.status === 429) throw error;
      this.log.warn(
        { teamId: channel.teamId, channel: channel.kind, code: error.code },
        'refused an update from a provider',
      );
      return update.type === 'start' || update.type === 'message' ? 'chat.notSaved' : undefined;
    }
  }

  private async apply(
    tx: Tx,
    channel: OpenChannel,
    update: Exclude<IncomingUpdate, { type: 'message' }>,
    now: Date,
  ): Promise<void> {
    const device = await findDevice(tx, channel, channel.kind, update.address);
    if (update.type === 'start') return this.start(tx, channel, update, device, now);
    if (!device) return;
    switch (update.type) {
      case 'stop':
        return this.devices.unsubscribe(tx, device);
      case 'blocked':
        return this.devices.end(tx, channel, [device.id], 'gone');
      case 'preferences':
        return this.greetings.sendPreferencesLink(tx, device);
      case 'button': {
        const [token = '', button] = update.data.split(':');
        // A forwarded message keeps its buttons, and a changed app can send any data. Only the recipient's own press counts.
        return this.receipts.recordIn(tx, channel, [
          { token, event: 'clicked', button: Number(button), deviceId: device.id },
        ]);
      }
      case 'delivered':
        return this.receipts.recordIn(tx, channel, [
          { token: update.token, event: 'delivered', deviceId: device.id },
        ]);
      case 'undelivered':
        return this.receipts.recordUndelivered(tx, device, update.token, update.errorCode);
    }
  }

  /** A link moves the chat to its person, but merges nobody: a stranger's link must not hand them what this chat's person has written. */
  private async start(
    tx: Tx,
    channel: OpenChannel,
    update: UpdateOf<'start'>,
    device: Row.Device | null,
    now: Date,
  ): Promise<void> {
    const where = {
      ...siteKey(channel),
      tokenHash: sha256(update.linkToken ?? ''),
      channel: channel.kind,
      expiresAt: { gt: now },
    };
    const link = await tx.deviceLink.findFirst({ where });
    if (link) await tx.deviceLink.deleteMany({ where });
    else if (!device && (update.resumesOnly || !(await this.chats.maySubscribe(tx, channel)))) return;
    const personId =
      link?.personId ?? device?.personId ?? (await this.chats.createPerson(tx, channel, update)).id;
    const saved = await this.devices.subscribe(tx, channel, personId, {
      channel: channel.kind,
      address: update.address,
    });
    // Someone who sends /start expects an answer, also if they have subscribed before.
    if (device && !device.endedAt && isChat(channel.kind))
      await this.greetings.sendPreferencesLink(tx, saved);
  }
}
