import { Injectable } from '@nestjs/common';
import { AS_AUTHOR } from '../../people/person.dto.js';
import { getPerson } from '../../people/person.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, DAY } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Prisma } from '../../platform/database/database.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { deleteDeliveriesBefore } from '../deliveries/delivery-removal.store.js';
import type { MessageDeliveriesQuery, MessageDeliveryDto } from './message.dto.js';
import { getMessage } from './messages.service.js';
import { reasonShownTo } from '../deliveries/failure-reason.js';

/** Lists what became of a message for each of its recipients, and forgets it in time. */
@Injectable()
export class MessageDeliveriesService {
  constructor(
    private readonly db: Database,
    { env }: Settings,
    cleanup: CleanupService,
  ) {
    const cutoff = (now: Date) => addMs(now, -env.COPPER_MESSAGE_RETENTION_DAYS * DAY);
    cleanup.register('message deliveries', (now) => deleteDeliveriesBefore(db, cutoff(now)));
    cleanup.register('direct messages', async (now) => {
      const where = { source: 'direct' as const, finishedAt: { lt: cutoff(now) }, deliveries: { none: {} } };
      return (await db.message.deleteMany({ where, limit: 1_000 })).count;
    });
  }

  async ofMessage(
    scope: SiteScope,
    id: string,
    query: MessageDeliveriesQuery,
  ): Promise<Page<MessageDeliveryDto>> {
    return this.list(scope, { messageId: (await getMessage(this.db, scope, id)).id }, query);
  }

  async ofPerson(
    scope: SiteScope,
    id: string,
    query: MessageDeliveriesQuery,
  ): Promise<Page<MessageDeliveryDto>> {
    return this.list(scope, { personId: (await getPerson(this.db, scope, id)).id }, query);
  }

  private async list(
    scope: SiteScope,
    owner: Prisma.MessageDeliveryWhereInput,
    query: MessageDeliveriesQuery,
  ): Promise<Page<MessageDeliveryDto>> {
    const { status, clicked } = query;
    const where = {
      ...owner,
      status,
      clickedAt: clicked === undefined ? undefined : clicked ? { not: null } : null,
    };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.messageDelivery.findMany({
        ...page,
        where: { ...page.where, ...where },
        omit: { content: true, links: true },
        include: { person: AS_AUTHOR, message: { select: { name: true } } },
      }),
    );
    return mapPage(rows, (row) => ({
      id: row.id,
      messageId: row.messageId,
      messageName: row.message.name,
      personId: row.personId,
      person: row.person,
      deviceId: row.deviceId,
      channel: row.channel as ChannelKind,
      status: row.status,
      attempts: row.attempts,
      error: row.errorCode
        ? {
            code: row.errorCode,
            message: reasonShownTo(scope, row.error ?? ''),
          }
        : null,
      providerId: row.providerId,
      nextAttemptAt: row.nextAttemptAt,
      sentAt: row.sentAt,
      deliveredAt: row.deliveredAt,
      shownAt: row.shownAt,
      clickedAt: row.clickedAt,
      createdAt: row.createdAt,
    }));
  }
}
