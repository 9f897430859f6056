import { useState } from 'react';
import { api, call, editParams, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { type EditorProps, Records } from '../ui/Records';
import { Dialog } from '../ui/dialogs';
import { Form, SaveForm, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, QueryResult } from '../ui/states';
import { AppKeys } from './AppKeys';
import { useAnalyticsSettings, useApps } from './queries';

type App = Schemas['AppDto'];

const PLATFORM_NAMES: Record<App['platform'], string> = {
  web: 'Website',
  backend: 'Server',
  apple: 'Apple',
  android: 'Android',
};

export function AnalyticsSetup({ site }: { site: Site }) {
  const path = useSitePath(site);
  const apps = useApps(site);
  const mayWrite = useTeam().can('apps:write');
  const settings = useAnalyticsSettings(site);
  return (
    <>
      <Records
        title="Apps"
        noun="app"
        query={apps}
        empty={
          <Empty title="No apps yet">
            An app is whatever sends events: a website, a server or a mobile app. Add one, and then create its
            key.
          </Empty>
        }
        mayWrite={mayWrite}
        columns={[
          {
            heading: 'App',
            kind: 'main',
            cell: ({ name, bundleId }) => (
              <>
                {name} <small>{bundleId}</small>
              </>
            ),
          },
          { heading: 'Platform', isMinor: true, cell: ({ platform }) => PLATFORM_NAMES[platform] },
        ]}
        nameOf={({ name }) => `${name} is deleted for good, with its keys, events, issues and attachments.`}
        editor={(stored, onClose) => <AppDialog {...{ site, stored, onClose }} />}
        remove={({ id }) => call(api.DELETE(`${S}/apps/{id}`, { params: { path: { ...path, id } } }))}
      />
      {apps.data?.map((app) => (
        <AppKeys key={app.id} site={site} app={app} />
      ))}
      {mayWrite && (
        <Panel title="Settings">
          <QueryResult query={settings}>
            {(loaded) => <SettingsForm site={site} settings={loaded} />}
          </QueryResult>
        </Panel>
      )}
    </>
  );
}

function AppDialog({ site, stored, onClose }: EditorProps<App>) {
  const path = useSitePath(site);
  const [platform, setPlatform] = useState(stored?.platform ?? 'web');
  const hasBundle = platform === 'apple' || platform === 'android' || !!stored?.bundleId;
  const save = useAction(({ text }: Values) => {
    const body = { name: text('name'), bundleId: text('bundleId').trim() || null };
    return stored
      ? call(api.PATCH(`${S}/apps/{id}`, { params: editParams(path, stored), body }))
      : call(api.POST(`${S}/apps`, { params: { path }, body: { ...body, platform } }));
  }, onClose);
  return (
    <Dialog title={stored ? 'Edit the app' : 'New app'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={stored?.name} required />
        {!stored && (
          <SelectField
            label="Platform"
            name="platform"
            choices={PLATFORM_NAMES}
            value={platform}
            onChange={({ target }) => setPlatform(target.value as App['platform'])}
          />
        )}
        {hasBundle && (
          <TextField
            label="Bundle id"
            name="bundleId"
            defaultValue={stored?.bundleId ?? ''}
            hint="If you set it, events from another bundle are refused."
          />
        )}
      </Form>
    </Dialog>
  );
}

const NUMBER_FIELDS = {
  eventRetentionDays: ['Days to keep events', 'Counted from their arrival. Older ones are deleted for good.'],
  metricRetentionDays: ['Days to keep metrics and funnel steps'],
  attachmentMibPerSite: ['Attachment storage, in MiB', "The team's upload quota also applies."],
  attachmentMibPerUser: ['Attachment storage per user, in MiB'],
} as const;

function SettingsForm({ site, settings }: { site: Site; settings: Schemas['AnalyticsSettingsDto'] }) {
  const path = useSitePath(site);
  const names = Object.keys(NUMBER_FIELDS) as Array<keyof typeof NUMBER_FIELDS>;
  const save = useAction(({ text }: Values) => {
    const body = {
      timeZone: text('timeZone'),
      ...Object.fromEntries(names.map((name) => [name, Number(text(name))])),
    };
    return call(api.PUT(`${S}/analytics`, { params: { path, header: ifMatch(settings) }, body }));
  });
  const zones = [...new Set(['UTC', settings.timeZone, ...Intl.supportedValuesOf('timeZone')])];
  return (
    <SaveForm action={save}>
      <SelectField
        label="Time zone"
        name="timeZone"
        choices={zones.map((zone) => [zone, zone] as const)}
        defaultValue={settings.timeZone}
        hint="Where days and weeks start."
      />
      <div className="halves">
        {names.map((name) => {
          const [label, hint] = NUMBER_FIELDS[name];
          return (
            <TextField
              key={name}
              {...{ name, label, hint }}
              type="number"
              min={0}
              defaultValue={settings[name]}
              required
            />
          );
        })}
      </div>
    </SaveForm>
  );
}
