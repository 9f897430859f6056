import { Injectable } from '@nestjs/common';
import type { SiteScope } from '../../platform/access/scope.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { mapPage, NEWEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { notFound } from '../../platform/http/problem.js';
import { AuditedTransaction } from '../core/audited-transaction.js';
import type { SubscriptionDto } from './subscription.dto.js';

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
      const { count } = await tx.subscription.deleteMany({ where: { ...siteKey(scope), id } });
      if (count === 0) throw notFound('subscription');
      await audit('subscription.deleted', id);
    });
  }
}
