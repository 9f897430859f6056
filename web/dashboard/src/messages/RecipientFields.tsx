import { useState } from 'react';
import type { Schemas, Site } from '../api/client';
import { PersonPicker } from '../people/PersonPicker';
import { useSitePath } from '../sites/queries';
import { pluralize, splitTags } from '../ui/format';
import { Checkbox, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { choiceOf } from '../ui/Picker';
import { CHANNEL_NAMES, type ChannelKind, useChannels, useTopics } from './messaging';

export type Recipients = Schemas['RecipientsDto'];

const STRATEGIES = { all: 'Every device of each person', first: 'One device each: the first that works' };

export function RecipientFields({
  site,
  prefix = '',
  stored,
}: {
  site: Site;
  prefix?: string;
  stored?: Recipients;
}) {
  const to = stored?.to;
  const listed = to?.personIds ?? to?.deviceIds;
  const [who, setWho] = useState(listed ? 'stored' : to?.tags ? 'tags' : 'all');
  // The stored topic is listed also while the others load, because a form without it would reach more people.
  const topics =
    useTopics(site).data?.map(({ key, title }) => [key, title] as const) ??
    (to?.topic ? [[to.topic, to.topic] as const] : []);
  const audiences = {
    ...(listed && { stored: pluralize(listed.length, 'chosen recipient') }),
    all: 'All subscribers',
    tags: 'People with a tag',
    person: 'One person',
    users: 'A list of user ids',
  };
  const path = useSitePath(site);
  return (
    <>
      <div className="pair">
        <SelectField
          label="To"
          name="who"
          choices={audiences}
          value={who}
          onChange={({ target }) => setWho(target.value)}
        />
        {topics.length > 0 && (
          <SelectField
            label="Topic"
            name={`${prefix}to.topic`}
            choices={[['', 'None'], ...topics]}
            defaultValue={to?.topic}
            hint="Only those who get it are reached."
          />
        )}
      </div>
      {who === 'tags' && (
        <TextField
          label="Tags"
          name={`${prefix}to.tags`}
          defaultValue={to?.tags?.join(', ')}
          hint="Any of them, separated by commas."
          required
        />
      )}
      {who === 'users' && (
        <TextArea
          label="User ids"
          name={`${prefix}to.externalIds`}
          rows={3}
          hint="Your site's own ids, one on each line."
          required
        />
      )}
      {who === 'person' && <PersonPicker path={path} />}
      <ChannelChoices site={site} stored={stored?.channels} />
      <SelectField
        label="Devices"
        name={`${prefix}strategy`}
        choices={STRATEGIES}
        defaultValue={stored?.strategy}
      />
    </>
  );
}

/** A stored channel is listed also while it is off, because a form without it would reach people in other ways. */
export function ChannelChoices({ site, stored = [] }: { site: Site; stored?: ChannelKind[] }) {
  const { data: channels } = useChannels(site);
  const enabled = (channels ?? []).filter((each) => each.enabled).map(({ kind }) => kind);
  const kinds = [...new Set([...stored, ...enabled])];
  return (
    (kinds.length > 1 || stored.length > 0) && (
      <fieldset className="columns">
        <legend>Channels</legend>
        <input type="hidden" name="channelCount" value={kinds.length} />
        {kinds.map((kind) => (
          <Checkbox
            key={kind}
            label={CHANNEL_NAMES[kind] + (channels && !enabled.includes(kind) ? ' (off)' : '')}
            name="channels"
            value={kind}
            defaultChecked={stored.length === 0 || stored.includes(kind)}
          />
        ))}
      </fieldset>
    )
  );
}

/** With all ticked the list is empty, which means all in the site's own order. One that was stored as a list stays a list. */
export function readChannels({ all, text }: Values, stored: ChannelKind[] = []): ChannelKind[] {
  const chosen = all('channels') as ChannelKind[];
  if (stored.length === 0 && chosen.length === Number(text('channelCount'))) return [];
  if (chosen.length === 0) throw new Error('Choose at least one channel.');
  return chosen;
}

export function readRecipients(values: Values, prefix = '', stored?: Recipients): Recipients {
  const { text } = values;
  const audiences: Record<string, () => Recipients['to'] | undefined> = {
    stored: () => stored?.to,
    all: () => ({ all: true }),
    tags: () => ({ tags: splitTags(text(`${prefix}to.tags`)) }),
    person: () => ({ personIds: [choiceOf(values)] }),
    users: () => ({
      externalIds: text(`${prefix}to.externalIds`)
        .split('\n')
        .filter((id) => id.trim()),
    }),
  };
  return {
    to: { ...audiences[text('who')]?.(), topic: text(`${prefix}to.topic`) || undefined },
    channels: readChannels(values, stored?.channels),
    strategy: text(`${prefix}strategy`) as Recipients['strategy'],
  };
}
