import { Injectable } from '@nestjs/common';
import { withCommas } from '../../format/limits.js';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { conflict, forbidden, invalidField, orNotFound } from '../../platform/http/problem.js';
import { type VersionCheck, versionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit, QuotaService } from '../../platform/limits/quota.service.js';
import { QUOTAS } from '../../platform/limits/quotas.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { sendOptionsOf } from '../channels/outgoing-message.js';
import type { Content } from '../content/content.js';
import { ContentService } from '../content/content.service.js';
import { DeliveryLedger } from '../deliveries/delivery-ledger.js';
import { MessageOutbox } from '../deliveries/message-outbox.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { type Audience, countWaitingDeliveries, type Reach } from './audience.store.js';
import { columnsOfDraft, MessageExpander, nameOfContent } from './message-expander.js';
import {
  type CreateMessageDto,
  type MessageDetailDto,
  type MessagesQuery,
  type MessageSummaryDto,
  type ReachDto,
  type RecipientsDto,
  toMessageDetail,
  toMessageSummary,
  type UpdateMessageDto,
  WITHOUT_BODY,
} from './message.dto.js';
import { optionsOf, reachOf, readRecipients } from './recipients.js';
import { usableChannels } from './routing.js';
import { MINUTE, addMs } from '../../platform/clock.js';
import { deleteDeliveriesOfMessage } from '../deliveries/delivery-removal.store.js';

const MAX_SCHEDULED = 10_000;
const CLOCK_TOLERANCE = 5 * MINUTE;

export async function getMessage(db: Tx, site: SiteRef, id: string): Promise<Row.Message> {
  return orNotFound(await db.message.findFirst({ where: { ...siteKey(site), id } }), 'message');
}

function checkStatus({ status }: Row.Message, allowed: Array<Row.Message['status']>, action: string): void {
  if (!allowed.includes(status))
    throw conflict('wrong_status', `This message is ${status}, so it cannot be ${action}.`);
}

/** A time that is well past is a mistake, such as a wrong year or zone, and a message cannot be taken back. */
function startOf(sendAt: Date | null | undefined, now: Date): Date {
  if (sendAt && addMs(sendAt, CLOCK_TOLERANCE) < now)
    throw invalidField('sendAt', 'sendAt is in the past. Give a later time, or none to send it now');
  return sendAt && sendAt > now ? sendAt : now;
}

@Injectable()
export class MessagesService {
  constructor(
    private readonly db: Database,
    private readonly quotas: QuotaService,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
    private readonly expander: MessageExpander,
    private readonly outbox: MessageOutbox,
    private readonly ledger: DeliveryLedger,
  ) {}

  async list(scope: SiteScope, query: MessagesQuery): Promise<Page<MessageSummaryDto>> {
    const where = { ...siteKey(scope), status: { in: query.status }, source: { in: query.source } };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.message.findMany({ ...page, where: { ...page.where, ...where }, omit: WITHOUT_BODY }),
    );
    return mapPage(rows, toMessageSummary);
  }

  async get(scope: SiteScope, id: string): Promise<MessageDetailDto> {
    return toMessageDetail(await getMessage(this.db, scope, id));
  }

  async reach(scope: SiteScope, input: RecipientsDto): Promise<ReachDto> {
    return reachOf(
      this.db,
      scope,
      await readRecipients(this.db, scope, input, { mayBeOff: input.channels }),
      input,
    );
  }

  /** The first thousand deliveries are added at once, and a job adds the rest. */
  async create(scope: SiteScope, input: CreateMessageDto): Promise<MessageDetailDto> {
    const audience = await readRecipients(this.db, scope, input);
    const content = await this.content.accept(this.db, scope, input);
    const reach = await reachOf(this.db, scope, audience, input);
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const sendAt = startOf(input.sendAt, now);
      if (sendAt === now) await this.checkQuotas(tx, scope, reach);
      else
        checkSiteLimit(
          await tx.message.count({ where: { ...siteKey(scope), status: 'scheduled' } }),
          MAX_SCHEDULED,
          'scheduled messages',
        );
      const columns = columnsOfDraft({
        name: input.name,
        content,
        audience,
        options: optionsOf(input),
        sendAt,
      });
      const message = await tx.message.create({
        data: { ...siteKey(scope), ...columns, expected: reach.devices, createdAt: now, updatedAt: now },
      });
      if (sendAt === now && (await this.expander.expand(tx, message)))
        this.expander.queue.pollAfterCommit(tx);
      await audit('message.created', message.id, { devices: reach.devices, sendAt });
      return toMessageDetail(await getMessage(tx, scope, message.id));
    });
  }

  async update(
    scope: SiteScope,
    id: string,
    input: UpdateMessageDto,
    check: VersionCheck,
  ): Promise<MessageDetailDto> {
    const before = await getMessage(this.db, scope, id);
    check(before.version);
    const options = optionsOf(input, sendOptionsOf(before));
    const audience = await readRecipients(
      this.db,
      scope,
      {
        ...options,
        to: input.to ?? (before.audience as Audience),
      },
      { mayBeOff: sendOptionsOf(before).channels },
    );
    const content = await this.content.accept(this.db, scope, {
      ...(!input.template && (before.content as Content)),
      ...input,
    });
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const current = await getMessage(tx, scope, id);
      versionCheck(String(before.version))(current.version);
      checkStatus(current, ['scheduled'], 'edited');
      const keepsTime = input.sendAt === undefined || input.sendAt?.getTime() === before.sendAt.getTime();
      const sendAt = keepsTime ? before.sendAt : startOf(input.sendAt, now);
      const wasNamed = before.name !== nameOfContent(before.content as Content);
      const columns = columnsOfDraft({
        name: input.name ?? (wasNamed ? before.name : undefined),
        content,
        audience,
        options,
        sendAt,
      });
      this.expander.queue.pollAfterCommit(tx);
      await audit('message.updated', id, { fields: Object.keys(input) });
      return toMessageDetail(
        await tx.message.update({ where: rowKey(before), data: { ...columns, ...nextVersion(now) } }),
      );
    });
  }

  /** Sends that are already under way still finish. */
  setPaused(scope: SiteScope, id: string, isPaused: boolean): Promise<MessageDetailDto> {
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const message = await getMessage(tx, scope, id);
      checkStatus(message, ['sending', 'paused'], isPaused ? 'paused' : 'resumed');
      await tx.messageDelivery.updateMany({
        where: { messageId: id, status: 'pending', held: !isPaused },
        data: { held: isPaused },
      });
      for (const kind of await usableChannels(tx, scope)) await this.outbox.reschedule(tx, scope, kind);
      await audit(isPaused ? 'message.paused' : 'message.resumed', id);
      return toMessageDetail(
        await tx.message.update({
          where: rowKey(message),
          data: { status: isPaused ? 'paused' : 'sending', ...nextVersion(now) },
        }),
      );
    });
  }

  /** An ongoing message loses only what it has waiting. */
  cancel(scope: SiteScope, id: string): Promise<MessageDetailDto> {
    return this.transaction.audited(scope, async ({ tx, now, audit }) => {
      const message = await getMessage(tx, scope, id);
      checkStatus(message, ['scheduled', 'sending', 'paused', 'ongoing'], 'cancelled');
      if (message.status !== 'ongoing')
        await tx.message.update({
          where: rowKey(message),
          data: { status: 'cancelled', expandAt: null, finishedAt: now, ...nextVersion(now) },
        });
      await this.ledger.cancel(tx, scope, { messageIds: [id] }, 'cancelled');
      await audit('message.cancelled', id);
      return toMessageDetail(await getMessage(tx, scope, id));
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.transaction.audited(scope, async ({ tx, audit }) => {
      const message = await getMessage(tx, scope, id);
      check(message.version);
      if (message.total > message.sent + message.failed + message.cancelled || message.status === 'sending')
        throw conflict('wrong_status', 'This message is still being sent. Cancel it first.');
      await deleteDeliveriesOfMessage(tx, id);
      await tx.message.delete({ where: rowKey(message) });
      await audit('message.deleted', id);
    });
  }

  /** A broadcast that could only go out in part is refused whole. */
  private async checkQuotas(tx: Tx, { teamId }: SiteRef, { devices, channels }: Reach): Promise<void> {
    const waiting = await countWaitingDeliveries(tx, teamId);
    const mails = channels.find(({ channel }) => channel === 'mail')?.devices ?? 0;
    for (const [quota, needed, reserved] of [
      ['messagesPerDay', devices, waiting],
      ['mailsPerDay', mails, 0],
    ] as const) {
      if (needed === 0) continue;
      const { used, limit } = await this.quotas.usage(tx, teamId, quota);
      const left = Math.max(0, limit - used - reserved);
      if (needed > left)
        throw forbidden(
          `This team may send ${withCommas(limit)} ${QUOTAS[quota].noun}. It has ${withCommas(left)} left today, and this message needs ${withCommas(needed)}. Send it to fewer people, schedule it, or ask the operator for more.`,
          'quota_exceeded',
        );
    }
  }
}
