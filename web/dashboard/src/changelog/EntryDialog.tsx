import { api, call, ifMatch, S, type Item, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { ItemSelect } from '../planning/ItemSelect';
import { fromLocalInput, toLocalInput } from '../portal/portal';
import { useSitePath } from '../sites/queries';
import { Badge } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { useStoredState } from '../ui/stored-values';

export type Entry = Schemas['EntryDto'];

export const ENTRY_TYPE_NAMES = {
  feature: 'Feature',
  improvement: 'Improvement',
  fix: 'Fix',
  security: 'Security',
  breaking: 'Breaking',
};
export const ENTRY_STATUS_NAMES = { draft: 'Draft', scheduled: 'Scheduled', published: 'Published' };
const TONES = { draft: 'plain', scheduled: 'info', published: 'good' } as const;

export function EntryTitle({ entry: { title, status, hidden } }: { entry: Entry }) {
  return (
    <>
      {title} <Badge tone={TONES[status]}>{ENTRY_STATUS_NAMES[status]}</Badge>{' '}
      {hidden && <Badge tone="warn">Hidden with its item</Badge>}
    </>
  );
}

interface Props {
  site: Site;
  entry?: Entry;
  /** The item that a new entry is about. */
  item?: Item;
  onClose: () => void;
}

export function EntryDialog({ site, entry, item, onClose }: Props) {
  const path = useSitePath(site);
  const [itemId, setItemId] = useStoredState(entry ? entry.itemId : item?.id);
  const [status, setStatus] = useStoredState(entry?.status ?? 'draft');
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
        <TextField label="Title" name="title" defaultValue={(entry ?? item)?.title} required />
        <TextArea label="Summary" name="summary" rows={2} defaultValue={entry?.summary} />
        <TextArea
          label="Content"
          name="content"
          rows={4}
          defaultValue={entry?.content}
          hint="Markdown or HTML."
        />
        <div className="pair">
          <SelectField label="Type" name="type" choices={ENTRY_TYPE_NAMES} defaultValue={entry?.type} />
          <ItemSelect
            siteId={site.id}
            chosen={itemId}
            select={(choices) => (
              <SelectField
                label="Item"
                name="itemId"
                choices={choices}
                value={itemId ?? ''}
                onChange={({ target }) => setItemId(target.value)}
                hint="Its voters are told."
              />
            )}
          />
          <TextField label="Version" name="release" defaultValue={entry?.release ?? ''} />
          <TextField label="Category" name="category" defaultValue={entry?.category ?? ''} />
          <SelectField
            label="Status"
            name="status"
            choices={ENTRY_STATUS_NAMES}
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
