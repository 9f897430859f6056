// OwlMetry's names for what Copper's own routes take.
import { OmitType, PartialType } from '@nestjs/swagger';
import { columnOf } from '../../platform/database/sql.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { Input } from '../../platform/http/input.js';
import { PageQuery } from '../../platform/http/pagination.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { DataModeInput, type EventsQuery, type PeriodQuery } from '../events/event.dto.js';
import {
  type DataMode,
  type Dimension,
  DIMENSIONS,
  type Level,
  LEVELS,
  MAX_USER_ID_LENGTH,
  type Phase,
  PHASES,
} from '../events/event.js';
import { TIME_UNITS, type TimeUnit } from '../events/time-groups.js';
import { TimeInput } from '../events/time-input.js';
import { MAX_LABEL_LENGTH } from '../ingest/read-values.js';
import type { MetricReportQuery } from '../metrics/metric-report.dto.js';
import { CreateMetricDto, KeptJsonInput } from '../metrics/metric.dto.js';

const Text = (max: number) => Input.text({ max, exact: true, query: 'one' });

const GROUPINGS = new Map<string, TimeUnit | Dimension>([
  ...TIME_UNITS.map((unit) => [`time:${unit}`, unit] as const),
  ...DIMENSIONS.map((dimension) => [columnOf(dimension), dimension] as const),
]);

const MAX_LIMIT = 200;

/** A client that asks for more than a page holds gets a full page, and not an error. */
const LIMIT: FieldType = {
  schema: { type: 'integer' },
  normalize: (text) => Math.min(Number(text), MAX_LIMIT),
  findError: (value) => !(Number.isInteger(value) && Number(value) > 0) && 'must be a whole number from 1',
};

@IgnoresUnknownFields()
class OwlPageQuery extends OmitType(PageQuery, ['limit']) {
  @Input.custom(LIMIT, { query: 'one' }) limit: number = 50;
}

/** OwlMetry does not page its list of metrics, so its clients get as many as a page can hold. */
export class OwlMetricsQuery extends OwlPageQuery {
  override limit = MAX_LIMIT;
}

export class OwlListQuery extends OwlPageQuery {
  @DataModeInput() data_mode?: DataMode;
  @Text(MAX_USER_ID_LENGTH) search?: string;
  @Text(200) event_client_id?: string;
}

export class OwlFilterQuery extends OwlPageQuery {
  @TimeInput('The first instant.') since?: string;
  @TimeInput('The last instant.') until?: string;
  @DataModeInput() data_mode?: DataMode;
  @Input.id({ query: 'one' }) app_id?: string;
  @Text(MAX_LABEL_LENGTH) app_version?: string;
  @Text(MAX_LABEL_LENGTH) device_model?: string;
  @Text(MAX_LABEL_LENGTH) os_version?: string;
  @Text(MAX_LABEL_LENGTH) environment?: string;
  @Text(MAX_USER_ID_LENGTH) user_id?: string;
}

export class OwlEventsQuery extends OwlFilterQuery {
  @Input.oneOf(LEVELS, { query: 'list' }) level?: Level[];
  @Text(MAX_LABEL_LENGTH) session_id?: string;
  @Text(500) screen_name?: string;
  @Input.oneOf(PHASES, { query: 'one' }) phase?: Phase;
  @Text(200) tracking_id?: string;
}

export class OwlAggregationQuery extends OwlFilterQuery {
  @Input.oneOf([...GROUPINGS.keys()], { query: 'one' }) group_by?: string;
  @Input.timeZone({ query: 'one' }) timezone?: string;
}

@IgnoresUnknownFields()
export class OwlCreateMetricDto extends OmitType(CreateMetricDto, ['schemaDefinition', 'aggregationRules']) {
  @KeptJsonInput() schema_definition?: object | null;
  @KeptJsonInput() aggregation_rules?: object | null;
}

@IgnoresUnknownFields()
export class OwlUpdateMetricDto extends PartialType(OmitType(OwlCreateMetricDto, ['slug']), {
  skipNullProperties: false,
}) {}

export const toPeriodQuery = (query: OwlFilterQuery): PeriodQuery => ({
  since: query.since,
  until: query.until,
  dataMode: query.data_mode,
  appId: query.app_id,
  appVersion: query.app_version,
  deviceModel: query.device_model,
  osVersion: query.os_version,
  environment: query.environment,
  userId: query.user_id,
});

export const toEventsQuery = (query: OwlEventsQuery): EventsQuery => ({
  ...toPeriodQuery(query),
  cursor: query.cursor,
  limit: query.limit,
  level: query.level,
  sessionId: query.session_id,
  screenName: query.screen_name,
  phase: query.phase,
  trackingId: query.tracking_id,
});

export const toReportQuery = (query: OwlAggregationQuery): MetricReportQuery => ({
  ...toPeriodQuery(query),
  groupBy: GROUPINGS.get(query.group_by ?? ''),
  timeZone: query.timezone ?? 'UTC',
});

export function toMetricInput<Body extends OwlUpdateMetricDto>({
  schema_definition,
  aggregation_rules,
  ...fields
}: Body) {
  return { ...fields, schemaDefinition: schema_definition, aggregationRules: aggregation_rules };
}
