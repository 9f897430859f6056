import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { conflict, forbidden, invalidField, orNotFound } from '../../platform/http/problem.js';
import { checkItemsOfSite } from '../../roadmap/items/site-items.js';
import { AuditedTransaction } from '../../sites/audited-transaction.js';
import { findFunnel } from '../funnels/funnels.service.js';
import type { CreateMeasureDto, MeasureDto, UpdateMeasureDto } from './measure.dto.js';

const MAX_MEASURES_OF_ITEM = 10;

export const findMeasure = async (db: Tx, site: SiteRef, id: string): Promise<Row.ItemMeasure> =>
  orNotFound(await db.itemMeasure.findFirst({ where: { ...siteKey(site), id } }), 'measure');

/** Links roadmap items to the metrics and funnels that they are meant to change. */
@Injectable()
export class MeasuresService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, itemId: string, query: PageQuery): Promise<Page<MeasureDto>> {
    await checkItemsOfSite(this.db, scope, itemId);
    const { data, nextCursor } = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.itemMeasure.findMany({ ...page, where: { ...page.where, ...siteKey(scope), itemId } }),
    );
    return { data: await Promise.all(data.map((row) => present(this.db, row))), nextCursor };
  }

  create(scope: SiteScope, itemId: string, { metric, funnelId }: CreateMeasureDto): Promise<MeasureDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      await checkItemsOfSite(tx, scope, itemId);
      if (funnelId) await findFunnel(tx, scope, funnelId);
      if (!metric === !funnelId) throw invalidField('metric', 'metric or funnelId is required, and not both');
      const others = await tx.itemMeasure.findMany({ where: { ...siteKey(scope), itemId } });
      if (others.some((other) => (metric ? other.metric === metric : other.funnelId === funnelId)))
        throw conflict('already_linked', 'The item is already linked to this.');
      if (others.length >= MAX_MEASURES_OF_ITEM)
        throw forbidden(
          `An item may have ${MAX_MEASURES_OF_ITEM} measures. Delete one first.`,
          'quota_exceeded',
        );
      const row = await tx.itemMeasure.create({
        data: {
          ...siteKey(scope),
          itemId,
          metric,
          funnelId,
          shippedOn: others[0]?.shippedOn,
          createdAt: now,
        },
      });
      await audit('measure.created', row.id, { itemId, metric, funnelId });
      return present(tx, row);
    });
  }

  update(scope: SiteScope, id: string, { shippedOn }: UpdateMeasureDto): Promise<MeasureDto> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await findMeasure(tx, scope, id);
      const { teamId, itemId } = row;
      await tx.itemMeasure.updateMany({
        where: { teamId, itemId },
        data: { shippedOn: shippedOn && new Date(shippedOn) },
      });
      await audit('measure.updated', id, { itemId, shippedOn });
      return present(tx, row);
    });
  }

  delete(scope: SiteScope, id: string): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await findMeasure(tx, scope, id);
      await tx.itemMeasure.delete({ where: rowKey(row) });
      await audit('measure.deleted', id, { itemId: row.itemId });
    });
  }
}

async function present(db: Tx, row: Row.ItemMeasure): Promise<MeasureDto> {
  const { id, itemId, metric, funnelId } = row;
  const named = funnelId
    ? await findFunnel(db, row, funnelId)
    : await db.metric.findFirst({ where: { ...siteKey(row), slug: metric ?? '' }, select: { name: true } });
  return { id, itemId, name: named?.name ?? metric ?? '', metric, funnelId };
}
