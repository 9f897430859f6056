import { useMutation, useQuery } from '@tanstack/react-query';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { CopyButton } from '../ui/CopyButton';
import { RepeatedFields } from '../ui/RepeatedFields';
import { Checkbox, SaveForm, SelectField, TextArea, TextField, type Values, valuesOf } from '../ui/forms';
import { Panel } from '../ui/layout';
import { ErrorMessage, QueryResult } from '../ui/states';
import type { SitePath } from '../uploads/Attachments';
import { FORMATS, LANGUAGES } from './ContentFields';
import { MessagePreview } from './MessagePreview';
import { CHANNEL_NAMES } from './messaging';

type Settings = Schemas['SignInSettingsDto'];
type Template = Schemas['CodeTemplateDto'];

function readTemplate({ text, all }: Values): Template | null {
  if (!text('codeTemplate').trim()) return null;
  const translations = all('translations').map((prefix) => ({
    language: text(`${prefix}language`),
    text: text(`${prefix}text`),
  }));
  return { text: text('codeTemplate'), format: text('format'), translations } as Template;
}

export function SiteSignIn({ site }: { site: Site }) {
  const path = useSitePath(site);
  const query = useQuery({
    queryKey: [path, 'sign-in'],
    queryFn: () => call(api.GET(`${S}/sign-in`, { params: { path } })),
  });
  return <QueryResult query={query}>{(stored) => <SettingsForm path={path} stored={stored} />}</QueryResult>;
}

function SettingsForm({ path, stored }: { path: SitePath; stored: Settings }) {
  const save = useAction((values: Values) => {
    const given = (name: string) => values.text(name).trim() || null;
    const body = {
      botEnabled: !!given('botEnabled'),
      siteUrl: given('siteUrl'),
      callbackUrl: given('callbackUrl'),
      buttonText: given('buttonText'),
      codeTemplate: readTemplate(values),
    };
    return call(api.PUT(`${S}/sign-in`, { params: { path, header: ifMatch(stored) }, body }));
  });
  const preview = useMutation({
    mutationFn: (values: Values) =>
      call(
        api.POST(`${S}/messages/preview`, {
          params: { path },
          body: { ...readTemplate(values), vars: { code: '123456', minutes: 5 } },
        }),
      ),
  });
  const template = stored.codeTemplate;

  return (
    <SaveForm action={save}>
      <div className="halves">
        <Panel title="Sign-in through a bot">
          <p className="muted">
            Your users confirm in Telegram or Max, and your server exchanges a code for who they are. The
            portal has its own switch, under Access.
          </p>
          <Checkbox
            label="Let the site's users sign in through its bots"
            name="botEnabled"
            defaultChecked={stored.botEnabled}
          />
          <TextField
            label="Callback URL"
            name="callbackUrl"
            type="url"
            defaultValue={stored.callbackUrl ?? ''}
            hint="Users return to this page, with code and state in the query string."
          />
          <TextField
            label="Site's URL"
            name="siteUrl"
            type="url"
            defaultValue={stored.siteUrl ?? ''}
            placeholder="Same as the callback URL"
            hint="The bot shows its domain when it asks the user to confirm."
          />
          <TextField
            label="Text of the button that leads back"
            name="buttonText"
            defaultValue={stored.buttonText ?? ''}
          />
          {stored.links.map(({ channel, url, qrCode }) => (
            <div key={channel} className="row">
              <img
                src={qrCode}
                alt={`QR code of the link for ${CHANNEL_NAMES[channel]}`}
                width={120}
                height={120}
              />
              <code className="submitted">{url}</code>
              <CopyButton value={url} />
            </div>
          ))}
        </Panel>
        <Panel title="One-time codes">
          <p className="muted">
            Your server asks for a code through the API. It has six digits, and works for five minutes and
            five attempts.
          </p>
          <TextArea
            label="Template"
            name="codeTemplate"
            rows={3}
            defaultValue={template?.text}
            placeholder="Copper's own text, in the person's language"
            hint="It must show {{ code }}, and may use {{ minutes }}."
          />
          <SelectField label="Format" name="format" choices={FORMATS} defaultValue={template?.format} />
          <RepeatedFields noun="translation" name="translations" stored={template?.translations} max={8}>
            {(prefix, translation) => (
              <>
                <SelectField
                  label="Language"
                  name={`${prefix}language`}
                  choices={LANGUAGES}
                  defaultValue={translation?.language}
                />
                <TextArea
                  label="Text"
                  name={`${prefix}text`}
                  rows={2}
                  defaultValue={translation?.text}
                  required
                />
              </>
            )}
          </RepeatedFields>
          <div className="row">
            <button
              type="button"
              onClick={({ currentTarget: { form } }) => form && preview.mutate(valuesOf(form))}
            >
              Show a preview
            </button>
          </div>
          <ErrorMessage error={preview.error} />
          {preview.data && <MessagePreview preview={preview.data} first="telegram" />}
        </Panel>
      </div>
    </SaveForm>
  );
}
