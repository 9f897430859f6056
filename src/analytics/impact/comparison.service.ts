import { Injectable } from '@nestjs/common';
import { DateTime } from 'luxon';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { siteKey } from '../../platform/database/sql.js';
import { decodeCursor, mapPage, type Page, POSITION, toPage } from '../../platform/http/pagination.js';
import { AnalyticsReader } from '../analytics-reader.js';
import { EventStore } from '../events/event-store.js';
import { readPeriod } from '../events/time-input.js';
import { toFunnelDto, toStepReports } from '../funnels/funnel.dto.js';
import { findFunnel } from '../funnels/funnels.service.js';
import { toMetricReportDto } from '../metrics/metric-report.dto.js';
import { loadAnalyticsSettings } from '../settings/load-settings.js';
import type {
  ComparedPeriodDto,
  ComparisonDto,
  ComparisonQuery,
  ShippedItemDto,
  ShippedItemsQuery,
} from './measure.dto.js';
import { findMeasure } from './measures.service.js';
import { listShippedItems, type ShippedItemRow } from './shipped-items.store.js';

function toShippedItemDto({ id, title, source, at }: ShippedItemRow, timeZone: string): ShippedItemDto {
  const zone = source === 'set' || source === 'date' ? 'UTC' : timeZone;
  return { id, title, source, shippedOn: dayOf(DateTime.fromJSDate(at, { zone })) };
}

const dayOf = (time: DateTime) => time.toFormat('yyyy-MM-dd');

/** Sets figures before and after the day on which an item shipped side by side. It makes no claim about cause. */
@Injectable()
export class ComparisonService {
  constructor(
    private readonly clock: Clock,
    private readonly reader: AnalyticsReader,
    private readonly store: EventStore,
  ) {}

  listShipped(site: SiteRef, query: ShippedItemsQuery): Promise<Page<ShippedItemDto>> {
    const { since, before } = readPeriod(query, this.clock.now(), 30 * DAY);
    const afterId = decodeCursor(query.cursor, POSITION.id);
    return this.reader.read(site, async (tx) => {
      const { timeZone } = await loadAnalyticsSettings(tx, site);
      // The query takes a margin, because only here are instants turned into the site's days.
      const period = { since: addMs(since, -2 * DAY), before: addMs(before, 2 * DAY) };
      const rows = await listShippedItems(tx, site, this.clock.now(), {
        afterId,
        period,
        limit: query.limit + 1,
      });
      const { data, nextCursor } = mapPage(
        toPage(rows, query.limit, ({ id }) => id),
        (row) => toShippedItemDto(row, timeZone),
      );
      const firstDay = dayOf(DateTime.fromJSDate(since, { zone: timeZone }));
      const lastDay = dayOf(DateTime.fromJSDate(addMs(before, -1), { zone: timeZone }));
      return {
        data: data.filter(({ shippedOn }) => shippedOn >= firstDay && shippedOn <= lastDay),
        nextCursor,
      };
    });
  }

  compare(site: SiteRef, id: string, { days = 14, mode = 'open' }: ComparisonQuery): Promise<ComparisonDto> {
    return this.reader.read(site, async (tx) => {
      const { itemId, metric, funnelId } = await findMeasure(tx, site, id);
      const [item] = await listShippedItems(tx, site, this.clock.now(), { itemId, limit: 1 });
      if (!item) return { shipped: null, before: null, after: null };
      const { timeZone } = await loadAnalyticsSettings(tx, site);
      const shipped = toShippedItemDto(item, timeZone);
      const steps = funnelId && toFunnelDto(await findFunnel(tx, site, funnelId)).steps;

      const startOf = (offset: number) =>
        DateTime.fromISO(shipped.shippedOn, { zone: timeZone }).plus({ days: offset }).startOf('day');
      const periodFrom = async (offset: number): Promise<ComparedPeriodDto> => {
        const first = startOf(offset);
        const filter = {
          ...siteKey(site),
          dataMode: 'production' as const,
          since: first.toJSDate(),
          before: startOf(offset + days).toJSDate(),
        };
        const elapsed = DateTime.fromJSDate(this.clock.now(), { zone: timeZone }).diff(first, 'days').days;
        const byDay = { unit: 'day' as const, timeZone, limit: days };
        return {
          firstDay: dayOf(first),
          lastDay: dayOf(startOf(offset + days - 1)),
          elapsedDays: Math.round(100 * Math.min(days, Math.max(0, elapsed))) / 100,
          metric: metric
            ? toMetricReportDto(await this.store.aggregateMetric(tx, { ...filter, metric }, byDay), days)
            : null,
          funnel: steps
            ? toStepReports(steps, await this.store.countFunnel(tx, filter, { steps, mode }))
            : null,
        };
      };
      return { shipped, before: await periodFrom(-days), after: await periodFrom(1) };
    });
  }
}
