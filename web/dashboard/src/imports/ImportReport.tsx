import type { ReactNode } from 'react';
import type { Schemas } from '../api/client';
import { Warnings } from '../sync/Warnings';
import { PrivateBadge, StatusLabel } from '../ui/badges';
import { pluralize } from '../ui/format';
import { Panel } from '../ui/layout';
import { Notice } from '../ui/states';
import { Table } from '../ui/Table';
import { FieldChanges } from './Edits';
import { byAttention, OutcomeBadge, OutcomeCounts } from './Outcomes';

export type Report = Schemas['ImportReportDto'];

const LIST = new Intl.ListFormat('en');

export const changesIn = ({ created, updated, removed }: Report): number => created + updated + removed;

export function ImportSummary({
  report,
  actions,
  children,
}: {
  report: Report;
  actions: ReactNode;
  children: ReactNode;
}) {
  const { dryRun, tools, becomingPublic, portalEnabled } = report;
  const marked = report.private - report.unpublished;
  const isUnreadable = report.skipped > 0 && report.unchanged + changesIn(report) === 0;
  const state = !dryRun
    ? 'The import is done.'
    : changesIn(report) > 0
      ? 'This is a dry run. Nothing has changed yet.'
      : isUnreadable
        ? 'Nothing in these files could be read. The warnings below say why.'
        : 'These files would change nothing.';
  const verb = portalEnabled && !dryRun ? 'became' : 'would become';
  return (
    <Panel title={dryRun ? 'What would happen' : 'Imported'} actions={actions}>
      <Notice tone={!dryRun ? 'good' : isUnreadable ? 'warn' : 'info'}>
        {state} {tools.length > 0 && `Copper recognized files from ${LIST.format(tools)}.`}
      </Notice>
      <Notice tone={dryRun && portalEnabled && becomingPublic > 0 ? 'warn' : 'info'}>
        <span>
          <strong>
            {pluralize(becomingPublic, 'item')} {verb} public{!portalEnabled && ' once the portal is on'}.
          </strong>{' '}
          {marked > 0 && `${pluralize(marked, 'item')} ${marked === 1 ? 'is' : 'are'} marked as private.`}
        </span>
      </Notice>
      {children}
      <OutcomeCounts counts={report} />
    </Panel>
  );
}

export function ImportDetails({ report }: { report: Report }) {
  // The mapping shows the ignored columns, and one export can have hundreds.
  const warnings = report.warnings.filter(({ code }) => code !== 'column_ignored');
  return (
    <Panel title="Items">
      <Warnings warnings={warnings} />
      <Table
        label="Files and rows"
        rows={report.entries.toSorted(byAttention)}
        keyOf={(_, index) => index}
        step={50}
        columns={[
          { heading: 'Outcome', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
          {
            heading: 'Item',
            kind: 'main',
            cell: (entry) => (
              <>
                <bdi>{entry.title}</bdi>
                <PrivateBadge item={entry} />
                <small>{entry.slug}</small>
                <FieldChanges {...entry} />
              </>
            ),
          },
          {
            heading: 'Status',
            isMinor: true,
            cell: ({ status }) => status && <StatusLabel status={status} />,
          },
          { heading: 'File and row', cell: ({ path }) => path },
        ]}
      />
    </Panel>
  );
}
