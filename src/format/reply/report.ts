import type { FailureCode, ReadFailure } from '../failure.js';
import { capWarnings, type Warning, type WarningList } from '../findings/findings.js';
import type { ModuleName, ModuleReading } from '../module-reading.js';
import type { Reading } from './read-reply.js';

export const RUN_STATUSES = ['succeeded', 'partial', 'failed'] as const;
export type RunStatus = (typeof RUN_STATUSES)[number];

export const MODULE_STATUSES = ['imported', 'partial', 'invalid', 'absent'] as const;

export interface ModuleReport {
  status: (typeof MODULE_STATUSES)[number];
  /** The number of items, or for the blog of articles. */
  imported: number;
  skipped: number;
}

/** What a sync, a connection test and `copper check` all say about a reply. */
export interface Report extends WarningList {
  status: RunStatus;
  error: { code: FailureCode; message: string } | null;
  modules: Record<ModuleName, ModuleReport> | null;
}

export function reportModules(reading: Reading): Record<ModuleName, ModuleReport> {
  const warnings = reading.findings.list();
  const report = (name: ModuleName, module: ModuleReading<unknown>): ModuleReport => {
    if (module.state !== 'read') return { status: module.state, imported: 0, skipped: 0 };
    const isPartial = warnings.some((warning) => warning.module === name && warning.severity === 'error');
    return { status: isPartial ? 'partial' : 'imported', imported: module.imported, skipped: module.skipped };
  };
  return { roadmaps: report('roadmaps', reading.roadmaps), blog: report('blog', reading.blog) };
}

export function reportSuccess(modules: Record<ModuleName, ModuleReport>, warnings: Warning[]): Report {
  const isPartial = warnings.some(({ severity }) => severity === 'error');
  return { status: isPartial ? 'partial' : 'succeeded', error: null, modules, ...capWarnings(warnings) };
}

export function reportFailure({ code, message }: ReadFailure): Report {
  return { status: 'failed', error: { code, message }, modules: null, warnings: [], omittedWarnings: 0 };
}
