import { Link } from 'wouter';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { type EditorProps, Records } from '../ui/Records';
import { RepeatedFields } from '../ui/RepeatedFields';
import { Dialog } from '../ui/dialogs';
import { Form, TextField, type Values } from '../ui/forms';
import { Empty } from '../ui/states';
import { useFunnels } from './queries';

type Funnel = Schemas['FunnelDto'];

export function Funnels({ site }: { site: Site }) {
  const path = useSitePath(site);
  return (
    <Records
      title="Funnels"
      noun="funnel"
      query={useFunnels(site)}
      empty={
        <Empty title="No funnels yet">
          Send steps with <code>step('basket')</code>, and then list them in a funnel to see where users drop
          off.
        </Empty>
      }
      mayWrite={useTeam().can('analytics:write')}
      columns={[
        {
          heading: 'Funnel',
          kind: 'main',
          cell: ({ id, name, steps }) => (
            <>
              <Link href={`/sites/${site.slug}/funnels/${id}`}>{name}</Link>
              <small>{steps.map((step) => step.name).join(' → ')}</small>
            </>
          ),
        },
      ]}
      nameOf={({ name }) => name}
      editor={(stored, onClose) => <FunnelDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/funnels/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function FunnelDialog({ site, stored, onClose }: EditorProps<Funnel>) {
  const path = useSitePath(site);
  const save = useAction(({ text, all }: Values) => {
    const steps = all('steps').map((prefix) => ({
      name: text(`${prefix}name`),
      stepName: text(`${prefix}stepName`).trim() || null,
      screenName: text(`${prefix}screenName`).trim() || null,
    }));
    const body = { name: text('name'), steps };
    return stored
      ? call(api.PATCH(`${S}/funnels/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/funnels`, { params: { path }, body }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the funnel' : 'New funnel'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        <RepeatedFields noun="step" name="steps" stored={stored?.steps} min={1} max={20}>
          {(prefix, step) => (
            <div className="pair">
              <TextField label="Label" name={`${prefix}name`} defaultValue={step?.name} required />
              <TextField
                label="Step name"
                name={`${prefix}stepName`}
                defaultValue={step?.stepName ?? ''}
                hint="What the app gives to step()."
              />
              <TextField
                label="Only on this screen"
                name={`${prefix}screenName`}
                defaultValue={step?.screenName ?? ''}
              />
            </div>
          )}
        </RepeatedFields>
      </Form>
    </Dialog>
  );
}
