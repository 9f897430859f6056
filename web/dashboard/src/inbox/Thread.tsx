import { useQuery } from '@tanstack/react-query';
import { useState } from 'react';
import { Link } from 'wouter';
import { api, call, S, type Schemas } from '../api/client';
import { useAction } from '../api/queries';
import { Author } from '../people/names';
import { useItemChoices } from '../portal/portal';
import { useTeam } from '../shell/team';
import { Badge, Time } from '../ui/badges';
import { Confirm, Dialog } from '../ui/dialogs';
import { actorName, PRIORITY_NAMES } from '../ui/format';
import { Checkbox, type Choices, Form, SelectField, TextArea, type Values } from '../ui/forms';
import { ErrorMessage, QueryResult } from '../ui/states';
import { Attachments, ImagesField, uploadImages } from '../uploads/Attachments';
import { FEEDBACK_STATUS_NAMES, useMemberNames } from './feedback';
import { Promote } from './Promote';
import { useMarkRead } from './queries';

interface Props {
  path: { team: string; site: string; id: string };
  thread: Schemas['ThreadDto'];
}

const ONE = `${S}/feedback/{id}` as const;

export function ThreadDialog({ path, onClose }: Pick<Props, 'path'> & { onClose: () => void }) {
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
            <Messages path={path} thread={thread} />
            {mayWrite && <Reply path={path} thread={thread} />}
            {mayWrite && <Triage path={path} thread={thread} onDeleted={onClose} />}
          </div>
        )}
      </QueryResult>
    </Dialog>
  );
}

function Messages({ path, thread }: Props) {
  const { id, description, createdAt, email, pageUrl, browserInfo } = thread;
  const context = [email, pageUrl, browserInfo && JSON.stringify(browserInfo)].filter(
    (each) => typeof each === 'string',
  );
  const opening = {
    id,
    message: description || 'No details were given.',
    visibleToVisitor: true,
    actor: null,
    attachments: thread.attachments,
    createdAt,
  };
  return (
    <>
      <ol className="thread">
        {[opening, ...thread.messages].map(
          ({ id, message, visibleToVisitor, actor, attachments, createdAt }) => (
            <li key={id} className={!actor ? 'plain' : visibleToVisitor ? 'info' : 'warn'}>
              <small>
                {actor ? actorName(actor) : <Author site={path.site} author={thread.author} />} ·{' '}
                <Time at={createdAt} /> {!visibleToVisitor && <Badge tone="warn">Note</Badge>}
              </small>
              {message}
              <Attachments path={path} of={attachments} />
            </li>
          ),
        )}
      </ol>
      {context.length > 0 && (
        <details>
          <summary>Contact details</summary>
          <pre>{context.join('\n')}</pre>
        </details>
      )}
    </>
  );
}

function Reply({ path, thread: { status, hasVisitor } }: Props) {
  const [sent, setSent] = useState(0);
  const canBeRead = hasVisitor && status !== 'resolved' && status !== 'closed';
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
    () => setSent(sent + 1),
  );
  const hint = hasVisitor
    ? 'Reopen it to reply.'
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
        required
      />
      <ImagesField />
    </Form>
  );
}

function Triage({ path, thread, onDeleted }: Props & { onDeleted: () => void }) {
  const { can } = useTeam();
  const members = useMemberNames();
  const items = useItemChoices({ id: path.site }, thread.itemId);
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
        {select('Item', 'itemId', items)}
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
