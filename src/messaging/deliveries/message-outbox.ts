import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { asJson, siteKey } from '../../platform/database/sql.js';
import type { WorkPriority } from '../../platform/due-work/due-work.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { newId } from '../../platform/ids.js';
import type { SendOptions } from '../channels/outgoing-message.js';
import type { Content } from '../content/content.js';
import type { TargetDevice } from '../messages/audience.store.js';
import { addToMessages } from './counts.store.js';
import { insertDeliveries, rescheduleChannel } from './deliveries.store.js';

/** A message that is never finished, because deliveries are added to it one person at a time. */
export interface OngoingMessage {
  source: Row.Message['source'];
  /** Unique within the site. */
  key: string;
  name: string;
  /** What the team sees. It must hold nothing personal. */
  content: Content;
  options: SendOptions;
}

/** A message to one person overtakes the others on its channel, and a broadcast lets all others pass. */
function priorityOf({ source, personId }: Row.Message): WorkPriority {
  if (personId || ['welcome', 'goodbye', 'helpdesk'].includes(source)) return 'urgent';
  return source === 'broadcast' || source === 'schedule' ? 'bulk' : 'normal';
}

/** Channels have deliveries that are due. */
export class DeliveriesAdded {}

/** Stores deliveries in the transaction that causes them. Callers hold the messaging lock. */
@Injectable()
export class MessageOutbox {
  constructor(
    private readonly clock: Clock,
    private readonly events: EventBus,
  ) {}

  /** Gives the ids of the new deliveries. */
  async add(tx: Tx, message: Row.Message, devices: TargetDevice[], content?: Content): Promise<string[]> {
    if (devices.length === 0) return [];
    const deliveries = devices.map((device) => ({ id: newId(), device }));
    await insertDeliveries(tx, message, deliveries, {
      priority: priorityOf(message),
      content,
      now: this.clock.now(),
    });
    await addToMessages(tx, message, [{ messageId: message.id, total: devices.length }]);
    for (const kind of new Set(devices.map(({ channel }) => channel)))
      await this.reschedule(tx, message, kind);
    return deliveries.map(({ id }) => id);
  }

  async addToOngoing(
    tx: Tx,
    site: SiteRef,
    ongoing: OngoingMessage,
    device: TargetDevice,
    content: Content,
  ): Promise<string | undefined> {
    const now = this.clock.now();
    const { source, key: sourceKey, name } = ongoing;
    const fields = {
      name,
      content: asJson(ongoing.content),
      options: asJson(ongoing.options),
      updatedAt: now,
    };
    const message = await tx.message.upsert({
      where: { siteId_sourceKey: { siteId: site.siteId, sourceKey } },
      create: {
        ...siteKey(site),
        ...fields,
        source,
        sourceKey,
        status: 'ongoing',
        sendAt: now,
        startedAt: now,
        createdAt: now,
      },
      update: fields,
    });
    const [id] = await this.add(tx, message, [device], content);
    return id;
  }

  /** Call it after any change to what a channel has waiting, or to whether it may send. */
  async reschedule(tx: Tx, site: SiteRef, kind: string): Promise<void> {
    await rescheduleChannel(tx, site, kind);
    await this.events.publish(tx, new DeliveriesAdded());
  }
}
