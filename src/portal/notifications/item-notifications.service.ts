import { Injectable } from '@nestjs/common';
import { AS_AUTHOR } from '../../people/person.dto.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database, type Row } from '../../platform/database/database.js';
import { mapPage, NEWEST_FIRST, pageBy, PageQuery, type Page } from '../../platform/http/pagination.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import type { ItemNotificationDto } from './item-notification.dto.js';
import { reasonShownTo } from '../../messaging/deliveries/failure-reason.js';
import { MailService } from '../../platform/mail/mail.service.js';

@Injectable()
export class ItemNotificationsService {
  constructor(
    private readonly db: Database,
    private readonly mailer: MailService,
  ) {}

  async list(scope: SiteScope, itemId: string, query: PageQuery): Promise<Page<ItemNotificationDto>> {
    await checkItemsOfSite(this.db, scope, itemId);
    const { teamId } = scope;
    const entries = await this.db.changelogEntry.findMany({
      where: { teamId, itemId },
      select: { id: true },
    });
    const OR = [{ type: 'status' as const, itemId }, { entryId: { in: entries.map(({ id }) => id) } }];
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.notification.findMany({
        ...page,
        where: { ...page.where, teamId, OR },
        include: { person: AS_AUTHOR },
      }),
    );
    const waitingMailIds = await this.mailer.waiting(
      this.db,
      rows.data.flatMap(({ mailId }) => mailId ?? []),
    );
    const deliveries = await this.db.messageDelivery.findMany({
      where: { teamId, id: { in: rows.data.flatMap(({ deliveryId }) => deliveryId ?? []) } },
      select: { id: true, status: true, error: true },
    });
    return mapPage(rows, (row) => {
      const { id, person, type, status, readAt, createdAt } = row;
      const delivery = deliveries.find((each) => each.id === row.deliveryId);
      const sentBy = waitingMailIds.includes(row.mailId ?? '') ? 'pending' : sentByOf(row, delivery?.status);
      const reason = sentBy === 'portal' ? (row.sendError ?? delivery?.error ?? null) : null;
      const error = reason && reasonShownTo(scope, reason);
      return { id, person, type, status, sentBy, error, readAt, createdAt };
    });
  }
}

/** A delivery is deleted in time, and one that has failed has taken its id off the notification by then. */
function sentByOf(
  { sendAt, mailedAt, deliveryId }: Row.Notification,
  delivery: Row.MessageDelivery['status'] = 'sent',
): string {
  if (sendAt || delivery === 'pending') return 'pending';
  if (mailedAt) return 'mail';
  return deliveryId && delivery === 'sent' ? 'device' : 'portal';
}
