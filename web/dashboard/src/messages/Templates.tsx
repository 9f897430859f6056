import { useMutation } from '@tanstack/react-query';
import { api, call, editParams, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged } from '../api/queries';
import { useTeam } from '../shell/team';
import { useSitePath } from '../sites/queries';
import { Dialog } from '../ui/dialogs';
import { Form, TextField, type Values, valuesOf } from '../ui/forms';
import { type EditorProps, Records } from '../ui/Records';
import { Empty, ErrorMessage } from '../ui/states';
import { ContentFields, readContent, readVariables, withCleared } from './ContentFields';
import { MessagePreview } from './MessagePreview';

type Template = Schemas['TemplateDto'];

export function Templates({ site }: { site: Site }) {
  const path = useSitePath(site);
  const templates = usePaged([path, 'templates'], (cursor) =>
    call(api.GET(`${S}/message-templates`, { params: { path, query: { cursor } } })),
  );
  return (
    <Records
      title="Templates"
      noun="template"
      query={templates}
      empty={
        <Empty title="No templates yet">
          Your server can then send one by its key, with the values of its variables.
        </Empty>
      }
      mayWrite={useTeam().can('messages:write')}
      columns={[
        {
          heading: 'Template',
          kind: 'main',
          cell: ({ key, title }) => (
            <>
              {key} <small>{title}</small>
            </>
          ),
        },
        {
          heading: 'Translations',
          isMinor: true,
          cell: ({ translations }) => translations?.map(({ language }) => language).join(', ') || '—',
        },
      ]}
      nameOf={({ key }) => key}
      editor={(stored, onClose) => <TemplateDialog {...{ site, stored, onClose }} />}
      remove={({ id }) =>
        call(api.DELETE(`${S}/message-templates/{id}`, { params: { path: { ...path, id } } }))
      }
    />
  );
}

function TemplateDialog({ site, stored, onClose }: EditorProps<Template>) {
  const path = useSitePath(site);
  const save = useAction((values: Values) => {
    const body = readContent(values, '', stored);
    const { vars, ...changes } = withCleared(body);
    return stored
      ? call(api.PATCH(`${S}/message-templates/{id}`, { params: editParams(path, stored), body: changes }))
      : call(
          api.POST(`${S}/message-templates`, {
            params: { path },
            body: { ...body, key: values.text('key') },
          }),
        );
  }, onClose);
  const preview = useMutation({
    mutationFn: async (values: Values) =>
      call(
        api.POST(`${S}/messages/preview`, {
          params: { path },
          body: {
            ...readContent(values, '', stored),
            vars: readVariables(values.text('example').trim() || undefined),
          },
        }),
      ),
  });
  const previewButton = (
    <button type="button" onClick={({ currentTarget: { form } }) => form && preview.mutate(valuesOf(form))}>
      Show a preview
    </button>
  );
  return (
    <Dialog title={stored ? `Edit ${stored.key}` : 'New template'} onClose={onClose}>
      <Form action={save} submit="Save" also={previewButton}>
        {!stored && (
          <TextField
            label="Key"
            name="key"
            placeholder="order-shipped"
            hint="Its name in the API. It cannot be changed."
            required
          />
        )}
        <ContentFields site={site} stored={stored} isTemplate />
        <TextField label="Variables for the preview" name="example" placeholder='{ "order": "A-17" }' />
        <ErrorMessage error={preview.error} />
        {preview.data && <MessagePreview preview={preview.data} />}
      </Form>
    </Dialog>
  );
}
