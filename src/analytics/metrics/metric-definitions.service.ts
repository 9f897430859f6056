import { Injectable } from '@nestjs/common';
import type { SiteRef, SiteScope } from '../../platform/access/scope.js';
import { Database, Prisma, type Row, type Tx } from '../../platform/database/database.js';
import { asJson, rowKey, siteKey } from '../../platform/database/sql.js';
import { changedFields } from '../../platform/events/audit-event.js';
import { mapPage, type Page, pageBy, type PageQuery, POSITION } from '../../platform/http/pagination.js';
import { conflict, orNotFound } from '../../platform/http/problem.js';
import type { VersionCheck } from '../../platform/http/versioning.js';
import { checkSiteLimit } from '../../platform/limits/quota.service.js';
import { AuditedTransaction, nextVersion } from '../../sites/audited-transaction.js';
import { type CreateMetricDto, type MetricDto, toMetricDto, type UpdateMetricDto } from './metric.dto.js';

const MAX_METRICS = 1_000;

const findMetric = async (db: Tx, site: SiteRef, slug: string): Promise<Row.Metric> =>
  orNotFound(await db.metric.findFirst({ where: { ...siteKey(site), slug } }), 'metric');

/** A definition only names and explains a metric. Its events are stored and counted without one. */
@Injectable()
export class MetricDefinitionsService {
  constructor(
    private readonly db: Database,
    private readonly audited: AuditedTransaction,
  ) {}

  async list(scope: SiteScope, query: PageQuery): Promise<Page<MetricDto>> {
    const rows = await pageBy(['slug', 'asc', POSITION.text], query, (page) =>
      this.db.metric.findMany({ ...page, where: { ...page.where, ...siteKey(scope) } }),
    );
    return mapPage(rows, toMetricDto);
  }

  async get(scope: SiteScope, slug: string): Promise<MetricDto> {
    return toMetricDto(await findMetric(this.db, scope, slug));
  }

  /** It is not limited to a team, so the caller must check its access to the result's site. */
  async findById(id: string): Promise<Row.Metric> {
    return orNotFound(await this.db.metric.findUnique({ where: { id } }), 'metric');
  }

  create(scope: SiteScope, input: CreateMetricDto): Promise<MetricDto> {
    const { slug, name } = input;
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const site = siteKey(scope);
      if (await tx.metric.count({ where: { ...site, slug } }))
        throw conflict('slug_taken', `A metric with the slug "${slug}" already exists.`);
      checkSiteLimit(await tx.metric.count({ where: site }), MAX_METRICS, 'metric definitions');
      const row = await tx.metric.create({
        data: { ...site, ...toColumns(input), slug, name, createdAt: now, updatedAt: now },
      });
      await audit('metric.created', row.id, { name, slug });
      return toMetricDto(row);
    });
  }

  update(scope: SiteScope, slug: string, input: UpdateMetricDto, check: VersionCheck): Promise<MetricDto> {
    return this.audited.run(scope, async ({ tx, now, audit }) => {
      const before = await findMetric(tx, scope, slug);
      check(before.version);
      await audit('metric.updated', before.id, {
        slug,
        fields: Object.keys(changedFields(toMetricDto(before), input)),
      });
      return toMetricDto(
        await tx.metric.update({ where: rowKey(before), data: { ...toColumns(input), ...nextVersion(now) } }),
      );
    });
  }

  delete(scope: SiteScope, slug: string, check: VersionCheck): Promise<void> {
    return this.audited.run(scope, async ({ tx, audit }) => {
      const row = await findMetric(tx, scope, slug);
      check(row.version);
      await tx.metric.delete({ where: rowKey(row) });
      await audit('metric.deleted', row.id, { name: row.name, slug });
    });
  }
}

function toColumns({
  name,
  description,
  documentation,
  schemaDefinition,
  aggregationRules,
  status,
}: UpdateMetricDto) {
  const toJson = (value: object | null | undefined) =>
    value === null ? Prisma.DbNull : value && asJson(value);
  return {
    name,
    description,
    documentation,
    schemaDefinition: toJson(schemaDefinition),
    aggregationRules: toJson(aggregationRules),
    archived: status && status === 'archived',
  };
}
