import { Injectable } from '@nestjs/common';
import { PERSON_LIMITS } from '../../format/people/person-fields.js';
import { firstCharacters } from '../../format/text/characters.js';
import { createPerson } from '../../people/person.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, DAY } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { sha256 } from '../../platform/hash.js';
import { Problem } from '../../platform/http/problem.js';
import { chooseLanguage } from '../../platform/i18n/translator.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { AppLogger } from '../../platform/logger.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import type { BotCredentials, IncomingUpdate, OpenChannel } from '../channels/channel-driver.js';
import { isChat } from '../channels/channel-kinds.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { ReceiptsService } from '../deliveries/receipts.service.js';
import { DeviceWriter, findDevice } from '../devices/device-writer.js';
import { GreetingsService } from '../devices/greetings.service.js';
import { StrangerSubscribing } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';

/** Telegram keeps an update for a day, so none is repeated later than this. */
const REMEMBERED = 2 * DAY;

type StartUpdate = Extract<IncomingUpdate, { type: 'start' }>;

/** Acts on what bots and Twilio report. Each update is handled once, in one transaction. */
@Injectable()
export class IncomingUpdatesService {
  constructor(
    private readonly limits: RateLimitService,
    private readonly log: AppLogger,
    private readonly events: EventBus,
    private readonly transaction: MessagingTransaction,
    private readonly registry: ChannelRegistry,
    private readonly devices: DeviceWriter,
    private readonly greetings: GreetingsService,
    private readonly receipts: ReceiptsService,
    db: Database,
    cleanup: CleanupService,
  ) {
    cleanup.register('handled updates', async (now) => {
      return (await db.channelUpdate.deleteMany({ where: { createdAt: { lt: addMs(now, -REMEMBERED) } } }))
        .count;
    });
  }

  async handle(channel: OpenChannel, updates: IncomingUpdate[]): Promise<void> {
    for (const update of updates) {
      // A request to stop is never dropped.
      const isLimited = ['start', 'preferences', 'button'].includes(update.type);
      if (
        isLimited &&
        (await this.limits.secondsToWait('updatesBySender', `${channel.id} ${update.address}`)) > 0
      )
        continue;
      await this.handleOnce(channel, update);
      if (update.type === 'button' && isChat(channel.kind))
        await this.registry.bots[channel.kind]
          .acknowledge(channel as OpenChannel<BotCredentials>, update.callbackId)
          .catch(() => undefined);
    }
  }

  private async handleOnce(channel: OpenChannel, update: IncomingUpdate): Promise<void> {
    try {
      await this.transaction.run(channel, async (tx, now) => {
        const data = {
          teamId: channel.teamId,
          channelId: channel.id,
          keyHash: sha256(update.key),
          createdAt: now,
        };
        if ((await tx.channelUpdate.createMany({ data, skipDuplicates: true })).count > 0)
          await this.apply(tx, channel, update, now);
      });
    } catch (error) {
      // It would be refused again, and would hold up every later update, including requests to stop.
      if (!(error instanceof Problem) || error.status === 429) throw error;
      this.log.warn(
        { teamId: channel.teamId, channel: channel.kind, code: error.code },
        'refused an update from a provider',
      );
    }
  }

  private async apply(tx: Tx, channel: OpenChannel, update: IncomingUpdate, now: Date): Promise<void> {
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
    update: StartUpdate,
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
    else if (!device) {
      const request = new StrangerSubscribing(channel);
      await this.events.publish(tx, request);
      if (!request.isAllowed) return;
    }
    const fields = {
      name: update.name && firstCharacters(toSingleLine(update.name), PERSON_LIMITS.nameCharacters),
      language: chooseLanguage(update.language),
    };
    const personId = link?.personId ?? device?.personId ?? (await createPerson(tx, channel, fields, now)).id;
    const saved = await this.devices.subscribe(tx, channel, personId, {
      channel: channel.kind,
      address: update.address,
    });
    // Someone who sends /start expects an answer, also if they have subscribed before.
    if (device && !device.endedAt && isChat(channel.kind))
      await this.greetings.sendPreferencesLink(tx, saved);
  }
}
