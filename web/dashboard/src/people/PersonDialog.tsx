import { api, call, ifMatch, S } from '../api/client';
import { useAction } from '../api/queries';
import { Dialog } from '../ui/dialogs';
import { splitTags } from '../ui/format';
import { Checkbox, Form, TextArea, TextField, type Values } from '../ui/forms';
import type { SitePath } from '../uploads/Attachments';
import type { Person } from './names';

type Properties = Record<string, string | number | boolean | null>;

const toLines = (properties: Properties) =>
  Object.entries(properties).map(([name, value]) => `${name} = ${String(value)}`);

function readValue(text: string): Properties[string] {
  if (text === 'true' || text === 'false') return text === 'true';
  return /^-?(?:0|[1-9]\d{0,14})(?:\.\d+)?$/.test(text) ? Number(text) : text;
}

/** Only the lines that differ are sent, so that a value which was left alone keeps its type. */
function toPropertyChanges(text: string, stored: Properties): Properties {
  const lines = text.split(/\r?\n/).filter((line) => line.trim());
  const storedLines = toLines(stored);
  const removed = Object.keys(stored)
    .filter((_, index) => !lines.includes(storedLines[index] ?? ''))
    .map((name) => [name, null] as const);
  const changed = lines
    .filter((line) => !storedLines.includes(line))
    .map((line) => {
      const [, name, value] = /^(.*?)=(.*)$/.exec(line) ?? [];
      if (name === undefined || value === undefined)
        throw new Error(`Write the property "${line}" as name = value.`);
      return [name.trim(), readValue(value.trim())] as const;
    });
  return Object.fromEntries([...removed, ...changed]);
}

export function PersonDialog({
  path: { team, site },
  person,
  onClose,
}: {
  path: SitePath;
  person?: Person;
  onClose: () => void;
}) {
  const properties = (person?.properties ?? {}) as Properties;
  const shown = { tags: person?.tags.join(', ') ?? '', properties: toLines(properties).join('\n') };
  const save = useAction(async ({ text }: Values) => {
    const body = {
      name: text('name').trim() || null,
      email: text('email') || null,
      externalId: text('externalId').trim() || null,
      tags: text('tags') === shown.tags ? undefined : splitTags(text('tags')),
      properties:
        text('properties').replaceAll('\r\n', '\n') === shown.properties
          ? undefined
          : toPropertyChanges(text('properties'), properties),
      invited: !!text('invited'),
    };
    return call(
      person
        ? api.PATCH(`${S}/people/{id}`, {
            params: { path: { team, site, id: person.id }, header: ifMatch(person) },
            body,
          })
        : api.POST(`${S}/people`, { params: { path: { team, site } }, body }),
    );
  }, onClose);
  return (
    <Dialog title={person ? 'Edit the person' : 'New person'} onClose={onClose}>
      <Form action={save} submit="Save">
        <TextField label="Name" name="name" defaultValue={person?.name ?? ''} autoComplete="off" />
        <TextField
          label="Email"
          name="email"
          type="email"
          defaultValue={person?.email ?? ''}
          autoComplete="off"
          hint="It gets no notifications until its owner has signed in."
        />
        <TextField
          label="User id"
          name="externalId"
          defaultValue={person?.externalId ?? ''}
          hint="The id that your site has for them."
        />
        <TextField label="Tags" name="tags" defaultValue={shown.tags} hint="Separated by commas." />
        <TextArea
          label="Properties"
          name="properties"
          rows={3}
          defaultValue={shown.properties}
          hint="One on each line, such as revenue = 1200."
        />
        <Checkbox
          label="May sign in by email while the portal is private"
          name="invited"
          defaultChecked={person?.invited ?? true}
        />
      </Form>
    </Dialog>
  );
}
