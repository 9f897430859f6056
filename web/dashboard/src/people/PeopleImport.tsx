import { useMutation } from '@tanstack/react-query';
import { S, type Schemas, urlOf } from '../api/client';
import { useAction } from '../api/queries';
import { OutcomeCounts } from '../imports/Outcomes';
import { upload } from '../imports/upload';
import { Dialog } from '../ui/dialogs';
import { number } from '../ui/format';
import { Form, TextField, type Values } from '../ui/forms';
import { ErrorMessage, Notice } from '../ui/states';
import { Table } from '../ui/Table';
import type { SitePath } from '../uploads/Attachments';

type Report = Schemas['PeopleImportDto'];

export function PeopleImport({ path, onClose }: { path: SitePath; onClose: () => void }) {
  const send = (files: File[], dryRun: boolean) =>
    upload<Report>(urlOf(`${S}/people-imports`, path, { dryRun: String(dryRun) }), files);
  const preview = useMutation({ mutationFn: (files: File[]) => send(files, true) });
  const apply = useAction(({ files }: Values) => send(files('files'), false), onClose);
  const report = preview.data;
  return (
    <Dialog title="Import people" onClose={onClose}>
      <Form action={apply} submit="Import the people">
        <TextField
          label="File"
          name="files"
          type="file"
          accept=".csv,.tsv,.txt"
          hint="CSV with a column for email or externalId. name and tags are read too, and other columns become properties."
          onChange={({ target }) => preview.mutate([...(target.files ?? [])])}
          required
        />
        <ErrorMessage error={preview.error} />
        {preview.isPending && <div className="loading" role="status" aria-label="Loading" />}
        {report && (
          <>
            <Notice tone="info">This is what would happen. Nothing has changed yet.</Notice>
            <OutcomeCounts counts={report} />
            {report.warnings.length > 0 && (
              <Table
                label="Problems"
                rows={report.warnings}
                keyOf={(_, index) => index}
                step={10}
                columns={[
                  { heading: 'Row', kind: 'number', cell: ({ row }) => number(row) },
                  { heading: 'Problem', kind: 'main', cell: ({ message }) => message },
                ]}
              />
            )}
            {report.omittedWarnings > 0 && (
              <p className="muted">And {number(report.omittedWarnings)} more.</p>
            )}
          </>
        )}
      </Form>
    </Dialog>
  );
}
