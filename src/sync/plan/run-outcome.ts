import { ReadFailure } from '../../format/failure.js';
import { reportFailure } from '../../format/reply/report.js';
import { addMs, MINUTE } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import { hasReadableModule, type LastReading, readableModules, toReport } from '../read/last-reading.js';
import type { ReadResult } from '../read/read.service.js';
import { nextAfterFailure, nextAfterSuccess } from '../schedule/next-sync.js';
import type { RunOutcome, SyncState } from './sync-plan.js';

export function successOutcome(
  integration: Row.Integration,
  { content, validators }: ReadResult,
  reading: LastReading,
  now: Date,
): RunOutcome {
  const { siteId, lastSuccessAt, lastFullFetchAt, bodyFingerprint } = integration;
  const intervalMs = integration.intervalMinutes * MINUTE;
  return {
    report: toReport(reading),
    reportId: reading.reportId,
    notModified: !content,
    state: {
      ...stateOf(integration),
      ...validators,
      nextSyncAt: integration.enabled
        ? nextAfterSuccess(siteId, intervalMs, now, lastSuccessAt ?? now)
        : null,
      consecutiveFailures: 0,
      lastSuccessAt: now,
      lastFullFetchAt: content ? now : lastFullFetchAt,
      bodyFingerprint: content ? (content.fingerprint ?? null) : bodyFingerprint,
    },
    freshness: hasReadableModule(reading.modules)
      ? { fetchedAt: now, expiresAt: addMs(now, intervalMs) }
      : undefined,
    blogSeenAt: readableModules(reading.modules).includes('blog') ? now : undefined,
  };
}

export function failureOutcome(integration: Row.Integration, failure: ReadFailure, now: Date): RunOutcome {
  const failures = integration.consecutiveFailures + 1;
  const intervalMs = integration.intervalMinutes * MINUTE;
  return {
    report: reportFailure(failure),
    reportId: null,
    notModified: false,
    state: {
      ...stateOf(integration),
      nextSyncAt: integration.enabled
        ? nextAfterFailure(failures, intervalMs, failure.retryAfterMs, now)
        : null,
      consecutiveFailures: failures,
      lastErrorAt: now,
      lastErrorCode: failure.code,
      lastErrorMessage: failure.message,
    },
  };
}

const stateOf = (integration: Row.Integration): SyncState => ({
  nextSyncAt: integration.nextSyncAt,
  consecutiveFailures: integration.consecutiveFailures,
  lastSuccessAt: integration.lastSuccessAt,
  lastErrorAt: integration.lastErrorAt,
  lastErrorCode: integration.lastErrorCode,
  lastErrorMessage: integration.lastErrorMessage,
  etag: integration.etag,
  lastModified: integration.lastModified,
  lastFullFetchAt: integration.lastFullFetchAt,
  bodyFingerprint: integration.bodyFingerprint,
  roadmapsMissingSince: integration.roadmapsMissingSince,
});
