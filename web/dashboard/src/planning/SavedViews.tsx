import { useState } from 'react';
import { useLocation, useSearchParams } from 'wouter';
import { api, call, editParams, T, type Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { useTeam } from '../shell/team';
import { Confirm, Dialog } from '../ui/dialogs';
import { Filter } from '../ui/filters';
import { Form, TextField, type Values } from '../ui/forms';
import { useSavedViews } from './queries';

const VIEWS = `${T}/saved-views`;

const normalized = (query: string) =>
  [...new URLSearchParams(query)]
    .map((pair) => pair.join('='))
    .sort()
    .join('&');

export function SavedViews() {
  const { team, can } = useTeam();
  const [, navigate] = useLocation();
  const query = useSearchParams()[0].toString();
  const views = useSavedViews().data ?? [];
  const [isSaving, setSaving] = useState(false);
  const current = views.find((view) => normalized(view.query) === normalized(query));

  return (
    <>
      {views.length > 0 && (
        <Filter
          label="Saved view"
          any="Saved views"
          choices={views.map(({ id, name }) => [id, name] as const)}
          value={current?.id}
          onChange={(id) => navigate(`/planning?${views.find((view) => view.id === id)?.query ?? ''}`)}
        />
      )}
      {can('views:write') && query && (
        <button onClick={() => setSaving(true)}>{current ? 'Rename view' : 'Save view'}</button>
      )}
      {can('views:write') && current && (
        <Confirm
          label="Delete view"
          question="Delete this view for the whole team?"
          action={() => call(api.DELETE(`${VIEWS}/{id}`, { params: editParams({ team }, current) }))}
        >
          <p>{current.name}</p>
        </Confirm>
      )}
      {isSaving && <SaveViewDialog {...{ views, current, query }} onClose={() => setSaving(false)} />}
    </>
  );
}

type View = Schemas['SavedViewDto'];

function SaveViewDialog({
  views,
  current,
  query,
  onClose,
}: {
  views: View[];
  current?: View;
  query: string;
  onClose: () => void;
}) {
  const { team } = useTeam();
  const [name, setName] = useState(current?.name ?? '');
  const replaced = current ?? views.find((view) => view.name === name.trim());
  const save = useAction<View, Values>(() => {
    const body = { name, query };
    return call(
      replaced
        ? api.PATCH(`${VIEWS}/{id}`, { params: editParams({ team }, replaced), body })
        : api.POST(VIEWS, { params: { path: { team } }, body }),
    );
  }, onClose);
  return (
    <Dialog title={current ? 'Rename this view' : 'Save this view'} onClose={onClose}>
      <Form action={save} submit={replaced && !current ? 'Replace' : 'Save'}>
        <TextField
          label="Name"
          name="name"
          value={name}
          onChange={({ target }) => setName(target.value)}
          maxLength={60}
          autoComplete="off"
          required
          hint="The whole team sees it. To change a view, save it again under its name."
        />
      </Form>
    </Dialog>
  );
}
