import { Injectable } from '@nestjs/common';
import type { TeamScope } from '../../platform/access/scope.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { Clock, DAY, addMs } from '../../platform/clock.js';
import { Settings } from '../../platform/config/settings.js';
import { Database, type Prisma } from '../../platform/database/database.js';
import { asJson } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy } from '../../platform/http/pagination.js';
import { conflict, orNotFound } from '../../platform/http/problem.js';
import { newId } from '../../platform/ids.js';
import { TEST_EVENT } from '../endpoints/webhook.dto.js';
import { WebhooksService } from '../endpoints/webhooks.service.js';
import { deleteDeliveriesBefore } from './deliveries.store.js';
import { type DeliveriesQuery, type DeliveryDto, type ReplayedDto, toDeliveryDto } from './delivery.dto.js';
import { standardBody } from './webhook-outbox.js';
import { WebhookSender } from './webhook-sender.js';
import { CopiesRedacted, CopiesWithdrawn } from '../../platform/copies/copies.service.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { chatMessage } from './chat-message.js';
import { redactDeliveries, withdrawDeliveries } from './withdraw-deliveries.js';

/** A key for one site sees the deliveries of that site's own webhooks. */
const visibleTo = ({ teamId, siteId }: TeamScope) => ({ teamId, ...(siteId && { webhook: { siteId } }) });

const HAS_FAILED: Prisma.WebhookDeliveryWhereInput = {
  OR: [{ status: 'failed' }, { status: 'pending', failures: { gt: 0 } }],
};

@Injectable()
export class DeliveriesService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly webhooks: WebhooksService,
    private readonly sender: WebhookSender,
    { env }: Settings,
    cleanup: CleanupService,
    events: EventBus,
  ) {
    events.on(CopiesWithdrawn, withdrawDeliveries);
    events.on(CopiesRedacted, redactDeliveries);
    cleanup.register('webhook deliveries', (now) =>
      deleteDeliveriesBefore(db, addMs(now, -env.COPPER_DELIVERY_RETENTION_DAYS * DAY)),
    );
  }

  async list(scope: TeamScope, query: DeliveriesQuery): Promise<Page<DeliveryDto>> {
    const { webhookId, status, event, hasFailed } = query;
    if (webhookId) await this.webhooks.find(scope, webhookId);
    const where = {
      ...visibleTo(scope),
      webhookId,
      status: { in: status },
      ...(event && { events: { has: event } }),
      ...(hasFailed !== undefined && (hasFailed ? HAS_FAILED : { NOT: HAS_FAILED })),
    };
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.webhookDelivery.findMany({ ...page, where: { ...page.where, ...where } }),
    );
    return mapPage(rows, (row) => toDeliveryDto(scope, row));
  }

  async get(scope: TeamScope, id: string): Promise<DeliveryDto> {
    return toDeliveryDto(
      scope,
      orNotFound(await this.db.webhookDelivery.findFirst({ where: { ...visibleTo(scope), id } }), 'delivery'),
    );
  }

  /**
   * Makes one attempt now, even if the webhook is off. It is logged, but is not retried and does not count as a
   * failure of the webhook. If it is received, the webhook is no longer failing.
   */
  async test(scope: TeamScope, webhookId: string): Promise<DeliveryDto> {
    const webhook = await this.webhooks.find(scope, webhookId);
    const id = newId();
    const createdAt = this.clock.now();
    const body =
      webhook.format === 'standard'
        ? standardBody(TEST_EVENT, createdAt, { webhookId })
        : chatMessage(webhook.format, 'Copper', ['This webhook works.']).body;
    const { attempt } = await this.sender.send(webhook, { id, body });

    return this.db.transaction(async (tx) => {
      await this.webhooks.audit(tx, scope, webhook, 'webhook.tested');
      if (!attempt.error) {
        const unedited = { teamId: scope.teamId, id: webhookId, version: webhook.version };
        await tx.webhook.updateMany({ where: unedited, data: { failingSince: null } });
      }
      const outcome = {
        status: attempt.error ? ('failed' as const) : ('succeeded' as const),
        attempts: asJson([attempt]),
      };
      const data = { id, teamId: scope.teamId, webhookId, events: [TEST_EVENT], body, ...outcome, createdAt };
      return toDeliveryDto(scope, await tx.webhookDelivery.create({ data }));
    });
  }

  async replayOne(scope: TeamScope, id: string): Promise<DeliveryDto> {
    await this.replay(scope, (await this.get(scope, id)).webhookId, { id });
    return this.get(scope, id);
  }

  replayUndelivered(scope: TeamScope, webhookId: string): Promise<ReplayedDto> {
    return this.replay(scope, webhookId, {
      status: { not: 'succeeded' },
      NOT: { events: { has: TEST_EVENT } },
    });
  }

  private replay(
    scope: TeamScope,
    webhookId: string,
    which: Prisma.WebhookDeliveryWhereInput,
  ): Promise<ReplayedDto> {
    return this.db.transaction(async (tx) => {
      const webhook = await this.webhooks.find(scope, webhookId, tx);
      if (!webhook.enabled)
        throw conflict('webhook_off', 'This webhook is paused or disabled. Switch it on first.');
      await this.webhooks.resetBackoff(tx, webhook);
      const { count: replayed } = await tx.webhookDelivery.updateMany({
        where: { ...which, teamId: scope.teamId, webhookId },
        data: { status: 'pending', failures: 0, nextAttemptAt: this.clock.now() },
      });
      await this.webhooks.audit(tx, scope, webhook, 'webhook.replayed', { replayed });
      return { replayed };
    });
  }
}
