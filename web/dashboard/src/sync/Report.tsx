import type { Schemas } from '../api/client';
import { Badge, Stats } from '../ui/badges';
import { Notice } from '../ui/states';
import { capitalized, pluralize, number } from '../ui/format';
import { Warnings } from './Warnings';

type ReportData = Schemas['ReportDto'];

const TONES = { succeeded: 'good', partial: 'warn', failed: 'bad' } as const;
const VERDICTS = {
  succeeded: 'Everything was read',
  partial: 'Not everything could be imported',
  failed: 'No module could be read',
};

export function RunBadge({ status }: Pick<ReportData, 'status'>) {
  return <Badge tone={TONES[status]}>{capitalized(status)}</Badge>;
}

/** What a run did, in a few words. */
export function summarize({ status, changed, modules, warnings }: ReportData): string {
  if (status === 'failed' || !modules) return 'Failed';
  const { roadmaps, blog } = modules;
  const isBlogRead = blog.status === 'imported' || blog.status === 'partial';
  if (status === 'partial' && !isBlogRead && roadmaps.status !== 'imported' && roadmaps.imported === 0)
    return 'Nothing was imported';
  const isWhole = status === 'succeeded' && !warnings.some(({ code }) => code === 'module_missing');
  return `${isWhole ? 'Synced' : 'Partly synced'}, ${changed ? 'with changes' : 'no change'}`;
}

function found({ status, imported, skipped }: Schemas['ModuleReportDto'], noun: string): string {
  if (status === 'absent' || status === 'invalid') return status === 'absent' ? 'Not sent' : 'Unreadable';
  if (noun === 'article' && imported + skipped === 0) return 'Totals only';
  return pluralize(imported, noun) + (skipped > 0 ? `, ${number(skipped)} skipped` : '');
}

/** What a sync or a test found. */
export function Report({
  report: { status, error, modules, warnings, omittedWarnings, durationMs },
}: {
  report: ReportData;
}) {
  if (!modules) return <Notice tone="bad">{error?.message}</Notice>;
  return (
    <>
      <Notice tone={TONES[status]}>
        {VERDICTS[status]}, in {number(durationMs)} ms.
      </Notice>
      <Stats figures={{ Roadmap: found(modules.roadmaps, 'item'), Blog: found(modules.blog, 'article') }} />
      <Warnings warnings={warnings} />
      {omittedWarnings > 0 && <p className="muted">And {number(omittedWarnings)} more.</p>}
    </>
  );
}
