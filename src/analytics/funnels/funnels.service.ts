import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Clock, DAY } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, OLDEST_FIRST, type Page, pageBy, type PageQuery } from '../../platform/http/pagination.js';
import { invalidField, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { EventStore } from '../events/event-store.js';
import { filterOf } from '../events/events.service.js';
import {
  type CreateFunnelDto,
  type FunnelDto,
  type FunnelReportDto,
  type FunnelReportQuery,
  type FunnelStepDto,
  toFunnelDto,
  toStepReports,
  type UpdateFunnelDto,
} from './funnel.dto.js';

const MAX_FUNNELS = 200;

export const findFunnel = async (db: Tx, site: SiteRef, id: string): Promise<Row.Funnel> =>
  orNotFound(await db.funnel.findFirst({ where: { ...siteKey(site), id } }), 'funnel');

@Injectable()
export class FunnelsService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly audited: AuditedTransaction,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<FunnelDto>> {
    const rows = await pageBy(OLDEST_FIRST, query, (page) =>
      this.db.funnel.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toFunnelDto);
  }

  async get(scope: SiteScope, id: string): Promise<FunnelDto> {
    return toFunnelDto(await findFunnel(this.db, scope, id));
  }

  create(scope: SiteScope, { name, steps }: CreateFunnelDto): Promise<FunnelDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const site = siteKey(scope);
      checkSiteLimit(await tx.funnel.count({ where: site }), MAX_FUNNELS, 'funnels');
      const row = await tx.funnel.create({
        data: { ...site, name, steps: checkSteps(steps), createdAt: now, updatedAt: now },
      });
      await audit('funnel.created', row.id, { name });
      return toFunnelDto(row);
    });
  }

  update(
    scope: SiteScope,
    id: string,
    { name, steps }: UpdateFunnelDto,
    check: VersionCheck,
  ): Promise<FunnelDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await findFunnel(tx, scope, id);
      check(before.version);
      const data = { name, steps: steps && checkSteps(steps) };
      await audit('funnel.updated', id, {
        name: before.name,
        fields: Object.keys(changedFields(before, data)),
      });
      return toFunnelDto(
        await tx.funnel.update({ where: rowKey(before), data: { ...data, ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, id: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await findFunnel(tx, scope, id);
      check(row.version);
      await tx.funnel.delete({ where: rowKey(row) });
      await audit('funnel.deleted', id, { name: row.name });
    });
  }

  report(site: SiteRef, id: string, query: FunnelReportQuery): Promise<FunnelReportDto> {
    const { mode = 'open', experiment } = query;
    return this.reader.read(site, async (tx) => {
      const { steps } = toFunnelDto(await findFunnel(tx, site, id));
      const filter = await filterOf(tx, site, query, this.clock.now(), 30 * DAY);
      const progress = await this.store.countFunnel(tx, filter, { steps, mode, experiment });
      const variants = experiment ? [...new Set(progress.map(({ variant }) => variant))] : [];
      return {
        steps: toStepReports(steps, progress),
        variants: variants
          .sort((a, b) => (a === null ? 1 : b === null ? -1 : a.localeCompare(b, 'en')))
          .map((variant) => ({
            variant,
            steps: toStepReports(
              steps,
              progress.filter((each) => each.variant === variant),
            ),
          })),
      };
    });
  }
}

function checkSteps(steps: FunnelStepDto[]) {
  return steps.map(({ name, stepName = null, screenName = null }, index) => {
    const path = `steps[${index}].stepName`;
    if (!stepName && !screenName) throw invalidField(path, `${path} is required for a step without a screen`);
    return { name, stepName, screenName };
  });
}
