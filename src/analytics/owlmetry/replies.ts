// OwlMetry's shapes for what Copper's own routes give.
import { DateTime } from 'luxon';
import { columnOf } from '../../platform/database/sql.js';
import type { Page } from '../../platform/http/pagination.js';
import type { EventAttachmentDto } from '../attachments/attachment.dto.js';
import type { StoredEvent } from '../events/event.js';
import { readSessionId } from '../ingest/read-values.js';
import type { MetricGroupDto, MetricReportDto } from '../metrics/metric-report.dto.js';
import type { MetricDto } from '../metrics/metric.dto.js';
import type { AppUserDto } from '../users/app-user.dto.js';
import type { OwlAggregationQuery } from './owlmetry.dto.js';

/** Only the object's own fields are renamed. The keys of attributes and properties are the app's. */
const inSnakeCase = (fields: object): object =>
  Object.fromEntries(Object.entries(fields).map(([name, value]) => [columnOf(name), value]));

export function toOwlPage<Entry>(
  name: string,
  { data, nextCursor }: Page<Entry>,
  present: (entry: Entry) => object,
): object {
  return { [name]: data.map(present), cursor: nextCursor, has_more: nextCursor !== null };
}

export function toOwlEvent(event: StoredEvent): object {
  const { keyId, attributes, occurredAt, metric, phase, durationMs, step, ...fields } = event;
  return inSnakeCase({ ...fields, apiKeyId: keyId, customAttributes: attributes, timestamp: occurredAt });
}

export function toOwlMetricEvent(event: StoredEvent): object {
  const { id, appId, sessionId, userId, phase, durationMs, attributes, environment, osVersion, appVersion } =
    event;
  const { deviceModel, buildNumber, isDev, clientEventId, receivedAt } = event;
  const trackingId = attributes?.tracking_id;
  return inSnakeCase({
    id,
    appId,
    sessionId,
    userId,
    apiKeyId: event.keyId,
    metricSlug: event.metric,
    phase,
    trackingId: readSessionId(trackingId),
    durationMs,
    error: attributes?.error ?? null,
    attributes,
    environment,
    osVersion,
    appVersion,
    deviceModel,
    buildNumber,
    isDev,
    clientEventId,
    timestamp: event.occurredAt,
    receivedAt,
  });
}

export function toOwlMetric({ siteId, version, ...fields }: MetricDto): object {
  return inSnakeCase({ ...fields, projectId: siteId });
}

export function toOwlUser({ anonymous, personId, ...fields }: AppUserDto): object {
  return inSnakeCase({ ...fields, isAnonymous: anonymous });
}

export function toOwlAttachment({ clientEventId, name, size, ...fields }: EventAttachmentDto): object {
  return inSnakeCase({ ...fields, eventClientId: clientEventId, originalFilename: name, sizeBytes: size });
}

export function toOwlAggregation(
  report: MetricReportDto,
  { group_by: key, timezone: zone = 'UTC' }: OwlAggregationQuery,
): object {
  const { errors, groups, groupsTruncated, ...figures } = report;
  // As Postgres writes a time, such as 2026-12-21 00:00:00+00.
  const timeOf = (instant: string) =>
    DateTime.fromISO(instant, { zone }).toFormat('yyyy-MM-dd HH:mm:ssZZ').replace(/:00$/, '');
  const toGroup = ({ value, ...counts }: MetricGroupDto) => ({
    key,
    value: value && key?.startsWith('time:') ? timeOf(value) : value,
    ...inSnakeCase(counts),
  });
  return {
    ...inSnakeCase(figures),
    error_breakdown: errors.map(({ name, count }) => ({ error: name, count })),
    ...(key && { groups: groups.map(toGroup), groups_truncated: groupsTruncated }),
  };
}
