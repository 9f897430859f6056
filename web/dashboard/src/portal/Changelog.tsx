import { useState } from 'react';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Badge, Time } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Records } from '../ui/Records';
import { Empty } from '../ui/states';
import { ChangelogImport } from './ChangelogImport';
import { fromLocalInput, type PortalProps, toLocalInput, useItemChoices } from './portal';

type Entry = Schemas['EntryDto'];

const TYPE_NAMES = {
  feature: 'Feature',
  improvement: 'Improvement',
  fix: 'Fix',
  security: 'Security',
  breaking: 'Breaking',
};
const STATUS_NAMES = { draft: 'Draft', scheduled: 'Scheduled', published: 'Published' };
const TONES = { draft: 'plain', scheduled: 'info', published: 'good' } as const;

export function Changelog({ site }: PortalProps) {
  const path = useSitePath(site);
  const entries = usePaged([path, 'changelog'], (cursor) =>
    call(api.GET(`${S}/changelog-entries`, { params: { path, query: { cursor } } })),
  );
  return (
    <Records
      title="Changelog"
      noun="entry"
      query={entries}
      empty={
        <Empty title="No entries yet">When an item becomes completed, a draft for it appears here.</Empty>
      }
      mayWrite={useTeam().can('changelog:write')}
      also={<ChangelogImport site={site} />}
      columns={[
        {
          heading: 'Entry',
          kind: 'main',
          cell: ({ title, status, hidden }) => (
            <>
              {title} <Badge tone={TONES[status]}>{STATUS_NAMES[status]}</Badge>{' '}
              {hidden && <Badge tone="warn">Hidden with its item</Badge>}
            </>
          ),
        },
        { heading: 'Type', isMinor: true, cell: ({ type }) => TYPE_NAMES[type] },
        { heading: 'Published', isMinor: true, cell: ({ publishedAt }) => <Time at={publishedAt} /> },
      ]}
      editor={(entry, onClose) => <EntryDialog {...{ site, entry, onClose }} />}
      remove={({ id }) =>
        call(api.DELETE(`${S}/changelog-entries/{id}`, { params: { path: { ...path, id } } }))
      }
    />
  );
}

function EntryDialog({ site, entry, onClose }: { site: Site; entry?: Entry; onClose: () => void }) {
  const path = useSitePath(site);
  const items = useItemChoices(site, entry?.itemId);
  const [status, setStatus] = useState(entry?.status ?? 'draft');
  const storedTime = status === entry?.status ? entry.publishedAt : null;
  const save = useAction(({ text }: Values) => {
    const body = {
      title: text('title'),
      summary: text('summary'),
      content: text('content'),
      type: text('type') as Entry['type'],
      release: text('release').trim() || null,
      category: text('category').trim() || null,
      itemId: text('itemId') || null,
      highlighted: !!text('highlighted'),
      status,
      publishedAt: fromLocalInput(text('publishedAt'), storedTime),
    };
    return entry
      ? call(
          api.PATCH(`${S}/changelog-entries/{id}`, {
            params: { path: { ...path, id: entry.id }, header: ifMatch(entry) },
            body,
          }),
        )
      : call(api.POST(`${S}/changelog-entries`, { params: { path }, body }));
  }, onClose);

  return (
    <Dialog title={entry ? 'Edit the entry' : 'New entry'} onClose={onClose}>
      <Form action={save} submit={status === 'published' && entry?.status !== status ? 'Publish' : 'Save'}>
        <TextField label="Title" name="title" defaultValue={entry?.title} required />
        <TextArea label="Summary" name="summary" rows={2} defaultValue={entry?.summary} />
        <TextArea
          label="Content"
          name="content"
          rows={4}
          defaultValue={entry?.content}
          hint="Markdown or HTML."
        />
        <div className="pair">
          <SelectField label="Type" name="type" choices={TYPE_NAMES} defaultValue={entry?.type} />
          <SelectField
            label="Item"
            name="itemId"
            choices={items}
            defaultValue={entry?.itemId ?? ''}
            hint="Its voters are told."
          />
          <TextField label="Version" name="release" defaultValue={entry?.release ?? ''} />
          <TextField label="Category" name="category" defaultValue={entry?.category ?? ''} />
          <SelectField
            label="Status"
            name="status"
            choices={STATUS_NAMES}
            value={status}
            onChange={({ target }) => setStatus(target.value as Entry['status'])}
          />
          {status !== 'draft' && (
            <TextField
              key={status}
              label="Time"
              name="publishedAt"
              type="datetime-local"
              defaultValue={toLocalInput(storedTime)}
              hint={status === 'published' && !storedTime && 'Now, if left empty.'}
              required={status === 'scheduled'}
            />
          )}
        </div>
        <Checkbox label="Highlight it" name="highlighted" defaultChecked={entry?.highlighted} />
      </Form>
    </Dialog>
  );
}
