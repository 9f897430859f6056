import { useMutation, useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, urlOf, type Site } from '../api/client';
import { queryClient } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Confirm } from '../ui/dialogs';
import { Filter, Search } from '../ui/filters';
import { pluralize } from '../ui/format';
import { Checkbox, Options } from '../ui/forms';
import { Page } from '../ui/layout';
import { ErrorMessage, Notice } from '../ui/states';
import { DropZone } from './DropZone';
import { EditsChoice } from './Edits';
import { DEFAULT_ENCODING, ENCODINGS } from './encodings';
import { changesIn, ImportDetails, ImportSummary, type Report } from './ImportReport';
import { Mapping, type Corrections } from './Mapping';
import { PublishChoice } from './PublishChoice';
import { upload } from './upload';

interface Choice extends Corrections {
  files: File[];
  prune: boolean;
  publish: boolean;
  overwrite: boolean;
  encoding: string;
  dateOrder: string;
  split: string;
  sheet: string;
}

const NO_CORRECTIONS = { columns: {}, statusMap: {} };
const FOR_NEW_FILES = { ...NO_CORRECTIONS, split: '', sheet: '', publish: false, overwrite: false };

function toQuery(choice: Choice, dryRun: boolean) {
  const { prune, publish, overwrite, encoding, dateOrder, split, sheet, columns, statusMap } = choice;
  const maps = { columns: JSON.stringify(columns), statusMap: JSON.stringify(statusMap) };
  return {
    dryRun: String(dryRun),
    prune: String(prune),
    publish: String(publish),
    overwrite: String(overwrite),
    encoding,
    dateOrder,
    split,
    sheet,
    ...maps,
  };
}

export function ImportPage({ site }: { site: Site }) {
  const path = useSitePath(site);
  const [choice, setChoice] = useState<Choice>({
    ...FOR_NEW_FILES,
    files: [],
    prune: false,
    dateOrder: '',
    encoding: DEFAULT_ENCODING,
  });
  const [sent, setSent] = useState(0);
  // It stays on the page while a correction is tried, so that the control that was used keeps the focus.
  const [report, setReport] = useState<Report>();
  const run = useMutation({
    mutationFn: ({ dryRun, ...chosen }: Choice & { dryRun: boolean }) =>
      upload<Report>(urlOf(`${S}/roadmap-imports`, path, toQuery(chosen, dryRun)), chosen.files, setSent),
    onMutate: () => setSent(0),
    onSuccess: ({ dryRun }) => void (dryRun || queryClient.invalidateQueries()),
  });
  // These callbacks are called only for the last request, whose report is the one that fits the choices.
  const start = (chosen: Choice, dryRun: boolean) =>
    run.mutate({ ...chosen, dryRun }, { onSuccess: setReport, onError: () => setReport(undefined) });

  /** Every change shows its dry run first. */
  function choose(changes: Partial<Choice>): void {
    const next = { ...choice, ...changes };
    setChoice(next);
    if (changes.files) setReport(undefined);
    if (next.files.length > 0) start(next, true);
  }
  const planning = `/planning?site=${site.slug}`;
  const hasFile = (name: RegExp) => choice.files.some((file) => name.test(file.name));
  const changes = report ? changesIn(report) : 0;
  const next = report?.dryRun ? (
    changes > 0 && (
      <button className="primary" disabled={run.isPending} onClick={() => start(choice, false)}>
        Apply {pluralize(changes, 'change')}
      </button>
    )
  ) : (
    <Link className="button primary" href={planning}>
      Open the board
    </Link>
  );

  return (
    <Page title="Import files" above={<Link href={planning}>{site.name}</Link>}>
      <DropZone count={choice.files.length} onFiles={(files) => choose({ ...FOR_NEW_FILES, files })} />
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
        <select
          aria-label="Encoding"
          value={choice.encoding}
          onChange={({ target }) => choose({ encoding: target.value })}
        >
          <Options choices={ENCODINGS} />
        </select>
        {hasFile(/\.(?:md|markdown|mdx)$/i) && (
          <Filter
            label="Split"
            any="One item for each file"
            choices={{ sections: 'One item for each section', tasks: 'One item for each task' }}
            value={choice.split}
            onChange={(split) => choose({ split })}
          />
        )}
        {hasFile(/\.xlsx$/i) && (
          <Search label="Name of the sheet" value={choice.sheet} onChange={(sheet) => choose({ sheet })} />
        )}
      </div>
      <RememberedMapping site={site} onForgotten={() => choose(NO_CORRECTIONS)} />
      {run.isPending && (!report || !run.variables.dryRun) && (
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
      {report && (
        <div className="stack" aria-busy={run.isPending}>
          <ImportSummary report={report} actions={next}>
            <PublishChoice
              report={report}
              publish={choice.publish}
              onChange={(publish) => choose({ publish })}
            />
            {report.dryRun && (
              <EditsChoice
                report={report}
                noun="item"
                overwrite={choice.overwrite}
                onChange={(overwrite) => choose({ overwrite })}
              />
            )}
          </ImportSummary>
          {report.dryRun && <Mapping report={report} corrections={choice} onChange={choose} />}
          <ImportDetails report={report} />
        </div>
      )}
    </Page>
  );
}

function RememberedMapping({ site, onForgotten }: { site: Site; onForgotten: () => void }) {
  const params = { path: useSitePath(site) };
  const { data } = useQuery({
    queryKey: [params.path, 'import mapping'],
    queryFn: () => call(api.GET(`${S}/roadmap-import-mapping`, { params })),
  });
  const forget = () => call(api.DELETE(`${S}/roadmap-import-mapping`, { params })).then(onForgotten);
  const count = Object.keys(data?.columns ?? {}).length + Object.keys(data?.statusMap ?? {}).length;
  if (count === 0) return null;
  return (
    <Notice tone="info">
      <span>This site remembers {pluralize(count, 'correction')} for its imports.</span>
      <Confirm
        label={`Forget ${count === 1 ? 'it' : 'them'}`}
        question="Forget the corrections?"
        action={forget}
      >
        <p>Later imports guess the columns and statuses again.</p>
      </Confirm>
    </Notice>
  );
}
