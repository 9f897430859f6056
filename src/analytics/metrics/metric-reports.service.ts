import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, DAY } from '../../platform/clock.js';
import { decodeCursor, type Page, type PageQuery, POSITION, toPage } from '../../platform/http/pagination.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { EventStore } from '../events/event-store.js';
import { DIMENSIONS } from '../events/event.js';
import { filterOf, MAX_GROUPS } from '../events/events.service.js';
import { TIME_UNITS } from '../events/time-groups.js';
import { loadAnalyticsSettings } from '../settings/load-settings.js';
import { type MetricReportDto, type MetricReportQuery, toMetricReportDto } from './metric-report.dto.js';
import type { ReportedMetricDto } from './metric.dto.js';

@Injectable()
export class MetricReportsService {
  constructor(
    private readonly clock: Clock,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
  ) {}

  async listReported(site: SiteRef, { cursor, limit }: PageQuery): Promise<Page<ReportedMetricDto>> {
    const afterSlug = decodeCursor(cursor, POSITION.text) ?? '';
    const rows = await this.reader.read(site, (tx) => this.store.listMetrics(tx, site, afterSlug, limit + 1));
    return toPage(rows, limit, ({ slug }) => slug);
  }

  report(
    site: SiteRef,
    metric: string,
    query: MetricReportQuery,
    limit = MAX_GROUPS,
  ): Promise<MetricReportDto> {
    return this.reader.read(site, async (tx) => {
      const { groupBy, timeZone = (await loadAnalyticsSettings(tx, site)).timeZone } = query;
      const unit = TIME_UNITS.find((each) => each === groupBy);
      const dimension = DIMENSIONS.find((each) => each === groupBy);
      const grouping = unit ? { unit, timeZone, limit } : dimension && { dimension, limit };
      const filter = { ...(await filterOf(tx, site, query, this.clock.now(), DAY)), metric };
      return toMetricReportDto(await this.store.aggregateMetric(tx, filter, grouping), limit);
    });
  }
}
