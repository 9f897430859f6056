import { Injectable } from '@nestjs/common';
import { NIL } from 'uuid';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import { MessageOutbox } from '../deliveries/message-outbox.js';
import { DeviceWriter } from '../devices/device-writer.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { MessagingSettingsService } from '../settings/messaging-settings.service.js';
import type { PushKeys, Recipient } from './channel-driver.js';
import { CHANNEL_NAMES, type ChannelKind, isChat } from './channel-kinds.js';
import { ChannelRegistry } from './channel-registry.js';
import type { ChannelTestDto, TestChannelDto } from './channel.dto.js';
import { findChannel } from './channels.service.js';
import { DEFAULT_SEND_OPTIONS, OutgoingMessageFactory, UNRECORDED } from './outgoing-message.js';
import { RESUMED } from './channel-pause.js';

/** Sends a fixed text at once, and only to a device that has subscribed or to the caller, so that it cannot carry spam. */
@Injectable()
export class ChannelTestService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly registry: ChannelRegistry,
    private readonly settings: MessagingSettingsService,
    private readonly messages: OutgoingMessageFactory,
    private readonly devices: DeviceWriter,
    private readonly outbox: MessageOutbox,
  ) {}

  async test(scope: SiteScope, kind: ChannelKind, { deviceId }: TestChannelDto): Promise<ChannelTestDto> {
    const channel = orNotFound(await findChannel(this.db, scope, kind), 'channel');
    const where = { ...siteKey(scope), id: deviceId, channel: kind, endedAt: null };
    const device = deviceId
      ? orNotFound(await this.db.device.findFirst({ where }), 'device on this channel')
      : null;
    const to = device
      ? { address: device.address, keys: device.keys as PushKeys | null }
      : await this.caller(scope, kind);
    const content = {
      title: 'Test',
      spans: [{ text: `Messages by ${CHANNEL_NAMES[kind]} work.` }],
      buttons: [],
    };
    const addressing = { ...UNRECORDED, preferencesToken: device?.preferencesToken ?? NIL };
    const brand = await this.settings.brandOf(scope);
    // Anyone can sign up with another's address, so a mail to the caller holds none of the team's own words.
    const neutral = { name: 'Copper', signature: null, iconUrl: null };
    const message = this.messages.create(
      content,
      device ? brand : { ...brand, ...neutral },
      DEFAULT_SEND_OPTIONS,
      addressing,
    );
    const failure = await this.registry.sendNow(channel, to, message);
    await this.transaction.audited(scope, async ({ tx, now, audit }) => {
      if (device && failure?.endReason) await this.devices.end(tx, scope, [device.id], failure.endReason);
      if (!failure) {
        await tx.channel.updateMany({
          where: { id: channel.id },
          data: { ...RESUMED, sendError: null, ...(isChat(kind) && channel.enabled && { pollAt: now }) },
        });
        await this.outbox.reschedule(tx, scope, kind);
      }
      await audit('channel.tested', channel.id, { kind, ok: !failure });
    });
    return { ok: !failure, error: failure?.error ?? null };
  }

  private async caller({ actor }: SiteScope, kind: ChannelKind): Promise<Recipient> {
    if (kind !== 'mail' || actor.type !== 'user') throw invalidField('deviceId', 'deviceId is required');
    return { address: (await this.db.user.findUniqueOrThrow({ where: { id: actor.id } })).email, keys: null };
  }
}
