import { useQuery } from '@tanstack/react-query';
import { useState, type ChangeEvent } from 'react';
import { Link, Redirect, useLocation } from 'wouter';
import { api, ApiError, call, ifMatch, S, type ItemDetail, type Site } from '../api/client';
import { queryClient, useAction } from '../api/queries';
import { itemPath } from '../planning/queries';
import { Toggle } from '../ui/filters';
import { PRIORITY_NAMES, STATUS_NAMES } from '../ui/format';
import { Checkbox, Form, SelectField, TextArea, TextField, type Values } from '../ui/forms';
import { Page } from '../ui/layout';
import { Notice, QueryResult } from '../ui/states';
import { Changes } from './Changes';
import { Markdown } from './Markdown';
import { differences, toFields, toUpdate, useDraft, type Fields } from './draft';
import { itemKey, useItem, type ItemPath } from './queries';

export function EditorPage({ site, id }: { site: Site; id: string }) {
  const { path, item } = useItem(site, id);
  return (
    <Page
      title="Edit the item"
      above={<Link href={itemPath({ id, siteId: site.id })}>{item.data?.title ?? site.name}</Link>}
    >
      <QueryResult query={item}>
        {(loaded) =>
          loaded.source === 'synced' ? (
            <Redirect replace to={itemPath(loaded)} />
          ) : (
            <Editor item={loaded} path={path} />
          )
        }
      </QueryResult>
    </Page>
  );
}

const isStale = (error: unknown) => error instanceof ApiError && error.status === 412;

function Editor({ item, path }: { item: ItemDetail; path: ItemPath }) {
  const [, navigate] = useLocation();
  const { version, base, edits, edit, discard } = useDraft(item);
  const [tab, setTab] = useState<'write' | 'preview'>('write');
  const fields = { ...toFields(item), ...edits };
  const wasOvertaken = item.version !== version;

  const save = useAction<void, Values>(
    async () => {
      // Sends the version that is on screen, because the user has seen every change that this save overwrites.
      const request = api.PATCH(`${S}/roadmap-items/{id}`, {
        params: { path, header: ifMatch(item) },
        body: toUpdate(edits),
      });
      await call(request).catch(async (error: unknown) => {
        if (isStale(error)) await queryClient.invalidateQueries({ queryKey: itemKey(path) });
        throw error;
      });
      discard();
    },
    () => navigate(itemPath(item)),
  );
  const bind = (name: keyof Fields) => ({
    name,
    value: fields[name],
    onChange: ({ target }: ChangeEvent<HTMLInputElement | HTMLSelectElement | HTMLTextAreaElement>) =>
      edit(name, target.value),
  });
  const cancel = (
    <button type="button" className="quiet" onClick={() => (discard(), navigate(itemPath(item)))}>
      Discard my changes
    </button>
  );

  return (
    <div className="panel">
      <Form
        action={{ ...save, error: isStale(save.error) ? null : save.error }}
        submit={wasOvertaken ? 'Save mine over theirs' : 'Save'}
        also={cancel}
      >
        <TextField label="Title" {...bind('title')} required />
        <div className="pair">
          <SelectField label="Status" choices={STATUS_NAMES} {...bind('status')} />
          <SelectField label="Priority" choices={{ '': 'None', ...PRIORITY_NAMES }} {...bind('priority')} />
          <TextField label="Phase" type="number" step="any" {...bind('phase')} />
          <TextField label="Date" type="date" {...bind('date')} />
        </div>
        <div className="pair">
          <TextField label="Tags" hint="Separated by commas." {...bind('tags')} />
          <TextField
            label="Slug"
            hint="Imports and endpoints know the item by this."
            {...bind('slug')}
            required
          />
        </div>
        <Checkbox
          label="Private: only the team sees it"
          checked={fields.private === 'yes'}
          onChange={({ target }) => edit('private', target.checked ? 'yes' : 'no')}
        />
        <Toggle
          label="Editor"
          value={tab}
          choices={{ write: 'Write', preview: 'Preview' }}
          onChange={setTab}
        />
        {tab === 'write' ? (
          <TextArea
            label="Description"
            rows={14}
            hint="Markdown. Write a task as - [ ] and its text."
            {...bind('description')}
          />
        ) : (
          <Preview path={path} description={fields.description} />
        )}
        {wasOvertaken && (
          <Notice tone="warn">
            <div className="stack tight">
              <strong>Someone else saved this item first. Your draft is kept.</strong>
              <p>Saving replaces only the fields that you edited. They changed:</p>
              <Changes changes={differences(base, toFields(item))} />
            </div>
          </Notice>
        )}
      </Form>
    </div>
  );
}

function Preview({ path, description }: { path: ItemPath; description: string }) {
  const preview = useQuery({
    queryKey: ['preview', description],
    queryFn: () => call(api.POST(`${S}/roadmap-items/preview`, { params: { path }, body: { description } })),
    gcTime: 0,
  });
  return (
    <div className="preview">
      <QueryResult query={preview}>
        {({ descriptionHtml }) => <Markdown html={descriptionHtml} />}
      </QueryResult>
    </div>
  );
}
