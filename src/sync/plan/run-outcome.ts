import type { ReadFailure } from '../../format/failure.js';
import { MODULE_NAMES } from '../../format/module-reading.js';
import { reportFailure } from '../../format/reply/report.js';
import { isImported, isSuccessful } from '../../format/reply/report-reply.js';
import { type ModuleTimes, moduleTimesOf } from '../../integrations/module-times.js';
import { addMs, MINUTE } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import { type LastReading, toReport } from '../read/last-reading.js';
import type { ReadResult } from '../read/read.service.js';
import { nextAfterFailure, nextAfterManualFailure, nextAfterSuccess } from '../schedule/next-sync.js';
import type { RunOutcome, RunTiming, SyncState } from './sync-plan.js';

const NOTHING_IMPORTED = {
  lastErrorCode: 'invalid_envelope',
  lastErrorMessage: 'The site answers, but nothing could be imported. Its open warnings say why.',
} satisfies Partial<SyncState>;

/** For a reply that could be opened. The run still fails if all of its modules are invalid. */
export function replyOutcome(
  integration: Row.Integration,
  { content, validators }: ReadResult,
  reading: LastReading,
  timing: RunTiming,
): RunOutcome {
  const { siteId, lastReplyAt, lastFullFetchAt, bodyFingerprint } = integration;
  const { now } = timing;
  const intervalMs = integration.intervalMinutes * MINUTE;
  const report = toReport(reading);
  const state: SyncState = {
    ...stateOf(integration),
    ...validators,
    lastReplyAt: now,
    lastFullFetchAt: content ? now : lastFullFetchAt,
    bodyFingerprint: content ? (content.fingerprint ?? null) : bodyFingerprint,
  };
  const outcome: RunOutcome = { report, reportId: reading.reportId, notModified: !content, state };
  if (report.error) {
    Object.assign(state, stateAfterFailure(integration, { ...report.error, retryAfterMs: null }, timing));
    return outcome;
  }

  state.nextSyncAt = integration.enabled
    ? nextAfterSuccess(siteId, intervalMs, now, lastReplyAt ?? now)
    : null;
  state.scheduledFailures = 0;
  if (isSuccessful(report)) {
    state.consecutiveFailures = 0;
    state.lastSuccessAt = now;
  } else if (state.consecutiveFailures > 0) {
    // The outage goes on, but its cause is no longer that of the last failed run.
    Object.assign(state, NOTHING_IMPORTED, { lastErrorAt: now });
  }
  state.modulesSyncedAt = moduleTimesAfter(integration, reading.modules, now);
  outcome.freshness = { fetchedAt: now, expiresAt: addMs(now, intervalMs) };
  if (isImported('blog', reading.modules.blog)) outcome.blogSeenAt = now;
  return outcome;
}

export function failureOutcome(
  integration: Row.Integration,
  failure: ReadFailure,
  timing: RunTiming,
): RunOutcome {
  return {
    report: reportFailure(failure),
    reportId: null,
    notModified: false,
    state: { ...stateOf(integration), ...stateAfterFailure(integration, failure, timing) },
  };
}

function stateAfterFailure(
  integration: Row.Integration,
  { code, message, retryAfterMs }: Pick<ReadFailure, 'code' | 'message' | 'retryAfterMs'>,
  { trigger, now }: RunTiming,
): Partial<SyncState> {
  const { nextSyncAt, intervalMinutes } = integration;
  const isScheduled = trigger === 'schedule';
  const scheduledFailures = integration.scheduledFailures + Number(isScheduled);
  return {
    nextSyncAt:
      nextSyncAt &&
      (isScheduled
        ? nextAfterFailure(scheduledFailures, intervalMinutes * MINUTE, retryAfterMs, now)
        : nextAfterManualFailure(nextSyncAt, retryAfterMs, now)),
    consecutiveFailures: integration.consecutiveFailures + 1,
    scheduledFailures,
    lastErrorAt: now,
    lastErrorCode: code,
    lastErrorMessage: message,
  };
}

function moduleTimesAfter(
  integration: Row.Integration,
  modules: LastReading['modules'],
  now: Date,
): ModuleTimes {
  const times = { ...moduleTimesOf(integration) };
  const time = now.toISOString();
  for (const name of MODULE_NAMES) if (isImported(name, modules[name])) times[name] = time;
  // Unless its items are held, a missing roadmap leaves nothing that could be out of date.
  if (modules.roadmaps.status === 'absent' && !integration.roadmapsMissingSince) delete times.roadmaps;
  return times;
}

const stateOf = (integration: Row.Integration): SyncState => ({
  nextSyncAt: integration.nextSyncAt,
  consecutiveFailures: integration.consecutiveFailures,
  scheduledFailures: integration.scheduledFailures,
  lastReplyAt: integration.lastReplyAt,
  modulesSyncedAt: integration.modulesSyncedAt,
  lastSuccessAt: integration.lastSuccessAt,
  lastErrorAt: integration.lastErrorAt,
  lastErrorCode: integration.lastErrorCode,
  lastErrorMessage: integration.lastErrorMessage,
  etag: integration.etag,
  lastModified: integration.lastModified,
  lastFullFetchAt: integration.lastFullFetchAt,
  bodyFingerprint: integration.bodyFingerprint,
  roadmapsMissingSince: integration.roadmapsMissingSince,
  unconfirmedRemovals: integration.unconfirmedRemovals,
});
