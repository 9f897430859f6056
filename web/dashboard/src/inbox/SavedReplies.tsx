import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { type EditorProps, Records } from '../ui/Records';
import { Dialog } from '../ui/dialogs';
import { Form, TextArea, TextField, type Values } from '../ui/forms';
import { Empty } from '../ui/states';
import { useSavedReplies } from './helpdesk';

export function SavedReplies({ site }: { site: Site }) {
  const path = useSitePath(site);
  return (
    <Records
      title="Saved replies"
      noun="saved reply"
      query={useSavedReplies(path)}
      empty={<Empty title="No saved replies yet">Keep the answers that you give often.</Empty>}
      mayWrite={useTeam().can('feedback:write')}
      columns={[
        {
          heading: 'Reply',
          kind: 'main',
          cell: ({ title, text }) => (
            <>
              {title} <small className="excerpt">{text}</small>
            </>
          ),
        },
      ]}
      editor={(stored, onClose) => <SavedReplyDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/saved-replies/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function SavedReplyDialog({ site, stored, onClose }: EditorProps<Schemas['SavedReplyDto']>) {
  const path = useSitePath(site);
  const save = useAction(({ text }: Values) => {
    const body = { title: text('title'), text: text('text') };
    return stored
      ? call(api.PATCH(`${S}/saved-replies/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/saved-replies`, { params: { path }, body }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the saved reply' : 'New saved reply'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Title" name="title" defaultValue={stored?.title} required />
        <TextArea
          label="Text"
          name="text"
          rows={6}
          defaultValue={stored?.text}
          hint="{name} becomes the customer's name, and {number} the ticket's number."
          required
        />
      </Form>
    </Dialog>
  );
}
