import { api, call, ifMatch, type Schemas, T } from '../api/client';
import { DEFAULT_EVENTS, EVENT_LABELS } from '../api/labels';
import { useAction } from '../api/queries';
import { GRACE_HOURS, ShownOnce } from '../settings/ShownOnce';
import { useTeam } from '../shell/team';
import { Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';

export type Webhook = Schemas['WebhookDto'];
type EventType = Webhook['events'][number];

export const FORMAT_NAMES = { standard: 'Signed JSON', slack: 'Slack', discord: 'Discord' };

export function WebhookDialog({ webhook, onClose }: { webhook?: Webhook; onClose: () => void }) {
  const { team, sites } = useTeam();
  const save = useAction(
    async ({ text, all }: Values) => {
      if (all('events').length === 0) throw new Error('Choose at least one event.');

      const events = String(all('events')) === String(DEFAULT_EVENTS) ? [] : (all('events') as EventType[]);
      const body = { url: text('url'), format: text('format') as Webhook['format'], events };
      if (webhook)
        return call(
          api.PATCH(`${T}/webhooks/{id}`, {
            params: { path: { team, id: webhook.id }, header: ifMatch(webhook) },
            body,
          }),
        ).then(() => null);
      const { secret, format } = await call(
        api.POST(`${T}/webhooks`, {
          params: { path: { team } },
          body: { ...body, siteId: text('siteId') || null },
        }),
      );
      // Slack and Discord check no signature.
      return format === 'standard' ? secret : null;
    },
    (secret) => void (secret ?? onClose()),
  );
  return (
    <Dialog title={webhook ? 'Edit the webhook' : 'New webhook'} onClose={onClose}>
      {save.data ? (
        <ShownOnce what="secret" value={save.data} onClose={onClose} />
      ) : (
        <Form action={save} submit={webhook ? 'Save' : 'Add the webhook'}>
          <TextField
            label="URL"
            name="url"
            defaultValue={webhook?.url}
            hint={
              webhook?.url.endsWith('…') && '"…" stands for its secret part. Leave it in place to keep that.'
            }
            autoComplete="off"
            required
          />
          <div className="pair">
            <SelectField label="Format" name="format" choices={FORMAT_NAMES} defaultValue={webhook?.format} />
            {!webhook && (
              <SelectField
                label="Site"
                name="siteId"
                choices={[['', 'All sites'], ...sites.map(({ id, name }) => [id, name] as const)]}
              />
            )}
          </div>
          <fieldset className="columns">
            <legend>Events</legend>
            {Object.entries(EVENT_LABELS).map(([type, label]) => (
              <Checkbox
                key={type}
                label={label}
                name="events"
                value={type}
                defaultChecked={(webhook?.events.length ? webhook.events : DEFAULT_EVENTS).includes(type)}
              />
            ))}
          </fieldset>
        </Form>
      )}
    </Dialog>
  );
}

export function RotateSecretDialog({ webhook: { id }, onClose }: { webhook: Webhook; onClose: () => void }) {
  const params = { path: { team: useTeam().team, id } };
  const rotate = useAction(({ text }: Values) =>
    call(
      api.POST(`${T}/webhooks/{id}/rotate-secret`, {
        params,
        body: { graceHours: Number(text('graceHours')) },
      }),
    ),
  );
  return (
    <Dialog title="Rotate the secret" onClose={onClose}>
      {rotate.data ? (
        <ShownOnce what="secret" value={rotate.data.secret} onClose={onClose} />
      ) : (
        <Form action={rotate} submit="Rotate">
          <SelectField
            label="Signing with the old secret ends"
            name="graceHours"
            choices={GRACE_HOURS}
            defaultValue="24"
          />
        </Form>
      )}
    </Dialog>
  );
}
