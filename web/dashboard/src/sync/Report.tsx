import type { Schemas } from '../api/client';
import { Badge, Stats } from '../ui/badges';
import { Notice } from '../ui/states';
import { capitalized, pluralize, number } from '../ui/format';
import { Warnings } from './Warnings';

type ReportData = Schemas['ReportDto'];

const TONES = { succeeded: 'good', partial: 'warn', failed: 'bad' } as const;

export function RunBadge({ status }: Pick<ReportData, 'status'>) {
  return <Badge tone={TONES[status]}>{capitalized(status)}</Badge>;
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
        {status === 'succeeded' ? 'Everything was read' : 'Part of the reply could not be read'}, in{' '}
        {number(durationMs)} ms.
      </Notice>
      <Stats figures={{ Roadmap: found(modules.roadmaps, 'item'), Blog: found(modules.blog, 'article') }} />
      <Warnings warnings={warnings} />
      {omittedWarnings > 0 && <p className="muted">And {number(omittedWarnings)} more.</p>}
    </>
  );
}
