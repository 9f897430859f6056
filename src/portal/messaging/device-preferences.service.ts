import { Injectable } from '@nestjs/common';
import type { Brand } from '../../messaging/channels/outgoing-message.js';
import { DeviceWriter } from '../../messaging/devices/device-writer.js';
import { longId } from '../../messaging/links.js';
import { MessagingTransaction } from '../../messaging/messaging-transaction.js';
import { MessagingSettingsService } from '../../messaging/settings/messaging-settings.service.js';
import { TopicChoicesService } from '../../messaging/topics/topic-choices.service.js';
import type { TopicChoiceDto } from '../../messaging/topics/topic.dto.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';

/** What the link in a message lets its reader do without signing in: choose topics, and stop that one device. */
@Injectable()
export class DevicePreferencesService {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly settings: MessagingSettingsService,
    private readonly devices: DeviceWriter,
    private readonly choices: TopicChoicesService,
  ) {}

  async get(token: string): Promise<{ brand: Brand; topics: TopicChoiceDto[] } | null> {
    const device = await find(this.db, token);
    if (!device || device.endedAt) return null;
    return {
      brand: await this.settings.brandOf(device),
      topics: await this.choices.list(device, device.personId),
    };
  }

  choose(token: string, chosenKeys: string[]): Promise<void> {
    return this.change(token, async (tx, device) => {
      if (!device.endedAt)
        await this.choices.choose(
          tx,
          device,
          device.personId,
          choicesFrom(await this.choices.list(device, device.personId, tx), chosenKeys),
        );
    });
  }

  stop(token: string): Promise<void> {
    return this.change(token, (tx, device) => this.devices.unsubscribe(tx, device));
  }

  /** An unknown token counts as success, because its device is already gone. */
  private async change(token: string, work: (tx: Tx, device: Row.Device) => Promise<void>): Promise<void> {
    const site = await find(this.db, token);
    if (!site) return;
    await this.transaction.run(site, async (tx) => {
      const device = await find(tx, token);
      if (device) await work(tx, device);
    });
  }
}

const find = (db: Tx, token: string) => db.device.findUnique({ where: { preferencesToken: longId(token) } });

/** A form sends only the boxes that are ticked. */
export const choicesFrom = (topics: TopicChoiceDto[], chosenKeys: string[]): Record<string, boolean> =>
  Object.fromEntries(
    topics.filter(({ required }) => !required).map(({ key }) => [key, chosenKeys.includes(key)]),
  );
