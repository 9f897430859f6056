import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Badge, Time } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { capitalized } from '../ui/format';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Records } from '../ui/Records';
import { Empty } from '../ui/states';
import { fromLocalInput, type PortalProps, toLocalInput } from './portal';

type Announcement = Schemas['AnnouncementDto'];

const TYPE_NAMES = { info: 'Information', warning: 'Warning', success: 'Good news', error: 'Outage' };
const TONES = { active: 'good', scheduled: 'info', ended: 'plain', paused: 'plain' } as const;

export function Announcements({ site }: PortalProps) {
  const path = useSitePath(site);
  const announcements = usePaged([path, 'announcements'], (cursor) =>
    call(api.GET(`${S}/announcements`, { params: { path, query: { cursor } } })),
  );
  return (
    <Records
      title="Announcements"
      noun="announcement"
      query={announcements}
      empty={
        <Empty title="No announcements yet">They show as banners on the public page and in the widget.</Empty>
      }
      mayWrite={useTeam().can('announcements:write')}
      columns={[
        {
          heading: 'Announcement',
          kind: 'main',
          cell: ({ title, status }) => (
            <>
              {title} <Badge tone={TONES[status]}>{capitalized(status)}</Badge>
            </>
          ),
        },
        { heading: 'Starts', isMinor: true, cell: ({ startsAt }) => <Time at={startsAt} /> },
        { heading: 'Ends', isMinor: true, cell: ({ endsAt }) => <Time at={endsAt} /> },
      ]}
      editor={(stored, onClose) => <AnnouncementDialog {...{ site, stored, onClose }} />}
      remove={({ id }) => call(api.DELETE(`${S}/announcements/{id}`, { params: { path: { ...path, id } } }))}
    />
  );
}

function AnnouncementDialog({
  site,
  stored,
  onClose,
}: {
  site: Site;
  stored?: Announcement;
  onClose: () => void;
}) {
  const path = useSitePath(site);
  const save = useAction(({ text }: Values) => {
    const body = {
      title: text('title'),
      message: text('message'),
      type: text('type') as Announcement['type'],
      bannerColor: text('bannerColor').trim() || null,
      startsAt: fromLocalInput(text('startsAt'), stored?.startsAt),
      endsAt: fromLocalInput(text('endsAt'), stored?.endsAt),
      priority: Number(text('priority')),
      dismissible: !!text('dismissible'),
      enabled: !text('paused'),
    };
    return stored
      ? call(
          api.PATCH(`${S}/announcements/{id}`, {
            params: { path: { ...path, id: stored.id }, header: ifMatch(stored) },
            body,
          }),
        )
      : call(api.POST(`${S}/announcements`, { params: { path }, body }));
  }, onClose);

  return (
    <Dialog title={stored ? 'Edit the announcement' : 'New announcement'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Title" name="title" defaultValue={stored?.title} required />
        <TextArea label="Message" name="message" rows={2} defaultValue={stored?.message} />
        <div className="pair">
          <SelectField label="Type" name="type" choices={TYPE_NAMES} defaultValue={stored?.type} />
          <TextField
            label="Colour"
            name="bannerColor"
            placeholder="That of its type"
            defaultValue={stored?.bannerColor ?? ''}
          />
          <TextField
            label="Starts"
            name="startsAt"
            type="datetime-local"
            defaultValue={toLocalInput(stored?.startsAt)}
          />
          <TextField
            label="Ends"
            name="endsAt"
            type="datetime-local"
            defaultValue={toLocalInput(stored?.endsAt)}
          />
          <TextField
            label="Priority"
            name="priority"
            type="number"
            defaultValue={stored?.priority ?? 0}
            hint="The highest comes first."
          />
        </div>
        <Checkbox
          label="Visitors can dismiss it"
          name="dismissible"
          defaultChecked={stored?.dismissible ?? true}
        />
        <Checkbox label="Paused" name="paused" defaultChecked={stored?.enabled === false} />
      </Form>
    </Dialog>
  );
}
