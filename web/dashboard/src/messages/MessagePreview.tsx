import { useState } from 'react';
import type { Schemas } from '../api/client';
import { pluralize } from '../ui/format';
import { SelectField } from '../ui/forms';
import { CHANNEL_NAMES, type ChannelKind } from './messaging';

export function MessagePreview({
  preview,
  first = 'web-push',
}: {
  preview: Schemas['MessagePreviewDto'];
  first?: ChannelKind;
}) {
  const [kind, setKind] = useState(first);
  const { text, segments } = preview.channels.find(({ channel }) => channel === kind) ?? {};
  return (
    <>
      <SelectField
        label="Preview"
        name="preview"
        choices={CHANNEL_NAMES}
        value={kind}
        onChange={({ target }) => setKind(target.value as ChannelKind)}
        hint={!!segments && `Billed as ${pluralize(segments, 'part')}.`}
      />
      <p className="typed message-text" dir="auto">
        {text}
      </p>
    </>
  );
}
