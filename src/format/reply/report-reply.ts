import type { Warning } from '../findings/findings.js';
import { MODULE_NAMES, type ModuleName } from '../module-reading.js';
import { type ModuleReport, type Report, reportSuccess } from './report.js';

type Modules = Record<ModuleName, ModuleReport>;

/** Whether the module's data is now what the site sent. A blog's totals are, even if no article could be read. */
export function isImported(name: ModuleName, { status, imported }: ModuleReport): boolean {
  return status === 'imported' || (status === 'partial' && (name === 'blog' || imported > 0));
}

/** Whether some module was imported. A site that sends no module, and has no data from one, is up to date too. */
export function isSuccessful({ modules, warnings }: Pick<Report, 'modules' | 'warnings'>): boolean {
  if (!modules) return false;
  return (
    MODULE_NAMES.some((name) => isImported(name, modules[name])) ||
    (Object.values(modules).every(({ status }) => status === 'absent') &&
      !warnings.some(({ code }) => code === 'module_missing' || code === 'blog_missing'))
  );
}

/** Whether the reply has modules, and all of them are invalid. */
export function isUnreadable(modules: Modules): boolean {
  const sent = Object.values(modules).filter(({ status }) => status !== 'absent');
  return sent.length > 0 && sent.every(({ status }) => status === 'invalid');
}

/** The report on a reply whose envelope could be opened. */
export function reportReply(modules: Modules, warnings: Warning[]): Report {
  const report = reportSuccess(modules, warnings);
  if (isSuccessful(report)) return report;
  if (!isUnreadable(modules)) return { ...report, status: 'partial' };
  const causes = report.warnings.filter(({ code }) => code === 'module_invalid' || code === 'too_many_items');
  const message = [
    'No module could be read.',
    ...causes.map((cause) => `${cause.path}: ${cause.message}`),
  ].join(' ');
  return { ...report, status: 'failed', error: { code: 'invalid_envelope', message } };
}
