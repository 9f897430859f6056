import { api, call, ifMatch, S } from '../api/client';
import { useAction } from '../api/queries';
import { Dialog } from '../ui/dialogs';
import { splitTags } from '../ui/format';
import { Form, TextArea, TextField, type Values } from '../ui/forms';
import { ImagesField, type SitePath, uploadImages } from '../uploads/Attachments';
import type { Idea } from './idea';

export function IdeaDialog({
  path: { team, site },
  idea,
  onClose,
}: {
  path: SitePath;
  idea?: Idea;
  onClose: () => void;
}) {
  const path = { team, site };
  const save = useAction(async ({ text, files, isEdited }: Values) => {
    const body = {
      title: text('title'),
      description: text('description'),
      tags: isEdited('tags') ? splitTags(text('tags')) : undefined,
    };
    if (idea)
      return call(
        api.PATCH(`${S}/ideas/{id}`, {
          params: { path: { ...path, id: idea.id }, header: ifMatch(idea) },
          body,
        }),
      );
    return call(
      api.POST(`${S}/ideas`, {
        params: { path },
        body: { ...body, attachmentIds: await uploadImages(path, files('files')) },
      }),
    );
  }, onClose);
  return (
    <Dialog title={idea ? 'Edit the idea' : 'New idea'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Title" name="title" defaultValue={idea?.title} autoComplete="off" required />
        <TextArea label="Description" name="description" rows={5} defaultValue={idea?.description} />
        <TextField
          label="Tags"
          name="tags"
          defaultValue={idea?.tags.join(', ')}
          hint="Separated by commas. The public sees them."
        />
        {!idea && <ImagesField />}
      </Form>
    </Dialog>
  );
}
