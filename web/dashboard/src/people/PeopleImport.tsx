import { S, type Schemas, urlOf } from '../api/client';
import { FieldChanges } from '../imports/Edits';
import { FileImportDialog } from '../imports/FileImportDialog';
import { OutcomeBadge, OutcomeCounts } from '../imports/Outcomes';
import { number } from '../ui/format';
import { TextField } from '../ui/forms';
import { Notice } from '../ui/states';
import { Table } from '../ui/Table';
import type { SitePath } from '../uploads/Attachments';

type Report = Schemas['PeopleImportDto'];

export function PeopleImport({ path, onClose }: { path: SitePath; onClose: () => void }) {
  return (
    <FileImportDialog<Report>
      title="Import people"
      submit="Import the people"
      noun="row"
      accept=".csv,.tsv,.txt"
      hint="CSV with a column for email or externalId. name and tags are read too, and other columns become properties. Someone whom you have erased is created again if the file has them."
      urlFor={(query) => urlOf(`${S}/people-imports`, path, query)}
      options={(change) => (
        <TextField
          label="Id column"
          name="idColumn"
          hint="The column with your site's own user ids, if it is not named externalId."
          maxLength={200}
          onChange={({ target }) => change({ idColumn: target.value.trim() })}
        />
      )}
      summary={(report) => (
        <>
          <Notice tone="info">This is what would happen. Nothing has changed yet.</Notice>
          <OutcomeCounts counts={report} />
        </>
      )}
      details={(report) => <Details report={report} />}
      onClose={onClose}
    />
  );
}

function Details({ report: { warnings, omittedWarnings, entries } }: { report: Report }) {
  return (
    <>
      {warnings.length > 0 && (
        <Table
          label="Problems"
          rows={warnings}
          keyOf={(_, index) => index}
          step={10}
          columns={[
            { heading: 'Row', kind: 'number', cell: ({ row }) => number(row) },
            { heading: 'Problem', kind: 'main', cell: ({ message }) => message },
          ]}
        />
      )}
      {omittedWarnings > 0 && <p className="muted">And {number(omittedWarnings)} more.</p>}
      {entries.length > 0 && (
        <Table
          label="People in the file"
          rows={entries}
          keyOf={({ row }) => row}
          step={5}
          columns={[
            { heading: 'Outcome', cell: ({ outcome }) => <OutcomeBadge outcome={outcome} /> },
            {
              heading: 'Person',
              kind: 'main',
              cell: ({ name, email, externalId, tags, ...entry }) => (
                <>
                  <bdi>{name ?? email ?? externalId}</bdi>
                  <small>{[name && (email ?? externalId), ...tags].filter(Boolean).join(', ')}</small>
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
