import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, S, type Schemas, type Site } from '../api/client';
import { readAll } from '../api/queries';
import { useSitePath } from '../sites/queries';
import { Checkbox, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { RepeatedFields } from '../ui/RepeatedFields';

export type Content = Schemas['ComposeDto'];
type Button = NonNullable<Content['buttons']>[number][number];

export const FORMATS = { plain: 'Plain text', markdown: 'Markdown', html: 'HTML' };
const MEDIA_TYPES = { image: 'Image', video: 'Video', file: 'File' };
export const LANGUAGES = ['en', 'de', 'fr', 'es', 'pt', 'ru', 'ja', 'ar'].map(
  (code) => [code, new Intl.DisplayNames('en', { type: 'language' }).of(code) ?? code] as const,
);

interface Props {
  site: Site;
  /** Starts the name of each field, so that a form can hold several messages. It is their path in the API. */
  prefix?: string;
  stored?: Content | null;
  /** A template cannot use another, and gets its variables from each message. */
  isTemplate?: boolean;
}

export function ContentFields({ site, prefix = '', stored, isTemplate }: Props) {
  const path = useSitePath(site);
  const [template, setTemplate] = useState(stored?.template ?? '');
  const { data: keys = [] } = useQuery({
    queryKey: [path, 'template keys'],
    queryFn: async () =>
      (
        await readAll((cursor) =>
          call(api.GET(`${S}/message-templates`, { params: { path, query: { cursor } } })),
        )
      ).map(({ key }) => key),
  });
  const templates = [...new Set([...keys, template])].filter(Boolean).map((key) => [key, key] as const);
  const variables = (
    <TextArea
      label="Variables"
      name={`${prefix}vars`}
      rows={2}
      defaultValue={Object.keys(stored?.vars ?? {}).length > 0 ? JSON.stringify(stored?.vars) : ''}
      placeholder='{ "order": "A-17" }'
      hint="As JSON."
    />
  );
  return (
    <>
      {!isTemplate && templates.length > 0 && (
        <SelectField
          label="Template"
          name={`${prefix}template`}
          choices={[['', 'None'], ...templates]}
          value={template}
          onChange={({ target }) => setTemplate(target.value)}
        />
      )}
      {template ? (
        variables
      ) : (
        <>
          <TextField label="Title" name={`${prefix}title`} defaultValue={stored?.title} />
          <TextArea
            label="Text"
            name={`${prefix}text`}
            rows={4}
            defaultValue={stored?.text}
            hint={isTemplate && 'Liquid, such as {{ person.name }} or {{ order }}.'}
          />
          <div className="pair">
            <SelectField
              label="Format"
              name={`${prefix}format`}
              choices={FORMATS}
              defaultValue={stored?.format}
            />
            <TextField label="Link" name={`${prefix}url`} placeholder="https://" defaultValue={stored?.url} />
          </div>
          {!isTemplate && (
            <Checkbox
              label="Fill in variables, such as {{ person.name }}"
              name={`${prefix}liquid`}
              defaultChecked={!!stored?.vars}
            />
          )}
          <Extras prefix={prefix} stored={stored} />
        </>
      )}
    </>
  );
}

function Extras({ prefix, stored }: Omit<Props, 'site'>) {
  const buttons = stored?.buttons?.flatMap((row) =>
    row.map((button, index) => ({ ...button, isBeside: index > 0 })),
  );
  return (
    <details open={!!(stored?.media ?? buttons?.length ?? stored?.translations?.length)}>
      <summary>Image or file, buttons and translations</summary>
      <div className="stack">
        <div className="pair">
          <SelectField
            label="Attachment"
            name={`${prefix}media.type`}
            choices={MEDIA_TYPES}
            defaultValue={stored?.media?.type}
          />
          <TextField
            label="Its address"
            name={`${prefix}media.url`}
            placeholder="https://"
            defaultValue={stored?.media?.url}
          />
        </div>
        <RepeatedFields noun="button" name={`${prefix}buttons`} stored={buttons} max={15}>
          {(name, button, index) => (
            <>
              <div className="pair">
                <TextField label="Label" name={`${name}text`} defaultValue={button?.text} required />
                <SelectField
                  label="Action"
                  name={`${name}action`}
                  choices={{ url: 'Open a link', data: 'Tell your webhook' }}
                  defaultValue={button?.data ? 'data' : 'url'}
                />
              </div>
              <TextField
                label="Link or data"
                name={`${name}value`}
                defaultValue={button?.url ?? button?.data}
                required
              />
              {index > 0 && (
                <Checkbox
                  label="Beside the button before it"
                  name={`${name}beside`}
                  defaultChecked={button?.isBeside}
                />
              )}
            </>
          )}
        </RepeatedFields>
        <RepeatedFields
          noun="translation"
          name={`${prefix}translations`}
          stored={stored?.translations}
          max={LANGUAGES.length}
        >
          {(name, translation) => (
            <>
              <div className="pair">
                <SelectField
                  label="Language"
                  name={`${name}language`}
                  choices={LANGUAGES}
                  defaultValue={translation?.language}
                />
                <TextField label="Translated title" name={`${name}title`} defaultValue={translation?.title} />
              </div>
              <TextArea
                label="Translated text"
                name={`${name}text`}
                rows={3}
                defaultValue={translation?.text}
              />
            </>
          )}
        </RepeatedFields>
      </div>
    </details>
  );
}

/** What only the API can set is taken over from `stored`. */
export function readContent({ text, all }: Values, prefix = '', stored?: Content | null): Content {
  const given = (name: string) => text(name).trim() || undefined;
  const template = given(`${prefix}template`);
  const { iconUrl, badgeUrl, data } = stored ?? {};
  if (template)
    return {
      ...(stored?.template === template && stored),
      template,
      vars: readVariables(given(`${prefix}vars`)),
    };
  const buttons: Button[][] = [];
  for (const name of all(`${prefix}buttons`)) {
    const row = (text(`${name}beside`) && buttons.pop()) || [];
    buttons.push([...row, { text: text(`${name}text`), [text(`${name}action`)]: text(`${name}value`) }]);
  }
  const translations = all(`${prefix}translations`).map((name) => {
    const language = text(`${name}language`) as 'en';
    return {
      ...stored?.translations?.find((each) => each.language === language),
      language,
      title: given(`${name}title`),
      text: given(`${name}text`),
    };
  });
  const mediaUrl = given(`${prefix}media.url`);
  return {
    title: given(`${prefix}title`),
    text: given(`${prefix}text`),
    format: text(`${prefix}format`) as Content['format'],
    url: given(`${prefix}url`),
    media: mediaUrl ? { type: text(`${prefix}media.type`) as 'image', url: mediaUrl } : undefined,
    buttons: buttons.length > 0 ? buttons : undefined,
    translations: translations.length > 0 ? translations : undefined,
    vars: text(`${prefix}liquid`) ? (stored?.vars ?? {}) : undefined,
    iconUrl,
    badgeUrl,
    data,
  };
}

export function readVariables(json = '{}'): Content['vars'] {
  try {
    return JSON.parse(json) as Content['vars'];
  } catch {
    throw new Error('The variables are not valid JSON.');
  }
}

/** An edit leaves alone what it does not name, so a field that was emptied is sent as `null`. */
export function withCleared<Body extends Content>(body: Body): Body {
  const cleared = {
    title: null,
    text: null,
    url: null,
    media: null,
    buttons: null,
    translations: null,
    vars: null,
  };
  return { ...cleared, ...(JSON.parse(JSON.stringify(body)) as Body) };
}
