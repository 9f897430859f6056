import type { Warning, WarningList } from '../../format/findings/findings.js';
import type { ModuleName } from '../../format/module-reading.js';
import type { ModuleReport, Report } from '../../format/reply/report.js';
import { reportReply } from '../../format/reply/report-reply.js';
import { DAY } from '../../platform/clock.js';
import type { Row } from '../../platform/database/database.js';
import { READER_VERSION } from './reader-version.js';
import type { KnownContent } from './reading.tasks.js';

/** The result of reading the last reply. It is reused if the next reply has the same content. */
export interface LastReading {
  readerVersion: string;
  contentHash: string;
  modules: Record<ModuleName, ModuleReport>;
  moduleWarnings: WarningList;
  envelopeWarnings: Warning[];
  /** The row of `sync_reports` that holds what `toReport` gives for this reading. */
  reportId: string;
}

export type NewReading = Omit<LastReading, 'reportId'>;

export const toKnownContent = (last: LastReading, { bodyFingerprint }: Row.Integration): KnownContent => ({
  hash: last.contentHash,
  envelopeWarnings: last.envelopeWarnings,
  fingerprint: bodyFingerprint ?? undefined,
});

/**
 * Returns `null` if the same content could now give another result, because the reading code has changed or the grace
 * period has ended.
 */
export function reusableReading(integration: Row.Integration, now: Date): LastReading | null {
  const reading = integration.lastReading as LastReading | null;
  return reading?.readerVersion === READER_VERSION && !isGraceOver(integration, now) ? reading : null;
}

/** Items whose module has gone missing stay for a day. */
export function isGraceOver(
  { roadmapsMissingSince: since }: Pick<Row.Integration, 'roadmapsMissingSince'>,
  now: Date,
): boolean {
  return since !== null && now.getTime() - since.getTime() >= DAY;
}

export function toReport({
  modules,
  moduleWarnings,
  envelopeWarnings,
}: Omit<NewReading, 'readerVersion' | 'contentHash'>): Report {
  const report = reportReply(modules, [...envelopeWarnings, ...moduleWarnings.warnings]);
  return { ...report, omittedWarnings: report.omittedWarnings + moduleWarnings.omittedWarnings };
}

export function readableModules(modules: LastReading['modules']): string[] {
  return Object.entries(modules).flatMap(([name, { status }]) =>
    status === 'imported' || status === 'partial' ? [name] : [],
  );
}
