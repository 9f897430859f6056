import { Link } from 'wouter';
import { api, call, editParams, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { type EditorProps, Records } from '../ui/Records';
import { Badge } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SaveForm, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, QueryResult } from '../ui/states';
import { SavedReplies } from './SavedReplies';
import { durationName, type TicketType, useHelpdeskSettings, useTicketTypes } from './helpdesk';

type Targets = Pick<TicketType, 'firstResponseMinutes' | 'resolutionMinutes'>;

const readTargets = ({ text }: Values): Targets => ({
  firstResponseMinutes: Number(text('firstResponseMinutes')) || null,
  resolutionMinutes: Number(text('resolutionMinutes')) || null,
});

function TargetFields({ stored, placeholder }: { stored?: Targets; placeholder: string }) {
  const field = (label: string, name: keyof Targets) => (
    <TextField {...{ label, name, placeholder }} type="number" min={1} defaultValue={stored?.[name] ?? ''} />
  );
  return (
    <div className="pair">
      {field('Minutes to the first reply', 'firstResponseMinutes')}
      {field('Minutes to resolve', 'resolutionMinutes')}
    </div>
  );
}

export function HelpdeskSetup({ site }: { site: Site }) {
  const settings = useHelpdeskSettings(useSitePath(site));
  return (
    <>
      {useTeam().can('helpdesk:write') && (
        <Panel title="Helpdesk">
          <QueryResult query={settings}>
            {(stored) => <SettingsForm site={site} stored={stored} />}
          </QueryResult>
        </Panel>
      )}
      <TicketTypes site={site} />
      <SavedReplies site={site} />
    </>
  );
}

function SettingsForm({ site, stored }: { site: Site; stored: Schemas['HelpdeskSettingsDto'] }) {
  const params = { path: useSitePath(site), header: ifMatch(stored) };
  const save = useAction((values: Values) => {
    const body = {
      enabled: !!values.text('enabled'),
      showsAgentNames: !!values.text('showsAgentNames'),
      ...readTargets(values),
    };
    return call(api.PUT(`${S}/helpdesk`, { params, body }));
  });
  return (
    <SaveForm action={save}>
      <Checkbox
        label="Accept tickets from the site's bots and through the API"
        name="enabled"
        defaultChecked={stored.enabled}
      />
      <p className="muted">
        Bots are set up under <Link href={`/messages/channels?site=${site.slug}`}>Channels</Link>. The targets
        below apply to new tickets, and count nights and weekends.
      </p>
      <TargetFields stored={stored} placeholder="No target" />
      <Checkbox
        label="Show members' names on the portal"
        name="showsAgentNames"
        defaultChecked={stored.showsAgentNames}
      />
    </SaveForm>
  );
}

function TicketTypes({ site }: { site: Site }) {
  const path = useSitePath(site);
  const target = (minutes: number | null) => durationName(minutes && minutes * 60);
  return (
    <Records
      title="Ticket types"
      noun="type"
      query={useTicketTypes(path)}
      empty={<Empty title="No types yet">A type, such as Billing, can have its own targets.</Empty>}
      mayWrite={useTeam().can('helpdesk:write')}
      nameOf={({ name }) => name}
      columns={[
        {
          heading: 'Type',
          kind: 'main',
          cell: ({ name, description, active }) => (
            <>
              {name} {!active && <Badge>Inactive</Badge>} <small>{description}</small>
            </>
          ),
        },
        { heading: 'First reply', isMinor: true, cell: (type) => target(type.firstResponseMinutes) },
        { heading: 'Resolution', isMinor: true, cell: (type) => target(type.resolutionMinutes) },
      ]}
      editor={(stored, onClose) => <TypeDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/ticket-types/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function TypeDialog({ site, stored, onClose }: EditorProps<TicketType>) {
  const path = useSitePath(site);
  const save = useAction((values: Values) => {
    const body = {
      name: values.text('name'),
      description: values.text('description'),
      active: !!values.text('active'),
      ...readTargets(values),
    };
    return stored
      ? call(api.PATCH(`${S}/ticket-types/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/ticket-types`, { params: { path }, body }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the type' : 'New type'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        <TextField label="Description" name="description" defaultValue={stored?.description} />
        <TargetFields stored={stored} placeholder="As for the site" />
        <Checkbox
          label="Tickets can be given this type"
          name="active"
          defaultChecked={stored?.active ?? true}
        />
      </Form>
    </Dialog>
  );
}
