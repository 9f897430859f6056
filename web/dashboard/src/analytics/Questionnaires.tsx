import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { type EditorProps, Records } from '../ui/Records';
import { RepeatedFields } from '../ui/RepeatedFields';
import { Badge } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Empty } from '../ui/states';

type Questionnaire = Schemas['QuestionnaireDto'];
type Question = Schemas['QuestionDto'];

const QUESTION_TYPES: Record<Question['type'], string> = {
  text: 'Text',
  single_choice: 'One choice',
  multi_choice: 'Several choices',
  rating: 'Rating from 1 to 5',
  nps: 'Recommendation from 0 to 10',
};

export function Questionnaires({ site }: { site: Site }) {
  const path = useSitePath(site);
  return (
    <Records
      title="Questionnaires"
      noun="questionnaire"
      query={usePaged([path, 'questionnaires'], (cursor) =>
        call(api.GET(`${S}/questionnaires`, { params: { path, query: { cursor } } })),
      )}
      empty={
        <Empty title="No questionnaires yet">
          Add one, and an app with the Swift SDK can show it by its slug.
        </Empty>
      }
      mayWrite={useTeam().can('analytics:write')}
      columns={[
        {
          heading: 'Questionnaire',
          kind: 'main',
          cell: ({ id, name, enabled }) => (
            <>
              <Link href={`/sites/${site.slug}/questionnaires/${id}`}>{name}</Link>{' '}
              {!enabled && <Badge>Closed</Badge>}
            </>
          ),
        },
        { heading: 'Slug', isMinor: true, cell: ({ slug }) => <code>{slug}</code> },
      ]}
      nameOf={({ name }) => `${name}, with all of its responses`}
      editor={(stored, onClose) => <QuestionnaireDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/questionnaires/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

/** Answers are stored under these ids, so a new question or option never gets one that was used before. */
const newKey = () => Math.random().toString(36).slice(2, 10).padEnd(8, '0');

function readQuestion({ text }: Values, prefix: string, stored: Question[]): Question {
  const before = stored.find(({ id }) => id === text(`${prefix}id`));
  const labels = text(`${prefix}options`)
    .split('\n')
    .map((label) => label.trim());
  return {
    ...before,
    id: before?.id ?? newKey(),
    type: text(`${prefix}type`) as Question['type'],
    title: text(`${prefix}title`),
    required: !!text(`${prefix}required`),
    options: [...new Set(labels)]
      .filter(Boolean)
      .map((label) => before?.options?.find((option) => option.label === label) ?? { id: newKey(), label }),
  };
}

function QuestionnaireDialog({ site, stored, onClose }: EditorProps<Questionnaire>) {
  const path = useSitePath(site);
  const save = useAction((values: Values) => {
    const { text, all } = values;
    const body = {
      name: text('name'),
      description: text('description').trim() || null,
      enabled: !!text('enabled'),
      questions: all('questions').map((prefix) => readQuestion(values, prefix, stored?.questions ?? [])),
    };
    return stored
      ? call(api.PATCH(`${S}/questionnaires/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/questionnaires`, { params: { path }, body: { ...body, slug: text('slug') } }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the questionnaire' : 'New questionnaire'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        {!stored && (
          <TextField
            label="Slug"
            name="slug"
            placeholder="after-checkout"
            hint="What the app asks for. It cannot be changed."
            required
          />
        )}
        <TextField label="Introduction" name="description" defaultValue={stored?.description ?? ''} />
        <Checkbox label="Accepts responses" name="enabled" defaultChecked={stored?.enabled ?? true} />
        <RepeatedFields noun="question" name="questions" stored={stored?.questions} min={1} max={30}>
          {(prefix, question) => <QuestionFields prefix={prefix} question={question} />}
        </RepeatedFields>
      </Form>
    </Dialog>
  );
}

function QuestionFields({ prefix, question }: { prefix: string; question?: Question }) {
  const [type, setType] = useState<string>(question?.type ?? 'text');
  return (
    <>
      <input type="hidden" name={`${prefix}id`} value={question?.id ?? ''} />
      <div className="pair">
        <TextField label="Question" name={`${prefix}title`} defaultValue={question?.title} required />
        <SelectField
          label="Answer"
          name={`${prefix}type`}
          choices={QUESTION_TYPES}
          value={type}
          onChange={({ target }) => setType(target.value)}
        />
      </div>
      {type.endsWith('choice') && (
        <TextArea
          label="Options"
          name={`${prefix}options`}
          rows={3}
          defaultValue={question?.options?.map(({ label }) => label).join('\n')}
          hint="One on each line. An option that you reword is counted as a new one."
        />
      )}
      <Checkbox label="Required" name={`${prefix}required`} defaultChecked={question?.required} />
    </>
  );
}
