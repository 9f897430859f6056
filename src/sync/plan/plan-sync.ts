import { isDeepStrictEqual } from 'node:util';
import type { Row, Tx } from '../../platform/database/database.js';
import { isGraceOver, reusableReading, toReport } from '../read/last-reading.js';
import { hasModules, type ReadResult } from '../read/read.service.js';
import type { LockedIntegration } from '../schedule/lease.store.js';
import { planChanges } from './plan-changes.js';
import { successOutcome } from './run-outcome.js';
import type { ContentChanges, RunOutcome, SyncPlan } from './sync-plan.js';
import { newId } from '../../platform/ids.js';

/**
 * Step 3 of a sync: compares what was read with what is stored, and decides what to write. It writes nothing.
 * Gives `null` if the site has only confirmed a reading which can no longer be used. The site is then fetched again.
 */
export async function planSync(
  tx: Tx,
  integration: LockedIntegration,
  read: ReadResult,
  now: Date,
): Promise<SyncPlan | null> {
  const { content } = read;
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
  const outcome = { ...successOutcome(integration, read, newReading, now), newReading };
  if (changes)
    outcome.state.roadmapsMissingSince = changes.holdsItems
      ? (integration.roadmapsMissingSince ?? now)
      : null;
  // Without a usable last reading, only a site that has never synced is known to have no open warnings.
  const openWarnings = lastReport ? lastReport.warnings : integration.lastSuccessAt ? null : [];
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
export function planRepeat(integration: Row.Integration, read: ReadResult, now: Date): RunOutcome | null {
  const { content } = read;
  const last = reusableReading(integration, now);
  if (!last || integration.consecutiveFailures > 0) return null;
  const isSame =
    !content ||
    (content.hash === last.contentHash &&
      !content.upstream &&
      isDeepStrictEqual(content.envelopeWarnings, last.envelopeWarnings));
  return isSame ? successOutcome(integration, read, last, now) : null;
}
