import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { ItemSelect } from '../planning/ItemSelect';
import { useMemberNames, useTeam } from '../shell/team';
import { Confirm, Dialog } from '../ui/dialogs';
import { PRIORITY_NAMES } from '../ui/format';
import { Checkbox, Form, SelectField, TextArea, type Choices, type Values } from '../ui/forms';
import { ErrorMessage, QueryResult } from '../ui/states';
import { ImagesField, uploadImages } from '../uploads/Attachments';
import { Promote } from './Promote';
import { ThreadMessages } from './ThreadMessages';
import { FEEDBACK_STATUS_NAMES, isOpen, SOURCE_NAMES, type ThreadProps } from './feedback';
import { TargetBadge, typeChoices, useSavedReplies, useTicketTypes } from './helpdesk';
import { useMarkRead } from './queries';

const ONE = `${S}/feedback/{id}` as const;

export function ThreadDialog({ path, onClose }: Pick<ThreadProps, 'path'> & { onClose: () => void }) {
  const mayWrite = useTeam().can('feedback:write');
  const query = useQuery({
    queryKey: [path, 'thread'],
    queryFn: () => call(api.GET(ONE, { params: { path } })),
    refetchInterval: 5_000,
  });
  useMarkRead(path, { feedbackId: path.id }, query.data?.version);
  return (
    <Dialog title={query.data?.title ?? 'Feedback'} onClose={onClose}>
      <QueryResult query={query}>
        {(thread) => (
          <div className="stack">
            <div className="row">
              <span className="muted">
                #{thread.number} · {SOURCE_NAMES[thread.source]}
              </span>
              <TargetBadge ticket={thread} />
            </div>
            <ThreadMessages path={path} thread={thread} />
            {mayWrite && <Reply path={path} thread={thread} />}
            {mayWrite && <Triage path={path} thread={thread} onDeleted={onClose} />}
          </div>
        )}
      </QueryResult>
    </Dialog>
  );
}

function Reply({ path, thread: { status, hasVisitor, source, number, author } }: ThreadProps) {
  const [sent, setSent] = useState(0);
  const [draft, setDraft] = useState('');
  const saved = useSavedReplies(path).data ?? [];
  const canBeRead = hasVisitor && isOpen(status);
  const reply = useAction(
    async ({ text, files }: Values) =>
      call(
        api.POST(`${ONE}/messages`, {
          params: { path },
          body: {
            message: text('message'),
            visibleToVisitor: canBeRead && !text('note'),
            attachmentIds: await uploadImages(path, files('files')),
          },
        }),
      ),
    () => (setSent(sent + 1), setDraft('')),
  );
  function insert(id: string): void {
    const values = { '{name}': author?.name ?? '', '{number}': String(number) };
    const text = saved
      .find((each) => each.id === id)
      ?.text.replace(/\{(?:name|number)\}/g, (key) => values[key as keyof typeof values]);
    setDraft([draft, text].filter(Boolean).join('\n\n'));
  }
  const hint = hasVisitor
    ? 'Reopen it to reply.'
    : source === 'form' || source === 'app'
      ? 'Copper mails nothing to an address that was typed into a form or an app. Answer from your own mail program.'
      : 'It came without a visitor id, so nobody could read a reply.';
  return (
    <Form
      key={sent}
      action={reply}
      submit={canBeRead ? 'Send' : 'Add the note'}
      also={canBeRead && <Checkbox label="As a note for the team" name="note" />}
    >
      <TextArea
        label={canBeRead ? 'Reply' : 'Note for the team'}
        name="message"
        rows={3}
        hint={!canBeRead && hint}
        value={draft}
        onChange={({ target }) => setDraft(target.value)}
        required
      />
      <div className="pair">
        <ImagesField />
        {canBeRead && saved.length > 0 && (
          <SelectField
            label="Saved reply"
            name="saved"
            choices={[['', 'Insert…'], ...saved.map(({ id, title }) => [id, title] as const)]}
            value=""
            onChange={({ target }) => insert(target.value)}
          />
        )}
      </div>
    </Form>
  );
}

function Triage({ path, thread, onDeleted }: ThreadProps & { onDeleted: () => void }) {
  const { can } = useTeam();
  const members = useMemberNames();

  const types = useTicketTypes(path).data ?? [];
  const params = { path };
  const update = useAction(
    (body: Schemas['TriageDto']) => call(api.PATCH(ONE, { params, body })),
    undefined,
    'triage',
  );
  const shown = { ...thread, ...(update.isPending && update.variables) };
  const select = (label: string, name: keyof Schemas['TriageDto'], choices: Choices) => (
    <SelectField
      {...{ label, name, choices }}
      value={shown[name] ?? ''}
      onChange={({ target }) => update.mutate({ [name]: target.value || null })}
    />
  );
  return (
    <>
      <div className="pair">
        {select('Status', 'status', FEEDBACK_STATUS_NAMES)}
        {select('Priority', 'priority', PRIORITY_NAMES)}
        {select('Assignee', 'assigneeId', { '': 'Nobody', ...members })}
        <ItemSelect
          siteId={thread.siteId}
          chosen={thread.itemId}
          select={(choices) => select('Item', 'itemId', choices)}
        />
        {types.length > 0 && select('Type', 'typeId', typeChoices(types, thread.typeId))}
      </div>
      <ErrorMessage error={update.error} />
      <div className="row">
        {thread.itemId ? (
          <Link className="button" href={`/sites/${path.site}/items/${thread.itemId}`}>
            Open its item
          </Link>
        ) : (
          can('roadmap:write') && (
            <Promote
              title={thread.title}
              text={thread.description}
              isPrivate
              create={(body) => call(api.POST(`${ONE}/roadmap-item`, { params, body }))}
            />
          )
        )}
        <Confirm
          label="Delete"
          question="Delete this feedback?"
          action={() => call(api.DELETE(ONE, { params })).then(onDeleted)}
        >
          <p>Its messages go with it, for the visitor too.</p>
        </Confirm>
      </div>
    </>
  );
}
