import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { S, type Schemas, type Site, urlOf } from '../api/client';
import { queryClient } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Warnings } from '../sync/Warnings';
import { Filter } from '../ui/filters';
import { Checkbox } from '../ui/forms';
import { Icon } from '../ui/Icon';
import { Page, Panel } from '../ui/layout';
import { Badge, Stats } from '../ui/badges';
import { ErrorMessage, Notice } from '../ui/states';
import { Table } from '../ui/Table';
import { capitalized, pluralize, number } from '../ui/format';
import { droppedFiles, upload } from './upload';

type ImportReport = Schemas['ImportReportDto'];

interface Choice {
  files: File[];
  prune: boolean;
  dateOrder: string;
}

export function ImportPage({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [choice, setChoice] = useState<Choice>({ files: [], prune: false, dateOrder: '' });
  const [sent, setSent] = useState(0);
  const run = useMutation({
    mutationFn: ({ files, prune, dateOrder, dryRun }: Choice & { dryRun: boolean }) =>
      upload(
        urlOf(`${S}/roadmap-imports`, path, { dryRun: String(dryRun), prune: String(prune), dateOrder }),
        files,
        setSent,
      ),
    onMutate: () => setSent(0),
    onSuccess: ({ dryRun }) => void (dryRun || queryClient.invalidateQueries()),
  });

  /** Every change shows its dry run first. */
  function choose(changes: Partial<Choice>): void {
    const next = { ...choice, ...changes };
    setChoice(next);
    if (next.files.length > 0) run.mutate({ ...next, dryRun: true });
  }
  const planning = `/planning?site=${site.slug}`;

  return (
    <Page title="Import files" above={<Link href={planning}>{site.name}</Link>}>
      <DropZone count={choice.files.length} onFiles={(files) => choose({ files })} />
      <div className="row">
        <Checkbox
          label="Remove manual items that the files do not name"
          checked={choice.prune}
          onChange={({ target }) => choose({ prune: target.checked })}
        />
        <Filter
          label="Order of dates"
          any="Work out the order of dates"
          choices={{ 'day-first': '03/04 is 3 April', 'month-first': '03/04 is March 4' }}
          value={choice.dateOrder}
          onChange={(dateOrder) => choose({ dateOrder })}
        />
      </div>
      {run.isPending && (
        <label className="upload" role="status">
          {sent < 1
            ? `Uploading, ${Math.round(100 * sent)}%`
            : run.variables.dryRun
              ? 'Reading the files…'
              : 'Importing…'}
          <progress value={sent < 1 ? sent : undefined} />
        </label>
      )}
      <ErrorMessage error={run.error} />
      {run.data && (
        <Outcome
          report={run.data}
          planning={planning}
          onImport={() => run.mutate({ ...choice, dryRun: false })}
        />
      )}
    </Page>
  );
}

function DropZone({ count, onFiles }: { count: number; onFiles: (files: File[]) => void }) {
  const [isOver, setOver] = useState(false);
  return (
    <label
      className={isOver ? 'dropzone over' : 'dropzone'}
      onDragOver={(event) => (event.preventDefault(), setOver(true))}
      onDragLeave={() => setOver(false)}
      onDrop={(event) => {
        event.preventDefault();
        setOver(false);
        void droppedFiles(event.dataTransfer).then(onFiles);
      }}
    >
      <Icon name="upload" />
      <strong>
        {count > 0
          ? `${pluralize(count, 'file')} chosen. Drop others to replace them`
          : 'Drop files or a folder here, or choose files'}
      </strong>
      <span className="muted">
        Markdown with frontmatter, CSV, TSV, a Copper reply, or a zip of them. Up to 10 MiB, or more if Copper
        exported them.
      </span>
      <input
        className="unseen"
        type="file"
        multiple
        onChange={({ target }) => {
          onFiles([...(target.files ?? [])]);
          // Without this, choosing the same file again after fixing it would not fire a change event.
          target.value = '';
        }}
      />
    </label>
  );
}

const TONES = {
  created: 'good',
  updated: 'info',
  unchanged: 'plain',
  skipped: 'bad',
  removed: 'warn',
} as const;
const ORDER = ['skipped', 'removed', 'updated', 'created', 'unchanged'];

function Outcome({
  report,
  planning,
  onImport,
}: {
  report: ImportReport;
  planning: string;
  onImport: () => void;
}) {
  const changes = report.created + report.updated + report.removed;
  const next = report.dryRun ? (
    changes > 0 && (
      <button className="primary" onClick={onImport}>
        Apply {pluralize(changes, 'change')}
      </button>
    )
  ) : (
    <Link className="button primary" href={planning}>
      Open the board
    </Link>
  );
  return (
    <Panel title={report.dryRun ? 'What would happen' : 'Imported'} actions={next}>
      <Notice tone={report.dryRun ? 'info' : 'good'}>
        {!report.dryRun
          ? 'The import is done.'
          : changes > 0
            ? 'This is a dry run. Nothing has changed yet.'
            : 'These files would change nothing.'}
      </Notice>
      <Stats
        figures={Object.fromEntries(
          (Object.keys(TONES) as Array<keyof typeof TONES>).map((outcome) => [
            capitalized(outcome),
            number(report[outcome]),
          ]),
        )}
      />
      <Warnings warnings={report.warnings} />
      <Table
        label="Files and rows"
        rows={report.entries.toSorted((a, b) => ORDER.indexOf(a.outcome) - ORDER.indexOf(b.outcome))}
        keyOf={(_, index) => index}
        step={50}
        columns={[
          {
            heading: 'Outcome',
            cell: ({ outcome }) => <Badge tone={TONES[outcome]}>{capitalized(outcome)}</Badge>,
          },
          { heading: 'File and row', cell: ({ path }) => path },
          { heading: 'Slug', kind: 'main', cell: ({ slug }) => slug },
        ]}
      />
    </Panel>
  );
}
