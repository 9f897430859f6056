import type { SiteRef } from '../../platform/access/scope.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { queryPrepared } from '../../platform/database/direct-query.js';
import { sql } from '../../platform/database/sql.js';
import type { DueWorkTable } from '../../platform/due-work/due-work.js';

/** The unit of work is a webhook with due deliveries, and not a delivery. */
export const WEBHOOKS_WITH_DUE_DELIVERIES: DueWorkTable = {
  name: 'webhooks',
  dueColumn: 'next_turn_at',
  leaseColumns: { id: 'claim_id', expiresAt: 'claim_expires_at' },
  condition: (now) => sql`
    enabled AND EXISTS (
      SELECT FROM webhook_deliveries delivery
      WHERE (delivery.team_id, delivery.webhook_id) = (webhooks.team_id, webhooks.id) AND next_attempt_at <= ${now}
    )`,
};

export type Subscriber = Pick<Row.Webhook, 'id' | 'events' | 'format'>;

/** The webhooks that cover a site. They are locked, because deleting one now would fail the caller's transaction. */
export function lockSubscribers(tx: Tx, { teamId, siteId }: SiteRef): Promise<Subscriber[]> {
  return queryPrepared<Subscriber>(
    tx,
    sql`
      SELECT id, events, format FROM webhooks
      WHERE team_id = ${teamId}::uuid AND (site_id IS NULL OR site_id = ${siteId}::uuid) AND disabled_reason IS NULL
      FOR KEY SHARE`,
  );
}

/** Deletes one batch. A delivery that is still being retried stays, unless its webhook is switched off. */
export function deleteDeliveriesBefore(db: Tx, cutoff: Date): Promise<number> {
  return db.$executeRaw`
    DELETE FROM webhook_deliveries WHERE (team_id, id) IN (
      SELECT delivery.team_id, delivery.id FROM webhook_deliveries delivery
      JOIN webhooks webhook ON (webhook.team_id, webhook.id) = (delivery.team_id, delivery.webhook_id)
      WHERE delivery.created_at < ${cutoff} AND (status <> 'pending' OR NOT enabled) LIMIT 10000
    )`;
}
