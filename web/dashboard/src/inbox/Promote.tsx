import { useState } from 'react';
import type { Schemas, Status } from '../api/client';
import { useAction } from '../api/queries';
import { Dialog } from '../ui/dialogs';
import { STATUS_NAMES } from '../ui/format';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Notice } from '../ui/states';

interface Props {
  title: string;
  /** Plain text, as it was sent. */
  text: string;
  /** Whether the public has not seen these words. */
  isPrivate: boolean;
  create: (item: Schemas['PromoteDto']) => Promise<unknown>;
}

/** Makes an item of what someone wrote, after the team has had the chance to reword it. */
export function Promote({ title, text, isPrivate, create }: Props) {
  const [isOpen, setOpen] = useState(false);
  const save = useAction(
    (values: Values) =>
      create({
        title: values.text('title'),
        status: values.text('status') as Status,
        // Left as it is, the server keeps it plain text.
        description:
          values.text('description').replaceAll('\r\n', '\n') === text
            ? undefined
            : values.text('description'),
        private: !!values.text('private'),
      }),
    () => setOpen(false),
  );
  return (
    <>
      <button onClick={() => setOpen(true)}>Add to the roadmap</button>
      {isOpen && (
        <Dialog title="New item" onClose={() => setOpen(false)}>
          <Form action={save} submit="Add the item">
            {isPrivate && (
              <Notice tone="info">
                The public has not seen these words. Reword them before you show the item.
              </Notice>
            )}
            <TextField label="Title" name="title" defaultValue={title} required />
            <SelectField label="Status" name="status" choices={STATUS_NAMES} />
            <TextArea
              label="Description"
              name="description"
              rows={6}
              defaultValue={text}
              hint="Once you edit it, it is read as Markdown."
            />
            <Checkbox label="Private: only the team sees it" name="private" defaultChecked={isPrivate} />
          </Form>
        </Dialog>
      )}
    </>
  );
}
