import { useMutation } from '@tanstack/react-query';
import { type ReactNode, useState } from 'react';
import { useAction } from '../api/queries';
import { Dialog } from '../ui/dialogs';
import { Form, SelectField, TextField, type Values } from '../ui/forms';
import { ErrorMessage } from '../ui/states';
import { EditsChoice } from './Edits';
import { DEFAULT_ENCODING, ENCODINGS } from './encodings';
import { upload } from './upload';

type Query = Record<string, string>;

interface Choice {
  files: File[];
  query: Query;
}

interface Props<Report> {
  title: string;
  submit: string;
  /** What the import makes, such as "release". */
  noun: string;
  hint: string;
  accept?: string;
  urlFor: (query: Query) => string;
  /** Text fields for further parameters of the import. Their preview waits until the form is sent. */
  options?: (change: (changes: Query) => void) => ReactNode;
  summary: (report: Report) => ReactNode;
  details: (report: Report) => ReactNode;
  onClose: () => void;
}

/** Imports one file, once the preview of what has been chosen is on screen. */
export function FileImportDialog<Report extends { overwritten: number; kept: number }>(props: Props<Report>) {
  const { title, submit, noun, hint, accept, urlFor, options, summary, details, onClose } = props;
  const [choice, setChoice] = useState<Choice>({ files: [], query: { encoding: DEFAULT_ENCODING } });
  // It stays while another choice is tried, so that the control that was used keeps the focus.
  const [report, setReport] = useState<Report>();
  const send = ({ files, query }: Choice, dryRun: boolean) =>
    upload<Report>(urlFor({ ...query, dryRun: String(dryRun) }), files);
  const preview = useMutation({ mutationFn: (chosen: Choice) => send(chosen, true) });
  const apply = useAction<Report, Values>(() => send(choice, false), onClose);

  const showPreview = (chosen: Choice) =>
    preview.mutate(chosen, { onSuccess: setReport, onError: () => setReport(undefined) });
  const isPreviewed = preview.isSuccess && preview.variables === choice;
  const previewing = { mutate: () => showPreview(choice), isPending: preview.isPending, error: null };

  function choose(changes: Query, files = choice.files): void {
    const next = { files, query: { ...choice.query, ...changes } };
    setChoice(next);
    if (files !== choice.files) setReport(undefined);
    if (files.length > 0) showPreview(next);
  }

  function change(changes: Query): void {
    setChoice({ ...choice, query: { ...choice.query, ...changes } });
    setReport(undefined);
    preview.reset();
  }

  return (
    <Dialog title={title} onClose={onClose}>
      <Form action={isPreviewed ? apply : previewing} submit={isPreviewed ? submit : 'Show the preview'}>
        <TextField
          label="File"
          name="files"
          type="file"
          accept={accept}
          hint={hint}
          onChange={({ target }) => choose({ overwrite: 'false' }, [...(target.files ?? [])])}
          required
        />
        <SelectField
          label="Encoding"
          name="encoding"
          choices={ENCODINGS}
          value={choice.query.encoding}
          onChange={({ target }) => choose({ encoding: target.value })}
        />
        {options?.(change)}
        <ErrorMessage error={preview.error} />
        {preview.isPending && !report && <div className="loading" role="status" aria-label="Loading" />}
        {report && (
          <div className="stack" aria-busy={preview.isPending}>
            {summary(report)}
            <EditsChoice
              report={report}
              noun={noun}
              overwrite={choice.query.overwrite === 'true'}
              onChange={(overwrite) => choose({ overwrite: String(overwrite) })}
            />
            {details(report)}
          </div>
        )}
      </Form>
    </Dialog>
  );
}
