import { Injectable } from '@nestjs/common';
import { getPerson, toEventPerson } from '../../people/person.js';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock } from '../../platform/clock.js';
import { GroupWriter } from '../../platform/concurrency/group-writer.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteEventsRaised } from '../../platform/events/site-events.js';
import { orNotFound } from '../../platform/http/problem.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import type { SendError } from '../channels/send-failure.js';
import type { Content } from '../content/content.js';
import { longId, shortId } from '../links.js';
import { DeliveriesFailed, type DeliveryEvent } from '../messaging-events.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { type CountChange, DeliveryLedger } from './delivery-ledger.js';
import { linksOf, type MessageLink } from './message-links.js';

export const RECEIPT_EVENTS = ['delivered', 'shown', 'clicked'] as const;

export interface Receipt {
  /** From the message itself, so only its recipient has it. */
  token: string;
  event: (typeof RECEIPT_EVENTS)[number];
  button?: number;
  /** Where a provider says whose receipt it is. */
  deviceId?: string;
}

type Received = Row.MessageDelivery & { message: Pick<Row.Message, 'content'> };

const WITH_CONTENT = { message: { select: { content: true } } };

/** Records that messages were delivered, shown and clicked. Each counts once for a delivery, and implies those before it. */
@Injectable()
export class ReceiptsService {
  /** A broadcast's receipts arrive in a burst, so each site's are written in groups. */
  private readonly writers = new Map<string, GroupWriter<Receipt>>();

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly limits: RateLimitService,
    private readonly transaction: MessagingTransaction,
    private readonly ledger: DeliveryLedger,
  ) {}

  /** Throws a 404 for an unknown token. */
  async record(receipt: Receipt): Promise<void> {
    const where = { receiptToken: longId(receipt.token) };
    const site = orNotFound(
      await this.db.messageDelivery.findUnique({ where, select: { teamId: true, siteId: true } }),
      'delivery',
    );
    await this.limits.consume('receiptsByDelivery', receipt.token);
    const writer =
      this.writers.get(site.siteId) ??
      new GroupWriter<Receipt>(
        (receipts) => this.transaction.run(site, (tx) => this.recordIn(tx, site, receipts)),
        () => this.writers.delete(site.siteId),
      );
    this.writers.set(site.siteId, writer);
    await writer.write(receipt);
  }

  async findLink(token: string, number: number): Promise<MessageLink | undefined> {
    const delivery = await this.db.messageDelivery.findUnique({
      where: { receiptToken: longId(token) },
      include: WITH_CONTENT,
    });
    if (delivery) return linkOf(delivery, number);
    const [kept] = await this.db.keptLinks.findMany({
      where: { tokens: { has: longId(token) } },
      select: { content: true },
    });
    // A button without a link reports a press, which needs its delivery.
    return kept && { url: linksOf(kept.content as Content)[number]?.url };
  }

  /** The caller holds the messaging lock. A receipt can come before the send itself has been recorded. */
  async recordIn(tx: Tx, site: SiteRef, receipts: Receipt[]): Promise<void> {
    const now = this.clock.now();
    const rows = await tx.messageDelivery.findMany({
      where: { receiptToken: { in: receipts.map(({ token }) => longId(token)) } },
      include: WITH_CONTENT,
    });
    const deliveries = new Map(
      rows.filter(({ siteId }) => siteId === site.siteId).map((row) => [shortId(row.receiptToken), row]),
    );
    const changes: CountChange[] = [];
    const newly = { delivered: [] as string[], shown: [] as string[], clicked: [] as string[] };
    for (const { token, event, button, deviceId } of receipts) {
      const delivery = deliveries.get(token);
      if (!delivery || (deviceId && deviceId !== delivery.deviceId)) continue;
      if (delivery.status === 'failed') {
        if (delivery.errorCode !== 'unconfirmed') continue;
        changes.push(await this.confirm(tx, delivery, now));
      }
      for (const each of RECEIPT_EVENTS.slice(0, RECEIPT_EVENTS.indexOf(event) + 1)) {
        if (delivery[`${each}At`]) continue;
        delivery[`${each}At`] = now;
        newly[each].push(delivery.id);
        // It counts on the day of sending, so that a day's click rate is that of its own messages.
        changes.push({
          messageId: delivery.messageId,
          channel: delivery.channel,
          at: delivery.sentAt ?? now,
          [each]: 1,
        });
      }
      if (event === 'clicked' && button) await this.reportButton(tx, delivery, button);
    }
    for (const each of RECEIPT_EVENTS)
      if (newly[each].length > 0)
        await tx.messageDelivery.updateMany({
          where: { id: { in: newly[each] } },
          data: { [`${each}At`]: now },
        });
    await this.ledger.count(tx, site, changes);
  }

  /** The carrier has given up on a text that Twilio had accepted. */
  async recordUndelivered(
    tx: Tx,
    device: Row.Device,
    token: string,
    providerCode: string | undefined,
  ): Promise<void> {
    const delivery = await tx.messageDelivery.findFirst({
      where: { receiptToken: longId(token), deviceId: device.id, deliveredAt: null },
    });
    if (!delivery || delivery.status === 'failed' || delivery.status === 'cancelled') return;
    const { id, messageId, channel, sentAt, personId } = delivery;
    const error = {
      code: 'undelivered',
      message: `The carrier did not deliver it${providerCode ? ` (Twilio's code ${providerCode.slice(0, 10)})` : ''}.`,
    };
    await tx.messageDelivery.update({
      where: { id },
      data: { status: 'failed', nextAttemptAt: null, errorCode: error.code, error: error.message },
    });
    await this.ledger.count(tx, device, [
      { messageId, channel, at: sentAt ?? this.clock.now(), sent: sentAt ? -1 : 0, failed: 1 },
    ]);
    const data = await eventOf(tx, delivery, error);
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(device), () => [{ type: 'delivery.failed', data }]),
    );
    await this.events.publish(tx, new DeliveriesFailed([{ id, personId }]));
  }

  /** The provider never answered, but the recipient has the message. */
  private async confirm(tx: Tx, delivery: Row.MessageDelivery, now: Date): Promise<CountChange> {
    const { id, messageId, channel } = delivery;
    const data = { status: 'sent', sentAt: now, errorCode: null, error: null } as const;
    Object.assign(delivery, await tx.messageDelivery.update({ where: { id }, data }));
    return { messageId, channel, at: now, sent: 1, failed: -1 };
  }

  private async reportButton(tx: Tx, delivery: Received, number: number): Promise<void> {
    const { text, data } = linkOf(delivery, number) ?? {};
    if (!text || !data) return;
    const event = { ...(await eventOf(tx, delivery, null)), button: { text, data } };
    await this.events.publish(
      tx,
      new SiteEventsRaised(siteKey(delivery), () => [{ type: 'button.clicked', data: event }]),
    );
  }
}

function linkOf({ links, content, message }: Received, number: number): MessageLink | undefined {
  const written = (content ?? message.content) as Content;
  return ((links as MessageLink[] | null) ?? (written.vars ? [] : linksOf(written)))[number];
}

async function eventOf(
  tx: Tx,
  delivery: Row.MessageDelivery,
  error: SendError | null,
): Promise<DeliveryEvent> {
  const { id, messageId, deviceId, channel, personId } = delivery;
  return {
    delivery: { id, messageId, deviceId, channel: channel as ChannelKind, error },
    person: toEventPerson(await getPerson(tx, delivery, personId)),
  };
}
