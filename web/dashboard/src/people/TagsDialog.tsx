import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { api, call, S } from '../api/client';
import { readAll, useAction } from '../api/queries';
import { Dialog } from '../ui/dialogs';
import { number } from '../ui/format';
import { Checkbox, Form, SelectField, TextField, type Values } from '../ui/forms';
import { Empty, QueryResult } from '../ui/states';

/** Renames a tag on all people, or removes it from them. */
export function TagsDialog({ path, onClose }: { path: { team: string; site: string }; onClose: () => void }) {
  const tags = useQuery({
    queryKey: [path, 'person tags'],
    queryFn: () =>
      readAll((cursor) =>
        call(api.GET(`${S}/person-tags`, { params: { path, query: { cursor, limit: 200 } } })),
      ),
  });
  const [isRemoving, setRemoving] = useState(false);
  const change = useAction(({ text }: Values) => {
    const tag = text('tag');
    return isRemoving
      ? call(api.POST(`${S}/person-tags/remove`, { params: { path }, body: { tag } }))
      : call(api.POST(`${S}/person-tags/rename`, { params: { path }, body: { tag, to: text('to') } }));
  }, onClose);
  return (
    <Dialog title="Tags" onClose={onClose}>
      <QueryResult query={tags}>
        {(all) =>
          all.length === 0 ? (
            <Empty title="Nobody has a tag yet">Add one by editing a person, or with an import.</Empty>
          ) : (
            <Form
              action={change}
              submit={isRemoving ? 'Remove' : 'Rename'}
              tone={isRemoving ? 'danger' : 'primary'}
            >
              <SelectField
                label="Tag"
                name="tag"
                choices={all.map(({ tag, people }) => [tag, `${tag} (${number(people)})`] as const)}
              />
              <Checkbox
                label="Remove it from everyone. This cannot be undone"
                onChange={({ target }) => setRemoving(target.checked)}
              />
              {!isRemoving && <TextField label="New name" name="to" required />}
            </Form>
          )
        }
      </QueryResult>
    </Dialog>
  );
}
