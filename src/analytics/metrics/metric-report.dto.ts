import { Input } from '../../platform/http/input.js';
import { Output } from '../../platform/http/output.js';
import { type MetricAggregate, type MetricCounts, totalOf } from '../events/event-store.js';
import { NamedCountDto, PeriodQuery, TimeZoneInput } from '../events/event.dto.js';
import { type Dimension, DIMENSIONS } from '../events/event.js';
import { TIME_UNITS, type TimeUnit } from '../events/time-groups.js';

export class MetricReportQuery extends PeriodQuery {
  @Input.oneOf([...TIME_UNITS, ...DIMENSIONS], { query: 'one' }) groupBy?: TimeUnit | Dimension;
  @TimeZoneInput() timeZone?: string;
}

class MetricCountsDto {
  @Output.integer() totalCount!: number;
  @Output.integer() completeCount!: number;
  @Output.integer() failCount!: number;
  @Output.number({
    nullable: true,
    description: 'The percentage that completed, of those that completed or failed.',
  })
  successRate!: number | null;
  @Output.number({ nullable: true }) durationAvgMs!: number | null;
}

export class MetricGroupDto extends MetricCountsDto {
  @Output.text({
    nullable: true,
    description: "The field's value, or the instant at which the hour, day or week starts.",
  })
  value!: string | null;
}

export class MetricReportDto extends MetricCountsDto {
  @Output.integer() startCount!: number;
  @Output.integer() cancelCount!: number;
  @Output.integer() recordCount!: number;
  @Output.integer({ description: 'How many of the events have a duration.' }) durationCount!: number;
  @Output.number({ nullable: true }) durationP50Ms!: number | null;
  @Output.number({ nullable: true }) durationP95Ms!: number | null;
  @Output.number({ nullable: true }) durationP99Ms!: number | null;
  @Output.integer() uniqueUsers!: number;

  @Output.boolean({
    description:
      'Above 100,000 events, the percentiles and the users may be estimates within 1%. Counts are exact.',
  })
  approximate!: boolean;

  @Output.list(NamedCountDto, { description: 'The 20 most frequent errors of failed operations.' })
  errors!: NamedCountDto[];
  @Output.list(MetricGroupDto, {
    description: 'At most 400: times in order, and other values by their count.',
  })
  groups!: MetricGroupDto[];
  @Output.boolean() groupsTruncated!: boolean;
}

const toHundredths = (value: number | undefined) =>
  value === undefined || Number.isNaN(value) ? null : Math.round(value * 100) / 100;

function toCountsDto(counts: MetricCounts): MetricCountsDto {
  const { completeCount, failCount, durationSum, durationCount } = counts;
  return {
    totalCount: totalOf(counts),
    completeCount,
    failCount,
    successRate: toHundredths((100 * completeCount) / (completeCount + failCount)),
    durationAvgMs: toHundredths(durationSum / durationCount),
  };
}

export function toMetricReportDto(aggregate: MetricAggregate, maxGroups: number): MetricReportDto {
  const { startCount, cancelCount, recordCount, durationCount, percentiles, errors, groups } = aggregate;
  return {
    ...toCountsDto(aggregate),
    startCount,
    cancelCount,
    recordCount,
    durationCount,
    durationP50Ms: toHundredths(percentiles?.[0]),
    durationP95Ms: toHundredths(percentiles?.[1]),
    durationP99Ms: toHundredths(percentiles?.[2]),
    uniqueUsers: aggregate.users,
    approximate: aggregate.isApproximate,
    errors,
    groups: groups.slice(0, maxGroups).map((group) => ({
      value: group.value instanceof Date ? group.value.toISOString() : group.value,
      ...toCountsDto(group),
    })),
    groupsTruncated: groups.length > maxGroups,
  };
}
