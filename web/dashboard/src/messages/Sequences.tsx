import { useState } from 'react';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Badge } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { number, pluralize } from '../ui/format';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';
import { type EditorProps, Records } from '../ui/Records';
import { RepeatedFields } from '../ui/RepeatedFields';
import { Empty } from '../ui/states';
import { ContentFields, readContent } from './ContentFields';
import { useTopics } from './messaging';
import { ChannelChoices, readChannels } from './RecipientFields';

type Sequence = Schemas['SequenceDto'];

const TRIGGERS = {
  subscribed: 'Someone subscribes',
  tag: 'Someone gets a tag',
  topic: 'Someone chooses a topic',
};

export function Sequences({ site }: { site: Site }) {
  const path = useSitePath(site);
  const sequences = usePaged([path, 'sequences'], (cursor) =>
    call(api.GET(`${S}/sequences`, { params: { path, query: { cursor } } })),
  );
  return (
    <Records
      title="Sequences"
      noun="sequence"
      query={sequences}
      empty={
        <Empty title="No sequences yet">
          A sequence sends its steps to each person, from when they subscribe, get a tag or choose a topic.
        </Empty>
      }
      mayWrite={useTeam().can('messages:write')}
      columns={[
        {
          heading: 'Sequence',
          kind: 'main',
          cell: ({ name, enabled, steps, trigger, triggerValue }) => (
            <>
              {name} {!enabled && <Badge>Off</Badge>}
              <small>
                {TRIGGERS[trigger]}
                {triggerValue && ` (${triggerValue})`}: {pluralize(steps.length, 'step')}
              </small>
            </>
          ),
        },
        { heading: 'In it', kind: 'number', isMinor: true, cell: ({ active }) => number(active) },
        { heading: 'Finished', kind: 'number', isMinor: true, cell: ({ finished }) => number(finished) },
        { heading: 'Stopped', kind: 'number', isMinor: true, cell: ({ stopped }) => number(stopped) },
      ]}
      nameOf={({ name }) => name}
      editor={(stored, onClose) => <SequenceDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/sequences/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function SequenceDialog({ site, stored, onClose }: EditorProps<Sequence>) {
  const path = useSitePath(site);
  const [trigger, setTrigger] = useState(stored?.trigger ?? 'subscribed');
  const topics = (useTopics(site).data ?? []).map(({ key, title }) => [key, title] as const);
  const save = useAction((values: Values) => {
    const { text, all } = values;
    const steps = all('steps').map((step) => ({
      ...readContent(
        values,
        step,
        stored?.steps.find(({ id }) => id === text(`${step}id`)),
      ),
      id: text(`${step}id`) || undefined,
      delayDays: Number(text(`${step}delayDays`)),
      delayMinutes: Number(text(`${step}delayMinutes`)),
      at: text(`${step}at`) || undefined,
    }));
    const body = {
      name: text('name'),
      trigger,
      triggerValue: text('triggerValue') || null,
      channels: readChannels(values, stored?.channels),
      enabled: !text('off'),
      steps,
    };
    return stored
      ? call(api.PATCH(`${S}/sequences/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/sequences`, { params: { path }, body }));
  }, onClose);
  const value = { name: 'triggerValue', defaultValue: stored?.triggerValue ?? '', required: true };
  return (
    <Dialog title={stored ? 'Edit the sequence' : 'New sequence'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        <div className="pair">
          <SelectField
            label="It starts when"
            name="trigger"
            choices={TRIGGERS}
            value={trigger}
            onChange={({ target }) => setTrigger(target.value as typeof trigger)}
          />
          {trigger === 'tag' && <TextField label="Tag" {...value} />}
          {trigger === 'topic' && (
            <SelectField key={topics.length} label="Topic" choices={topics} {...value} />
          )}
        </div>
        <ChannelChoices site={site} stored={stored?.channels} />
        <RepeatedFields noun="step" name="steps" stored={stored?.steps} min={1} max={20}>
          {(name, known) => (
            <>
              <input type="hidden" name={`${name}id`} value={known?.id ?? ''} />
              <div className="pair thirds">
                <TextField
                  label="Wait days"
                  name={`${name}delayDays`}
                  type="number"
                  min={0}
                  defaultValue={known?.delayDays ?? 0}
                />
                <TextField
                  label="And minutes"
                  name={`${name}delayMinutes`}
                  type="number"
                  min={0}
                  defaultValue={known?.delayMinutes ?? 0}
                />
                <TextField label="Local time" name={`${name}at`} type="time" defaultValue={known?.at} />
              </div>
              <ContentFields site={site} prefix={name} stored={known} />
            </>
          )}
        </RepeatedFields>
        <Checkbox
          label="Off: nobody starts it, and those in it wait"
          name="off"
          defaultChecked={stored?.enabled === false}
        />
      </Form>
    </Dialog>
  );
}
