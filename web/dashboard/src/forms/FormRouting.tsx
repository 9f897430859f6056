import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, S, type Schemas, type Site, T } from '../api/client';
import { readAll } from '../api/queries';
import { CHANNEL_NAMES } from '../messages/messaging';
import { authorName } from '../people/names';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { RepeatedFields } from '../ui/RepeatedFields';
import { capitalized } from '../ui/format';
import { Checkbox, SaveForm, SelectField, TextField, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import { useStoredState } from '../ui/stored-values';
import { type FormViewProps, useSaveForm } from './queries';

type Recipient = Schemas['RecipientDto'];
type Rule = Schemas['RuleDto'];
/** Labels by `type:id`. */
type RecipientChoices = Array<readonly [key: string, label: string]>;

const ACTIONS = { deliver: 'Deliver', spam: 'Mark as spam', block: 'Block, and store nothing' };
const CONDITIONS = { always: 'Always', contains: 'If a field contains', equals: 'If a field equals' };

const keyOf = ({ type, id = '' }: Recipient) => `${type}:${id}`;

function readRecipients({ all }: Values, name: string): Recipient[] {
  return all(name).map((key) => {
    const [type, id] = key.split(':');
    return { type: type as Recipient['type'], id: id || undefined };
  });
}

function readRule(values: Values, prefix: string): Rule {
  const text = (name: string) => values.text(prefix + name);
  const operator = text('operator') as keyof typeof CONDITIONS;
  return {
    when:
      operator === 'always'
        ? undefined
        : { operator, field: text('when.field').trim() || '*', value: text('when.value') },
    action: text('action') as Rule['action'],
    recipients: readRecipients(values, `${prefix}recipients`),
    replacesDefaults: !!text('replacesDefaults'),
  };
}

function useRecipientChoices(site: Site) {
  const { team, can } = useTeam();
  const path = useSitePath(site);
  const query = { limit: 200 };
  const chats = async (channel: 'telegram' | 'max') =>
    can('people:read')
      ? (await call(api.GET(`${S}/devices`, { params: { path, query: { ...query, channel } } }))).data
      : [];
  return useQuery({
    queryKey: [path, 'form recipients'],
    async queryFn(): Promise<RecipientChoices> {
      const [members, addresses, telegram, max, webhooks] = await Promise.all([
        readAll((cursor) =>
          call(api.GET(`${T}/members`, { params: { path: { team }, query: { ...query, cursor } } })),
        ),
        call(api.GET(`${S}/form-addresses`, { params: { path, query } })),
        chats('telegram'),
        chats('max'),
        can('webhooks:write')
          ? call(api.GET(`${T}/webhooks`, { params: { path: { team }, query } }))
          : { data: [] },
      ]);
      const choice = (type: Recipient['type'], id: string, label: string) =>
        [keyOf({ type, id }), label] as const;
      const unless = (isConfirmed: boolean) =>
        isConfirmed ? '' : ' (gets nothing until the address is confirmed)';
      return [
        choice('team', '', 'Every member'),
        ...members.map(({ id, name, email, emailVerified }) =>
          choice('member', id, (name ?? email) + unless(emailVerified)),
        ),
        ...addresses.data.map(({ id, email, confirmed }) => choice('address', id, email + unless(confirmed))),
        ...webhooks.data
          .filter(({ siteId }) => !siteId || siteId === site.id)
          .map(({ id, url }) => choice('webhook', id, `Webhook: ${url}`)),
        ...[...telegram, ...max].map(({ id, channel, person, label }) =>
          choice('chat', id, `${CHANNEL_NAMES[channel]}: ${authorName(person)}, ${label}`),
        ),
      ];
    },
  });
}

export function FormRouting(props: FormViewProps) {
  const { recipients, rules } = props.form;
  const save = useSaveForm(props, (values) => ({
    recipients: readRecipients(values, 'recipients'),
    rules: values.all('rules').map((prefix) => readRule(values, prefix)),
  }));
  return (
    <QueryResult query={useRecipientChoices(props.site)}>
      {(choices) => (
        <SaveForm action={save}>
          <Panel title="Default recipients">
            <p className="muted">
              These get every submission, and so do webhooks with the event Form submitted. You can add a chat
              once it has started the site&apos;s bot.
            </p>
            <Recipients name="recipients" choices={choices} stored={recipients} />
          </Panel>
          <Panel title="Rules">
            <p className="muted">
              Every rule that applies counts. Blocking outranks spam, and spam outranks delivery.
            </p>
            <RepeatedFields noun="rule" name="rules" stored={rules} max={40}>
              {(prefix, stored) => <RuleFields {...{ prefix, stored, choices }} />}
            </RepeatedFields>
          </Panel>
        </SaveForm>
      )}
    </QueryResult>
  );
}

function RuleFields({
  prefix,
  stored,
  choices,
}: {
  prefix: string;
  stored?: Rule;
  choices: RecipientChoices;
}) {
  const [operator, setOperator] = useState<string>(stored ? (stored.when?.operator ?? 'always') : 'contains');
  const [action, setAction] = useState<string>(stored?.action ?? 'deliver');
  return (
    <>
      <div className="pair">
        <SelectField
          label="When"
          name={`${prefix}operator`}
          choices={CONDITIONS}
          value={operator}
          onChange={({ target }) => setOperator(target.value)}
        />
        {operator !== 'always' && (
          <>
            <TextField
              label="Field"
              name={`${prefix}when.field`}
              defaultValue={stored?.when?.field.replace(/^\*$/, '')}
              placeholder="Any field"
            />
            <TextField
              label="Value"
              name={`${prefix}when.value`}
              defaultValue={stored?.when?.value}
              required={operator === 'contains'}
            />
          </>
        )}
        <SelectField
          label="Action"
          name={`${prefix}action`}
          choices={ACTIONS}
          value={action}
          onChange={({ target }) => setAction(target.value)}
        />
      </div>
      {action === 'deliver' && (
        <>
          <Recipients name={`${prefix}recipients`} choices={choices} stored={stored?.recipients} />
          <Checkbox
            label="Instead of the default recipients"
            name={`${prefix}replacesDefaults`}
            defaultChecked={stored?.replacesDefaults}
          />
        </>
      )}
    </>
  );
}

function Recipients({
  name,
  choices,
  stored = [],
}: {
  name: string;
  choices: RecipientChoices;
  stored?: Recipient[];
}) {
  const [keys, setKeys] = useStoredState(stored.map(keyOf));
  const listed = [...new Set([...stored.map(keyOf), ...keys])];
  const labels = new Map(choices);
  return (
    <>
      {listed.map((key) => (
        <Checkbox
          key={key}
          label={labels.get(key) ?? `${capitalized(key.split(':')[0] ?? '')} …${key.slice(-6)}`}
          name={name}
          value={key}
          checked={keys.includes(key)}
          onChange={({ target }) =>
            setKeys(target.checked ? [...keys, key] : keys.filter((each) => each !== key))
          }
        />
      ))}
      <SelectField
        label="Add a recipient"
        name="added"
        choices={[['', 'Choose…'], ...choices.filter(([key]) => !listed.includes(key))]}
        value=""
        onChange={({ target }) => setKeys([...keys, target.value])}
      />
    </>
  );
}
