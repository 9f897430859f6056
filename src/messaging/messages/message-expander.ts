import { Injectable } from '@nestjs/common';
import { addMs, Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { type SendOptions, sendOptionsOf } from '../channels/outgoing-message.js';
import type { Content } from '../content/content.js';
import { shortenText } from '../content/shorten.js';
import { withoutDelivery } from '../deliveries/deliveries.store.js';
import { DeliveryLedger } from '../deliveries/delivery-ledger.js';
import { MessageOutbox } from '../deliveries/message-outbox.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import {
  type Audience,
  countWaitingDeliveries,
  findFirstDevices,
  listDevicesAfter,
  reachableDevices,
  type TargetDevice,
} from './audience.store.js';
import { usableChannels } from './routing.js';

const DEVICES_PER_TRANSACTION = 1_000;
/** A message that starts this much after its time has met downtime. */
const LATE = 5 * MINUTE;
const GAP_BETWEEN_LATE_MESSAGES = 15 * MINUTE;
const BACKLOG_CHECK = 10 * MINUTE;
const CHANNEL_CHECK = MINUTE;

const isBroadcast = ({ personIds }: Audience) => !personIds;

export interface MessageDraft {
  name?: string;
  content: Content;
  audience: Audience;
  options: SendOptions;
  sendAt: Date;
}

export const nameOfContent = ({ title, text }: Content): string =>
  shortenText(toSingleLine(title || text || ''), 100) || 'Media';

/** The columns of a message that has not started. */
export function columnsOfDraft({ name, content, audience, options, sendAt }: MessageDraft) {
  return {
    name: name ?? nameOfContent(content),
    source: isBroadcast(audience) ? ('broadcast' as const) : ('direct' as const),
    personId: audience.personIds?.length === 1 ? audience.personIds[0] : null,
    status: 'scheduled' as const,
    content: asJson(content),
    audience: asJson(audience),
    options: asJson(options),
    sendAt,
    expandAt: sendAt,
  };
}

/**
 * Starts messages when they are due, and adds a delivery for each recipient. It goes through the devices in the order of
 * their ids, and stores its place with each step, so that after a crash nobody is skipped and nobody is added twice.
 */
@Injectable()
export class MessageExpander {
  readonly queue: DueWorkQueue<unknown>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly quotas: QuotaService,
    private readonly transaction: MessagingTransaction,
    private readonly outbox: MessageOutbox,
    private readonly ledger: DeliveryLedger,
    dueWork: DueWorkService,
  ) {
    this.queue = dueWork.register({
      kind: 'message',
      table: { name: 'messages', dueColumn: 'expand_at' },
      concurrency: 8,
      teamConcurrency: 2,
      leaseMs: 15 * SECOND,
      retryDelay: () => 5 * SECOND,
      run: (job) => this.run(job),
    });
  }

  /** Takes the next step, and gives whether another is needed. The caller holds the messaging lock. */
  async expand(tx: Tx, message: Row.Message): Promise<boolean> {
    const audience = message.audience as Audience;
    const { channels, strategy } = sendOptionsOf(message);
    const kinds = await usableChannels(tx, message, channels);
    const devices = await listDevicesAfter(
      tx,
      await reachableDevices(tx, message, audience, kinds),
      message.expandedUntil,
      DEVICES_PER_TRANSACTION,
    );
    await this.outbox.add(
      tx,
      message,
      strategy === 'first' ? await this.firstDevices(tx, message, devices, kinds) : devices,
    );
    const hasMore = devices.length === DEVICES_PER_TRANSACTION;
    const { total, sent, failed, cancelled } = await tx.message.update({
      where: rowKey(message),
      data: {
        expandedUntil: devices.at(-1)?.id,
        ...(!hasMore && { expandAt: null }),
        ...(message.status === 'scheduled' && { status: 'sending', startedAt: this.clock.now() }),
      },
    });
    if (!hasMore && total === sent + failed + cancelled) await this.ledger.complete(tx, message, message.id);
    return hasMore;
  }

  private async firstDevices(
    tx: Tx,
    message: Row.Message,
    devices: TargetDevice[],
    kinds: string[],
  ): Promise<TargetDevice[]> {
    const personIds = await withoutDelivery(
      tx,
      message.id,
      devices.map(({ personId }) => personId),
    );
    return findFirstDevices(tx, await reachableDevices(tx, message, { personIds }, kinds), kinds);
  }

  private async run({ teamId, id, signal }: Job): Promise<JobResult | undefined> {
    const site = await this.db.message.findFirst({
      where: { teamId, id },
      select: { teamId: true, siteId: true },
    });
    for (let next: Date | boolean = !!site; site && next;) {
      signal.throwIfAborted();
      next = await this.transaction.run(site, async (tx, now) => {
        const message = await tx.message.findFirst({ where: { teamId, id, expandAt: { lte: now } } });
        if (!message) return false;
        return (
          (message.status === 'scheduled' && (await this.heldUntil(tx, message, now))) ||
          this.expand(tx, message)
        );
      });
      if (next instanceof Date) return { postponeUntil: next };
    }
    return undefined;
  }

  /** Messages that were missed go out one at a time. None starts while its channels are off, or while the team has a day's worth waiting. */
  private async heldUntil(tx: Tx, message: Row.Message, now: Date): Promise<Date | null> {
    const { channels } = sendOptionsOf(message);
    if ((await usableChannels(tx, message, channels)).length === 0) return addMs(now, CHANNEL_CHECK);
    const { limit } = await this.quotas.usage(tx, message.teamId, 'messagesPerDay');
    if ((await countWaitingDeliveries(tx, message.teamId)) >= limit) return addMs(now, BACKLOG_CHECK);
    if (addMs(message.sendAt, LATE) > now) return null;
    const sameReaders = isBroadcast(message.audience as Audience)
      ? { source: { in: ['broadcast' as const, 'schedule' as const] } }
      : { audience: { equals: message.audience ?? {} } };
    const recent = await tx.message.findFirst({
      where: {
        ...siteKey(message),
        ...sameReaders,
        lateStartAt: { gt: addMs(now, -GAP_BETWEEN_LATE_MESSAGES) },
      },
      select: { lateStartAt: true },
    });
    if (recent?.lateStartAt) return addMs(recent.lateStartAt, GAP_BETWEEN_LATE_MESSAGES);
    await tx.message.update({ where: rowKey(message), data: { lateStartAt: now } });
    return null;
  }
}
