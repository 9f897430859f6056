import { useState } from 'react';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { capitalized } from '../ui/format';
import { Checkbox, SaveForm, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { type Content, ContentFields, readContent } from './ContentFields';
import { CHANNEL_NAMES, timeZoneChoices, useMessagingSettings } from './messaging';

type Settings = Schemas['MessagingSettingsDto'];

export function MessagingSettings({ site }: { site: Site }) {
  return (
    <QueryResult query={useMessagingSettings(site)}>
      {(settings) => <SettingsForm site={site} settings={settings} />}
    </QueryResult>
  );
}

function SettingsForm({ site, settings }: { site: Site; settings: Settings }) {
  const params = { path: useSitePath(site), header: ifMatch(settings) };
  const [order, setOrder] = useState(settings.channelOrder);
  const save = useAction((values: Values) => {
    const given = (name: string) => values.text(name).trim() || null;
    const greeting = (name: 'welcome' | 'goodbye') =>
      given(name) ? readContent(values, `${name}.`, settings[name]) : null;
    const quietHours = { from: values.text('quietHours.from'), until: values.text('quietHours.until') };
    const body = {
      senderName: given('senderName'),
      signature: given('signature'),
      iconUrl: given('iconUrl'),
      badgeUrl: given('badgeUrl'),
      heroImageUrl: given('heroImageUrl'),
      prefixesTitles: !!given('prefixesTitles'),
      timeZone: values.text('timeZone'),
      quietHours: quietHours.from || quietHours.until ? quietHours : null,
      channelOrder: order,
      welcome: greeting('welcome'),
      goodbye: greeting('goodbye'),
    };
    return call(api.PUT(`${S}/messaging`, { params, body }));
  });
  return (
    <SaveForm action={save}>
      <div className="halves">
        <div className="stack">
          <Panel title="Branding">
            <TextField
              label="Sender's name"
              name="senderName"
              defaultValue={settings.senderName ?? ''}
              placeholder="That of the portal"
            />
            <TextArea
              label="Signature"
              name="signature"
              rows={2}
              defaultValue={settings.signature ?? ''}
              hint="Ends chat messages, email and SMS."
            />
            <TextField
              label="Icon"
              name="iconUrl"
              type="url"
              defaultValue={settings.iconUrl ?? ''}
              placeholder="The portal's logo"
            />
            <TextField
              label="Badge"
              name="badgeUrl"
              type="url"
              defaultValue={settings.badgeUrl ?? ''}
              hint="The address of the small image in a phone's status bar."
            />
            <TextField
              label="Image on the subscribe page"
              name="heroImageUrl"
              type="url"
              defaultValue={settings.heroImageUrl ?? ''}
              placeholder="https://"
            />
            <Checkbox
              label="Start the title of a push with the sender's name"
              name="prefixesTitles"
              defaultChecked={settings.prefixesTitles}
            />
          </Panel>
          <Greeting site={site} name="welcome" label="Welcome each new device" stored={settings.welcome} />
          <Greeting
            site={site}
            name="goodbye"
            label="Say goodbye to a chat that unsubscribes"
            stored={settings.goodbye}
          />
        </div>
        <div className="stack">
          <Panel title="Quiet hours">
            <p className="muted">Messages wait until they are over, by each device&apos;s own clock.</p>
            <div className="pair">
              <TextField
                label="From"
                name="quietHours.from"
                type="time"
                defaultValue={settings.quietHours?.from}
              />
              <TextField
                label="Until"
                name="quietHours.until"
                type="time"
                defaultValue={settings.quietHours?.until}
              />
            </div>
            <SelectField
              label="Time zone"
              name="timeZone"
              choices={timeZoneChoices(settings.timeZone)}
              defaultValue={settings.timeZone}
              hint="For devices that have not told their own."
            />
          </Panel>
          <Panel title="Order of channels">
            <p className="muted">Where a person gets a message only once, the first that works is used.</p>
            <ol className="feed">
              {order.map((kind, index) => (
                <li key={kind} className="setting">
                  {CHANNEL_NAMES[kind]}
                  {index > 0 && (
                    <button
                      type="button"
                      className="quiet"
                      aria-label={`Move up: ${CHANNEL_NAMES[kind]}`}
                      onClick={() => setOrder(order.toSpliced(index, 1).toSpliced(index - 1, 0, kind))}
                    >
                      Move up
                    </button>
                  )}
                </li>
              ))}
            </ol>
          </Panel>
        </div>
      </div>
    </SaveForm>
  );
}

function Greeting({
  site,
  name,
  label,
  stored,
}: {
  site: Site;
  name: string;
  label: string;
  stored: Content | null;
}) {
  const [isOn, setOn] = useState(!!stored);
  return (
    <Panel title={`${capitalized(name)} message`}>
      <Checkbox label={label} name={name} checked={isOn} onChange={({ target }) => setOn(target.checked)} />
      {isOn ? (
        <ContentFields site={site} prefix={`${name}.`} stored={stored} />
      ) : (
        <p className="muted">Without it, only chats get a short answer in their language.</p>
      )}
    </Panel>
  );
}
