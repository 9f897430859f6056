import { DateTime } from 'luxon';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Badge, Time } from '../ui/badges';
import { Dialog } from '../ui/dialogs';
import { pluralize } from '../ui/format';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';
import { type EditorProps, Records } from '../ui/Records';
import { Empty } from '../ui/states';
import { ContentFields, readContent } from './ContentFields';
import { timeZoneChoices } from './messaging';
import { readRecipients, RecipientFields } from './RecipientFields';

type Schedule = Schemas['ScheduleDto'];

const UNITS = { hour: 'Hours', day: 'Days', week: 'Weeks', month: 'Months' };

export function Schedules({ site }: { site: Site }) {
  const path = useSitePath(site);
  const schedules = usePaged([path, 'schedules'], (cursor) =>
    call(api.GET(`${S}/message-schedules`, { params: { path, query: { cursor } } })),
  );
  return (
    <Records
      title="Recurring messages"
      noun="recurring message"
      query={schedules}
      empty={
        <Empty title="No recurring messages yet">
          One goes out at the same local time every day, week or month.
        </Empty>
      }
      mayWrite={useTeam().can('messages:write')}
      columns={[
        {
          heading: 'Message',
          kind: 'main',
          cell: ({ name, every, unit, enabled }) => (
            <>
              {name} {!enabled && <Badge>Off</Badge>}{' '}
              <small>Every {every === 1 ? unit : pluralize(every, unit)}</small>
            </>
          ),
        },
        { heading: 'Next', isMinor: true, cell: ({ nextRunAt }) => <Time at={nextRunAt} /> },
      ]}
      nameOf={({ name }) => name}
      editor={(stored, onClose) => <ScheduleDialog {...{ site, stored, onClose }} />}
      remove={({ id }) =>
        call(api.DELETE(`${S}/message-schedules/{id}`, { params: { path: { ...path, id } } }))
      }
    />
  );
}

function ScheduleDialog({ site, stored, onClose }: EditorProps<Schedule>) {
  const path = useSitePath(site);
  const timeZone = stored?.timeZone ?? Intl.DateTimeFormat().resolvedOptions().timeZone;
  const localEnd = stored?.endsAt
    ? DateTime.fromISO(stored.endsAt, { zone: timeZone }).toFormat("yyyy-MM-dd'T'HH:mm")
    : '';
  const save = useAction((values: Values) => {
    const { text } = values;
    const { ttlSeconds, urgency, collapseKey, ignoreQuietHours, trackClicks } = stored?.message ?? {};
    const keepsEnd = text('endsAt') === localEnd && text('timeZone') === timeZone;
    const options = { ttlSeconds, urgency, collapseKey, ignoreQuietHours, trackClicks };
    const body = {
      name: text('name'),
      every: Number(text('every')),
      unit: text('unit') as Schedule['unit'],
      startsAt: text('startsAt'),
      timeZone: text('timeZone'),
      endsAt: keepsEnd
        ? stored?.endsAt
        : DateTime.fromISO(text('endsAt'), { zone: text('timeZone') }).toISO(),
      enabled: !text('off'),
      message: {
        ...options,
        ...readContent(values, 'message.', stored?.message),
        ...readRecipients(values, 'message.', stored?.message),
      },
    };
    return stored
      ? call(api.PATCH(`${S}/message-schedules/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/message-schedules`, { params: { path }, body }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the recurring message' : 'New recurring message'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        <div className="pair">
          <TextField
            label="Every"
            name="every"
            type="number"
            min={1}
            defaultValue={stored?.every ?? 1}
            required
          />
          <SelectField label="Unit" name="unit" choices={UNITS} defaultValue={stored?.unit ?? 'week'} />
          <TextField
            label="First run"
            name="startsAt"
            type="datetime-local"
            defaultValue={stored?.startsAt}
            required
          />
          <SelectField
            label="In the time zone"
            name="timeZone"
            choices={timeZoneChoices(timeZone)}
            defaultValue={timeZone}
          />
          <TextField
            label="Ends"
            name="endsAt"
            type="datetime-local"
            defaultValue={localEnd}
            hint="In that time zone. A run at this very time is still sent."
          />
        </div>
        <ContentFields site={site} prefix="message." stored={stored?.message} />
        <RecipientFields site={site} prefix="message." stored={stored?.message} />
        <Checkbox label="Off" name="off" defaultChecked={stored?.enabled === false} />
      </Form>
    </Dialog>
  );
}
