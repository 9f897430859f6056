import { useState } from 'react';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { authorName } from '../people/names';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Confirm, Dialog } from '../ui/dialogs';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Notice, QueryResult } from '../ui/states';
import { CHANNEL_SETUP } from './channel-setup';
import { describeDevice, useDevices } from './Devices';
import { CHANNEL_NAMES, type ChannelKind, StateBadge, useChannels } from './messaging';

const CHANNEL = `${S}/channels/{kind}` as const;

type Channel = Schemas['ChannelDto'];

interface DialogProps {
  site: Site;
  kind: ChannelKind;
  onClose: () => void;
}

export function Channels({ site }: { site: Site }) {
  const path = useSitePath(site);
  const mayWrite = useTeam().can('channels:write');
  const [open, setOpen] = useState<{ kind: ChannelKind; isTest?: boolean }>();
  const onClose = () => setOpen(undefined);

  function row(kind: ChannelKind, channel: Channel | undefined) {
    return (
      <li key={kind} className="setting">
        <div className="stack tight">
          <strong>
            {CHANNEL_NAMES[kind]}{' '}
            {channel && (
              <StateBadge
                state={channel.status === 'active' && channel.error ? 'not_sending' : channel.status}
              />
            )}
          </strong>
          <small className={channel?.error ? 'error' : 'muted'}>
            {channel?.error ?? channel?.subscribeUrl ?? CHANNEL_SETUP[kind].summary}
          </small>
          {channel?.callbackUrl && (
            <small className="muted">In Twilio, send incoming texts to {channel.callbackUrl}</small>
          )}
        </div>
        {mayWrite && (
          <div className="row">
            {channel && <button onClick={() => setOpen({ kind, isTest: true })}>Test</button>}
            <button onClick={() => setOpen({ kind })}>{channel ? 'Edit' : 'Set up'}</button>
            {channel && (
              <Confirm
                label="Delete"
                question={`Delete ${CHANNEL_NAMES[kind]}?`}
                typed={kind}
                action={() => call(api.DELETE(CHANNEL, { params: { path: { ...path, kind } } }))}
              >
                <p>
                  All its subscribers are deleted with it. To stop sending for a while, edit it and turn it
                  off.
                </p>
              </Confirm>
            )}
          </div>
        )}
      </li>
    );
  }

  return (
    <Panel title="Channels">
      <QueryResult query={useChannels(site)}>
        {(channels) => {
          const find = (kind: ChannelKind) => channels.find((each) => each.kind === kind);
          return (
            <>
              <ul className="channels">
                {(Object.keys(CHANNEL_NAMES) as ChannelKind[]).map((kind) => row(kind, find(kind)))}
              </ul>
              {open?.isTest && <TestDialog {...{ site, kind: open.kind, onClose }} />}
              {open && !open.isTest && (
                <SetupDialog {...{ site, kind: open.kind, onClose }} stored={find(open.kind)} />
              )}
            </>
          );
        }}
      </QueryResult>
    </Panel>
  );
}

function SetupDialog({ site, kind, stored, onClose }: DialogProps & { stored?: Channel }) {
  const path = { ...useSitePath(site), kind };
  const { steps, fields } = CHANNEL_SETUP[kind];
  const isBot = kind === 'telegram' || kind === 'max';
  const save = useAction(({ text }: Values) => {
    const given = fields.map(
      ({ name }) => [name, text(name).trim() || (name === 'replyTo' ? null : undefined)] as const,
    );
    const body = {
      ...Object.fromEntries(given),
      enabled: !text('off'),
      ...(kind === 'apns' && { sandbox: !!text('sandbox') }),
      ...(isBot && { updates: (text('updates') || undefined) as 'polling' }),
    };
    return call(api.PUT(CHANNEL, { params: { path }, body }));
  }, onClose);
  return (
    <Dialog title={CHANNEL_NAMES[kind]} onClose={onClose}>
      <Form action={save} submit={stored?.status === 'paused' ? 'Save and resume' : 'Save'}>
        <p className="muted">{steps}</p>
        {fields.map(({ isSecret, isLong, isOptional, ...field }) => {
          const common = {
            ...field,
            autoComplete: 'off',
            required: !isOptional && !(isSecret && stored),
            placeholder: isSecret && stored ? 'Stored. Leave it empty to keep it' : undefined,
            defaultValue: stored?.details[field.name] as string | undefined,
          };
          return isLong ? (
            <TextArea key={field.name} {...common} rows={4} />
          ) : (
            <TextField key={field.name} {...common} type={isSecret ? 'password' : 'text'} />
          );
        })}
        {isBot && (
          <SelectField
            label="Updates"
            name="updates"
            choices={{
              ...(!stored && { '': 'Whichever this server can' }),
              webhook: 'By webhook',
              polling: 'By polling',
            }}
            defaultValue={stored?.details.updates as string | undefined}
            hint="A webhook needs a public https address."
          />
        )}
        {kind === 'apns' && (
          <Checkbox
            label="Sandbox, for development builds"
            name="sandbox"
            defaultChecked={!!stored?.details.sandbox}
          />
        )}
        {stored && (
          <Checkbox
            label="Off: nobody can subscribe, and its messages wait"
            name="off"
            defaultChecked={!stored.enabled}
          />
        )}
      </Form>
    </Dialog>
  );
}

function TestDialog({ site, kind, onClose }: DialogProps) {
  const path = { ...useSitePath(site), kind };
  const test = useAction(({ text }: Values) =>
    call(
      api.POST(`${CHANNEL}/test`, { params: { path }, body: { deviceId: text('deviceId') || undefined } }),
    ),
  );
  const devices = useDevices(site, { channel: kind }).data ?? [];
  const choices = devices.map(
    (device) => [device.id, `${authorName(device.person)}: ${describeDevice(device)}`] as const,
  );
  return (
    <Dialog title={`Test ${CHANNEL_NAMES[kind]}`} onClose={onClose}>
      <Form action={test} submit="Send a test">
        {kind === 'mail' ? (
          <p>It goes to your own address.</p>
        ) : (
          <SelectField
            label="Device"
            name="deviceId"
            choices={choices}
            required
            hint="Subscribe a device of your own first. The newest is at the top."
          />
        )}
        {test.data && (
          <Notice tone={test.data.ok ? 'good' : 'bad'}>
            {test.data.error?.message ?? 'The provider has accepted it.'}
          </Notice>
        )}
      </Form>
    </Dialog>
  );
}
