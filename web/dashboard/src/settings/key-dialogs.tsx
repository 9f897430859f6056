import { api, call, type Schemas, T } from '../api/client';
import { SCOPE_LABELS } from '../api/labels';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';
import { GRACE_HOURS, ShownOnce } from './ShownOnce';

type Scope = Schemas['ApiKeyDto']['scopes'][number];

interface Props {
  apiKey: Schemas['ApiKeyDto'];
  onClose: () => void;
}

const SCOPES: Record<Scope, string> = {
  read: 'Read everything',
  write: 'Change everything',
  ...SCOPE_LABELS,
};

export function NewKeyDialog({ onClose }: Pick<Props, 'onClose'>) {
  const { team, sites } = useTeam();
  const create = useAction(({ text, all }: Values) => {
    const body = {
      name: text('name'),
      scopes: all('scopes') as Scope[],
      siteId: text('siteId') || null,
      expiresInDays: Number(text('expiresInDays')) || null,
    };
    return call(api.POST(`${T}/api-keys`, { params: { path: { team } }, body }));
  });
  return (
    <Dialog title="New API key" onClose={onClose}>
      {create.data ? (
        <ShownOnce what="key" value={create.data.key} onClose={onClose} />
      ) : (
        <Form action={create} submit="Create the key">
          <TextField label="Name" name="name" autoComplete="off" required />
          <fieldset className="columns">
            <legend>It may</legend>
            {Object.entries(SCOPES).map(([scope, label]) => (
              <Checkbox
                key={scope}
                label={label}
                name="scopes"
                value={scope}
                defaultChecked={scope === 'read'}
              />
            ))}
          </fieldset>
          <div className="pair">
            <SelectField
              label="Site"
              name="siteId"
              choices={[['', 'All sites'], ...sites.map(({ id, name }) => [id, name] as const)]}
            />
            <SelectField
              label="Expires"
              name="expiresInDays"
              choices={{ 30: 'In 30 days', 90: 'In 90 days', 365: 'In a year', '': 'Never' }}
              defaultValue=""
            />
          </div>
        </Form>
      )}
    </Dialog>
  );
}

export function RenameKeyDialog({ apiKey: { id, name }, onClose }: Props) {
  const params = { path: { team: useTeam().team, id } };
  const rename = useAction(
    ({ text }: Values) => call(api.PATCH(`${T}/api-keys/{id}`, { params, body: { name: text('name') } })),
    onClose,
  );
  return (
    <Dialog title={`Rename ${name}`} onClose={onClose}>
      <Form action={rename} submit="Rename">
        <TextField label="Name" name="name" defaultValue={name} required />
      </Form>
    </Dialog>
  );
}

export function RotateKeyDialog({ apiKey: { id, name }, onClose }: Props) {
  const params = { path: { team: useTeam().team, id } };
  const rotate = useAction(({ text }: Values) =>
    call(api.POST(`${T}/api-keys/{id}/rotate`, { params, body: { graceHours: Number(text('graceHours')) } })),
  );
  return (
    <Dialog title={`Rotate ${name}`} onClose={onClose}>
      {rotate.data ? (
        <ShownOnce what="key" value={rotate.data.key} onClose={onClose} />
      ) : (
        <Form action={rotate} submit="Rotate">
          <SelectField
            label="The old key stops working"
            name="graceHours"
            choices={GRACE_HOURS}
            defaultValue="24"
          />
        </Form>
      )}
    </Dialog>
  );
}
