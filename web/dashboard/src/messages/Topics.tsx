import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Dialog } from '../ui/dialogs';
import { Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { type EditorProps, Records } from '../ui/Records';
import { Empty } from '../ui/states';
import { useTopics } from './messaging';

type Topic = Schemas['TopicDto'];

const AUDIENCES = {
  chosen: 'Those who choose it',
  usual: 'Everyone who has not turned it off',
  required: 'Everyone. It cannot be turned off',
};

const audienceOf = (topic?: Topic) =>
  topic?.required ? 'required' : topic?.subscribedByDefault ? 'usual' : 'chosen';

export function Topics({ site }: { site: Site }) {
  const path = useSitePath(site);
  return (
    <Records
      title="Topics"
      noun="topic"
      query={useTopics(site)}
      empty={
        <Empty title="No topics yet">
          People choose them on the subscribe page, and a message can go to one.
        </Empty>
      }
      mayWrite={useTeam().can('messages:write')}
      columns={[
        {
          heading: 'Topic',
          kind: 'main',
          cell: ({ title, key }) => (
            <>
              {title} <small>{key}</small>
            </>
          ),
        },
        { heading: 'Who gets it', isMinor: true, cell: (topic) => AUDIENCES[audienceOf(topic)] },
      ]}
      editor={(stored, onClose) => <TopicDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/topics/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function TopicDialog({ site, stored, onClose }: EditorProps<Topic>) {
  const path = useSitePath(site);
  const save = useAction(({ text }: Values) => {
    const body = {
      title: text('title'),
      description: text('description').trim() || null,
      required: text('audience') === 'required',
      subscribedByDefault: text('audience') !== 'chosen',
    };
    return stored
      ? call(api.PATCH(`${S}/topics/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/topics`, { params: { path }, body: { ...body, key: text('key') } }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the topic' : 'New topic'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Title" name="title" defaultValue={stored?.title} required />
        {!stored && (
          <TextField
            label="Key"
            name="key"
            placeholder="releases"
            hint="Its name in the API. It cannot be changed."
            required
          />
        )}
        <TextArea label="Description" name="description" rows={2} defaultValue={stored?.description ?? ''} />
        <SelectField
          label="Who gets it"
          name="audience"
          choices={AUDIENCES}
          defaultValue={audienceOf(stored)}
        />
      </Form>
    </Dialog>
  );
}
