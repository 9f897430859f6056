import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, ifMatch, S } from '../api/client';
import { queryClient, useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { SaveForm, TextArea, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { QueryResult } from '../ui/states';
import type { ItemPath } from './queries';

const PLANNING = `${S}/roadmap-items/{id}/planning`;

export function Notes({ path }: { path: ItemPath }) {
  const mayWrite = useTeam().can('roadmap:write');
  const read = () => call(api.GET(PLANNING, { params: { path } }));
  const planning = useQuery({ queryKey: [path, 'planning'], queryFn: read });
  /** `base` is the text that the edit started from. */
  const [draft, setDraft] = useState<{ base: string; text: string }>();

  const save = useAction<unknown, Values>(async () => {
    if (!draft) return;
    // The version also changes with the assignee, so the notes themselves are compared.
    const latest = await read();
    if (latest.notes !== draft.base) {
      setDraft({ base: latest.notes, text: `${latest.notes}\n\n${draft.text}` });
      throw new Error(
        'Someone else has changed these notes. Their version is now above yours: combine the two, and save again.',
      );
    }
    await call(
      api.PATCH(PLANNING, { params: { path, header: ifMatch(latest) }, body: { notes: draft.text } }),
    );
    setDraft((typed) => (typed === draft ? undefined : typed && { ...typed, base: draft.text }));
    queryClient.setQueryData([path, 'planning'], { ...latest, notes: draft.text });
  });

  if (!mayWrite && !planning.data?.notes) return null;
  return (
    <Panel title="Internal notes">
      <QueryResult query={planning}>
        {({ notes }) =>
          mayWrite ? (
            <SaveForm action={save}>
              <TextArea
                label="Only the team sees them, and no sync changes them."
                name="notes"
                rows={3}
                maxLength={20_000}
                value={draft?.text ?? notes}
                onChange={({ target }) => setDraft({ base: draft?.base ?? notes, text: target.value })}
              />
            </SaveForm>
          ) : (
            <p className="typed">{notes}</p>
          )
        }
      </QueryResult>
    </Panel>
  );
}
