import { useMutation } from '@tanstack/react-query';
import { useState } from 'react';
import { S, type Schemas, type Site, urlOf } from '../api/client';
import { useAction } from '../api/queries';
import { OutcomeCounts } from '../imports/Outcomes';
import { upload } from '../imports/upload';
import { useSitePath } from '../sites/queries';
import { Warnings } from '../sync/Warnings';
import { Dialog } from '../ui/dialogs';
import { pluralize } from '../ui/format';
import { Form, TextField, type Values } from '../ui/forms';
import { ErrorMessage, Notice } from '../ui/states';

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
  const send = (files: File[], dryRun: boolean) =>
    upload<Report>(urlOf(`${S}/changelog-imports`, path, { dryRun: String(dryRun) }), files);
  const preview = useMutation({ mutationFn: (files: File[]) => send(files, true) });
  const apply = useAction<Report, Values>(() => send(preview.variables ?? [], false), onClose);
  const report = preview.data;

  return (
    <Dialog title="Import a changelog" onClose={onClose}>
      <Form action={apply} submit="Import the releases">
        <TextField
          label="File"
          name="files"
          type="file"
          hint="A CHANGELOG.md in the Keep a Changelog format. Each release becomes an entry."
          onChange={({ target }) => preview.mutate([...(target.files ?? [])])}
          required
        />
        <ErrorMessage error={preview.error} />
        {report && (
          <>
            <Notice tone={report.becomingPublic > 0 ? 'warn' : 'info'}>
              {pluralize(report.becomingPublic, 'release')} would be published. Nothing has changed yet.
            </Notice>
            <OutcomeCounts counts={report} />
            <Warnings warnings={report.warnings} />
          </>
        )}
      </Form>
    </Dialog>
  );
}
