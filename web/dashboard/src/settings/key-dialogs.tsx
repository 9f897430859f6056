import { api, call, editParams, T, type Schemas } from '../api/client';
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

/** Admins manage all of the team's keys. Other members have only personal ones. */
export const useKeysRoute = () =>
  useTeam().can('keys:manage') ? (`${T}/api-keys` as const) : (`${T}/personal-keys` as const);

function ScopeFields({ held }: { held: Scope[] }) {
  const { can } = useTeam();
  const offered = (Object.keys(SCOPES) as Scope[]).filter(
    (scope) => scope === 'read' || scope === 'write' || can(scope) || held.includes(scope),
  );
  return (
    <fieldset className="columns">
      <legend>{can('keys:manage') ? 'It may' : 'Within your role, it may'}</legend>
      {offered.map((scope) => (
        <Checkbox
          key={scope}
          label={SCOPES[scope]}
          name="scopes"
          value={scope}
          defaultChecked={held.includes(scope)}
        />
      ))}
    </fieldset>
  );
}

export function NewKeyDialog({ onClose }: Pick<Props, 'onClose'>) {
  const { team, sites } = useTeam();
  const route = useKeysRoute();
  const create = useAction(({ text, all }: Values) => {
    const body = {
      name: text('name'),
      scopes: all('scopes') as Scope[],
      siteId: text('siteId') || null,
      expiresInDays: Number(text('expiresInDays')) || null,
    };
    return call(api.POST(route, { params: { path: { team } }, body }));
  });
  return (
    <Dialog title="New API key" onClose={onClose}>
      {create.data ? (
        <ShownOnce what="key" value={create.data.key} onClose={onClose} />
      ) : (
        <Form action={create} submit="Create the key">
          <TextField label="Name" name="name" autoComplete="off" required />
          <ScopeFields held={['read']} />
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

export function EditKeyDialog({ apiKey, onClose }: Props) {
  const params = editParams({ team: useTeam().team }, apiKey);
  const route = useKeysRoute();
  const save = useAction(
    ({ text, all }: Values) =>
      call(
        api.PATCH(`${route}/{id}`, {
          params,
          body: { name: text('name'), scopes: all('scopes') as Scope[] },
        }),
      ),
    onClose,
  );
  return (
    <Dialog title={`Edit ${apiKey.name}`} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={apiKey.name} required />
        <ScopeFields held={apiKey.scopes} />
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
