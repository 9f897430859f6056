import { isDeepStrictEqual } from 'node:util';
import type { Row, Tx } from '../../platform/database/database.js';
import { isGraceOver, reusableReading, toReport } from '../read/last-reading.js';
import { hasModules, type ReadResult } from '../read/read.service.js';
import type { LockedIntegration } from '../schedule/lease.store.js';
import { planChanges } from './plan-changes.js';
import { replyOutcome } from './run-outcome.js';
import type { ContentChanges, RunOutcome, RunTiming, SyncPlan, SyncState } from './sync-plan.js';
import { newId } from '../../platform/ids.js';

/**
 * Step 3 of a sync: compares what was read with what is stored, and decides what to write. It writes nothing.
 * Gives `null` if the site has only confirmed a reading which can no longer be used. The site is then fetched again.
 */
export async function planSync(
  tx: Tx,
  integration: LockedIntegration,
  read: ReadResult,
  timing: RunTiming,
): Promise<SyncPlan | null> {
  const { content } = read;
  const { now } = timing;
  const last = reusableReading(integration, now);
  let changes: ContentChanges | null = null;
  if (content && content.hash !== last?.contentHash) {
    if (!hasModules(content)) return null;
    const stored = { isGraceOver: isGraceOver(integration, now), hasBlog: integration.hasBlog };
    changes = await planChanges(tx, integration, content, stored);
  }
  const reading =
    changes?.reading ??
    (last && { ...last, envelopeWarnings: content?.envelopeWarnings ?? last.envelopeWarnings });
  if (!reading) return null;

  const lastReport = last && toReport(last);
  const reportId = last && isDeepStrictEqual(toReport(reading), lastReport) ? last.reportId : newId();
  const newReading = { ...reading, reportId };
  const removals = changes && removalsAfter(integration, changes, now);
  const outcome = { ...replyOutcome({ ...integration, ...removals }, read, newReading, timing), newReading };
  // Without a usable last reading, only a site that has never synced is known to have no open warnings.
  const openWarnings = lastReport ? lastReport.warnings : integration.lastReplyAt ? null : [];
  return {
    outcome,
    changes,
    upstream: content?.upstream,
    replacesWarnings: !isDeepStrictEqual(outcome.report.warnings, openWarnings),
  };
}

/**
 * The shortcut for nearly every sync: it found exactly what the last one found, so there is only the run to record and
 * no query is needed to know that. Gives `null` for any other sync.
 */
export function planRepeat(
  integration: Row.Integration,
  read: ReadResult,
  timing: RunTiming,
): RunOutcome | null {
  const { content } = read;
  const last = reusableReading(integration, timing.now);
  if (!last || integration.consecutiveFailures > 0) return null;
  const isSame =
    !content ||
    (content.hash === last.contentHash &&
      !content.upstream &&
      isDeepStrictEqual(content.envelopeWarnings, last.envelopeWarnings));
  return isSame ? replyOutcome(integration, read, last, timing) : null;
}

function removalsAfter(
  integration: Row.Integration,
  { items, holdsItems, reading }: ContentChanges,
  now: Date,
): Pick<SyncState, 'roadmapsMissingSince' | 'unconfirmedRemovals'> {
  const { imported, skipped } = reading.modules.roadmaps;
  const removed = items?.missing.length ?? 0;
  return {
    roadmapsMissingSince: holdsItems ? (integration.roadmapsMissingSince ?? now) : null,
    unconfirmedRemovals: imported > 0 ? 0 : integration.unconfirmedRemovals + (skipped === 0 ? removed : 0),
  };
}
