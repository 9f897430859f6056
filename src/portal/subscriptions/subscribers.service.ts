import { Injectable } from '@nestjs/common';
import { deleteIfUnused, lockPeople } from '../../people/people.store.js';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { orNotFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import type { SubscriptionDto } from './subscription.dto.js';

/** The address is deleted too, unless its owner has done anything else on the site. */
export async function endSubscription(tx: Tx, subscription: Row.Subscription): Promise<void> {
  const { teamId, id, personId } = subscription;
  await lockPeople(tx, subscription);
  await tx.subscription.deleteMany({ where: { teamId, id } });
  if (personId) await deleteIfUnused(tx, subscription, [personId]);
}

@Injectable()
export class SubscribersService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<SubscriptionDto>> {
    const rows = await pageBy(NEWEST_FIRST, query, (page) =>
      this.db.subscription.findMany({
        ...page,
        where: { ...page.where, ...siteKey(scope), confirmedAt: { not: null } },
      }),
    );
    return mapPage(rows, ({ id, email, filters, confirmedAt, createdAt }) => ({
      id,
      email,
      filters: filters as unknown as SubscriptionDto['filters'],
      confirmedAt: confirmedAt ?? createdAt,
    }));
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      await endSubscription(
        tx,
        orNotFound(await tx.subscription.findFirst({ where: { ...siteKey(scope), id } }), 'subscription'),
      );
      await audit('subscription.deleted', id);
    });
  }
}
