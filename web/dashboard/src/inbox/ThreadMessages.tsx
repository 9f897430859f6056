import { Link } from 'wouter';
import { api, call, S, type Schemas } from '../api/client';
import { MailLink } from '../forms/Submissions';
import { useSubmission } from '../forms/queries';
import { Author } from '../people/names';
import { useTeam } from '../shell/team';
import { Badge, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { actorName, capitalized } from '../ui/format';
import { TextArea } from '../ui/forms';
import { Notice } from '../ui/states';
import { Attachments } from '../uploads/Attachments';
import { SOURCE_NAMES, type ThreadProps } from './feedback';

type Message = Schemas['MessageDto'];

export function ThreadMessages({ path, thread }: ThreadProps) {
  const { id, description, attachments, createdAt, email, pageUrl, browserInfo, submissionId } = thread;
  // An app's details are flat, and Copper has named them. A browser's can be any JSON.
  const details =
    thread.source === 'app'
      ? Object.entries(browserInfo ?? {}).map(
          ([name, value]) => `${capitalized(name.replaceAll('_', ' '))}: ${String(value)}`,
        )
      : [browserInfo && JSON.stringify(browserInfo)];
  const context = [email, pageUrl, ...details].filter((each) => typeof each === 'string');
  const hasFiles = attachments.length > 0 || thread.missingFiles.some(({ messageId }) => !messageId);
  const message = description || (hasFiles ? '' : 'No details were given.');
  const opening = {
    id,
    message,
    visibleToVisitor: true,
    actor: null,
    attachments,
    delivery: null,
    editedAt: null,
    createdAt,
  };
  return (
    <>
      <ol className="thread">
        {[opening, ...thread.messages].map((each) => (
          <Entry key={each.id} path={path} thread={thread} entry={each} />
        ))}
      </ol>
      {submissionId && <SubmissionLink path={path} id={submissionId} />}
      {context.length > 0 && (
        <details>
          <summary>Contact details</summary>
          <pre>{context.join('\n')}</pre>
        </details>
      )}
    </>
  );
}

function Entry({ path, thread, entry }: ThreadProps & { entry: Message }) {
  const { id, message, visibleToVisitor, actor, attachments, delivery, editedAt, createdAt } = entry;
  const messageId = id === thread.id ? null : id;
  const mayWrite = useTeam().can('feedback:write');
  return (
    <li className={!actor ? 'plain' : visibleToVisitor ? 'info' : 'warn'}>
      <div className="setting">
        <small>
          {actor ? actorName(actor) : <Author site={path.site} author={thread.author} />} ·{' '}
          <Time at={createdAt} />
          {editedAt && ' · edited'} {!visibleToVisitor && <Badge tone="warn">Note</Badge>}
          {delivery?.status === 'pending' && <Badge>Sending</Badge>}
          {delivery?.outdated ? (
            <Badge tone="warn">{SOURCE_NAMES[thread.source]} has the earlier text</Badge>
          ) : (
            delivery?.status === 'sent' && <Badge tone="good">Sent to {SOURCE_NAMES[thread.source]}</Badge>
          )}
        </small>
        {mayWrite && messageId && (
          <EntryActions
            path={{ ...path, id }}
            entry={entry}
            isInChat={thread.source === 'telegram' || thread.source === 'max'}
          />
        )}
      </div>
      <div dir="auto">{message}</div>
      <Attachments path={path} of={attachments} />
      {thread.missingFiles
        .filter((file) => file.messageId === messageId)
        .map(({ name, pending, error }, index) => (
          <small key={index}>
            {pending ? `Downloading ${name}… ` : `${name} could not be downloaded. `}
            {error}
          </small>
        ))}
      {delivery?.status === 'failed' && <Notice tone="bad">It was not delivered. {delivery.error}</Notice>}
    </li>
  );
}

function EntryActions({
  path,
  entry,
  isInChat,
}: Pick<ThreadProps, 'path'> & { entry: Message; isInChat: boolean }) {
  const { user } = useTeam();
  const params = { path };
  const caveat = isInChat && entry.visibleToVisitor && 'The chat keeps whatever has already been sent to it.';
  return (
    <div className="row entry-actions">
      {entry.actor?.id === user.id && (
        <Confirm
          isMild
          label="Edit"
          question="Edit the message"
          action={({ text }) =>
            call(api.PATCH(`${S}/feedback-messages/{id}`, { params, body: { message: text('message') } }))
          }
        >
          <TextArea
            label="Message"
            name="message"
            rows={5}
            defaultValue={entry.message}
            hint={caveat}
            required
          />
        </Confirm>
      )}
      <Confirm
        isMild
        label="Remove"
        question="Remove this message?"
        action={() => call(api.DELETE(`${S}/feedback-messages/{id}`, { params }))}
      >
        <p>Its text and its files are deleted for good. {caveat}</p>
      </Confirm>
    </div>
  );
}

function SubmissionLink({ path, id }: Pick<ThreadProps, 'path'> & { id: string }) {
  const { data } = useSubmission(path, id);
  return (
    data && (
      <>
        <Attachments path={path} of={data.files} />
        <div className="row">
          <Link className="button" href={`/sites/${path.site}/forms/${data.formId}?open=${id}`}>
            Open the submission
          </Link>
          <MailLink to={data.email} />
        </div>
      </>
    )
  );
}
