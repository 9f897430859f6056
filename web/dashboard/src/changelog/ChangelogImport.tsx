import { useState } from 'react';
import { S, type Schemas, type Site, urlOf } from '../api/client';
import { FieldChanges } from '../imports/Edits';
import { FileImportDialog } from '../imports/FileImportDialog';
import { byAttention, OutcomeBadge, OutcomeCounts } from '../imports/Outcomes';
import { useSitePath } from '../sites/queries';
import { Warnings } from '../sync/Warnings';
import { pluralize } from '../ui/format';
import { Notice } from '../ui/states';
import { Table } from '../ui/Table';

type Report = Schemas['ChangelogImportDto'];

export function ChangelogImport({ site }: { site: Site }) {
  const [isOpen, setOpen] = useState(false);
  return (
    <>
      <button onClick={() => setOpen(true)}>Import</button>
      {isOpen && <ImportDialog site={site} onClose={() => setOpen(false)} />}
    </>
  );
}

function ImportDialog({ site, onClose }: { site: Site; onClose: () => void }) {
  const path = useSitePath(site);
  return (
    <FileImportDialog<Report>
      title="Import a changelog"
      submit="Import the releases"
      noun="release"
      hint="A CHANGELOG.md with a heading for each version. Each release becomes an entry."
      urlFor={(query) => urlOf(`${S}/changelog-imports`, path, query)}
      summary={(report) => (
        <>
          <Notice tone={report.becomingPublic > 0 ? 'warn' : 'info'}>
            {pluralize(report.becomingPublic, 'release')} would be published. Nothing has changed yet.
          </Notice>
          <OutcomeCounts counts={report} />
        </>
      )}
      details={(report) => <Details report={report} />}
      onClose={onClose}
    />
  );
}

function Details({ report: { warnings, entries } }: { report: Report }) {
  return (
    <>
      <Warnings warnings={warnings} />
      {entries.length > 0 && (
        <Table
          label="Releases"
          rows={entries.toSorted(byAttention)}
          keyOf={(_, index) => index}
          step={5}
          columns={[
            { heading: 'Outcome', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
            {
              heading: 'Release',
              kind: 'main',
              cell: ({ release, excerpt, ...entry }) => (
                <>
                  {release}
                  <small dir="auto">{excerpt}</small>
                  <FieldChanges {...entry} />
                </>
              ),
            },
          ]}
        />
      )}
    </>
  );
}
