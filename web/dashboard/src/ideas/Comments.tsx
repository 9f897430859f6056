import { useState, type ReactNode } from 'react';
import { Link } from 'wouter';
import { api, call, ifMatch, S, type Schemas, type Site } from '../api/client';
import { useAction, usePaged, type Paged } from '../api/queries';
import { useMarkRead } from '../inbox/queries';
import { Author, subjectPath } from '../people/names';
import { usePortal } from '../portal/portal';
import { useTeam } from '../shell/team';
import { useUrlState } from '../shell/url-state';
import { useSitePath } from '../sites/queries';
import { Badge, Time } from '../ui/badges';
import { Confirm } from '../ui/dialogs';
import { Filter } from '../ui/filters';
import { actorName } from '../ui/format';
import { Checkbox, Form, TextArea, type Values } from '../ui/forms';
import { Panel } from '../ui/layout';
import { Empty, ErrorMessage, NoMatch, PagedResult } from '../ui/states';
import { Attachments, ImagesField, uploadImages, type SitePath } from '../uploads/Attachments';

type Comment = Schemas['CommentDto'];
export type Subject = { ideaId: string } | { itemId: string };

const COMMENT = `${S}/comments/{id}` as const;
const STATUS_NAMES: Record<Comment['status'], string> = {
  pending: 'Needs approval',
  published: 'Published',
  spam: 'Spam',
  internal: 'Note',
};

function useComments(
  site: Site,
  query: { ideaId?: string; itemId?: string; status?: Array<Comment['status']> },
) {
  const path = useSitePath(site);
  return usePaged([path, 'comments', query], (cursor) =>
    call(api.GET(`${S}/comments`, { params: { path, query: { ...query, cursor } } })),
  );
}

/** Those of one idea or item, newest first. */
export function Comments({ site, subject }: { site: Site; subject: Subject }) {
  const { can } = useTeam();
  const path = useSitePath(site);
  const comments = useComments(site, subject);
  const areOff = usePortal(site).data?.comments === 'off';
  const [sent, setSent] = useState(0);
  useMarkRead(path, subject, comments.data?.[0]?.id);
  const write = useAction(
    async ({ text, files }: Values) => {
      const status = areOff || text('note') ? ('internal' as const) : ('published' as const);
      const body = {
        ...subject,
        body: text('body'),
        status,
        attachmentIds: await uploadImages(path, files('files')),
      };
      return call(api.POST(`${S}/comments`, { params: { path }, body }));
    },
    () => setSent(sent + 1),
  );
  return (
    <Panel title="Comments">
      {can('ideas:write') && (
        <Form
          key={sent}
          action={write}
          submit={areOff ? 'Add the note' : 'Comment'}
          also={!areOff && <Checkbox label="As a note for the team" name="note" />}
        >
          <TextArea
            label={areOff ? 'Note for the team' : 'Your comment'}
            name="body"
            rows={2}
            hint={
              areOff
                ? 'Comments are off in this portal.'
                : 'It is marked as the team’s, and the followers are told.'
            }
            required
          />
          <ImagesField />
        </Form>
      )}
      <CommentList site={site} comments={comments} empty={<p className="muted">None yet.</p>} />
    </Panel>
  );
}

export function AllComments({ site }: { site: Site }) {
  const [{ status }, set] = useUrlState('status');
  const comments = useComments(site, { status: status ? [status as Comment['status']] : undefined });
  return (
    <Panel
      title={site.name}
      actions={
        <Filter
          label="Status"
          any="Any status"
          choices={STATUS_NAMES}
          value={status}
          onChange={(value) => set({ status: value })}
        />
      }
    >
      <CommentList
        site={site}
        comments={comments}
        namesSubject
        empty={
          status ? (
            <NoMatch />
          ) : (
            <Empty title="No comments yet">
              People comment on ideas and items on the portal, once you allow that under Portal, Setup.
            </Empty>
          )
        }
      />
    </Panel>
  );
}

function CommentList({
  site,
  comments,
  namesSubject,
  empty,
}: {
  site: Site;
  comments: Paged<Comment>;
  namesSubject?: boolean;
  empty: ReactNode;
}) {
  const mayWrite = useTeam().can('ideas:write');
  const path = useSitePath(site);
  return (
    <PagedResult query={comments} empty={empty}>
      {(rows) => (
        <ol className="thread">
          {rows.map((comment) => (
            <li
              key={comment.id}
              className={comment.status === 'internal' ? 'warn' : comment.actor ? 'info' : 'plain'}
            >
              <small>
                {comment.actor ? (
                  actorName(comment.actor)
                ) : (
                  <Author site={site.slug} author={comment.author} />
                )}
                {namesSubject && (
                  <>
                    {' '}
                    on <Link href={subjectPath(site.slug, comment)}>{comment.subjectTitle}</Link>
                  </>
                )}{' '}
                · <Time at={comment.createdAt} /> {comment.pinned && <Badge tone="good">Pinned</Badge>}
                {comment.status !== 'published' && <Badge tone="warn">{STATUS_NAMES[comment.status]}</Badge>}
              </small>
              <p>{comment.body}</p>
              <Attachments path={path} of={comment.attachments} />
              {mayWrite && <Moderation path={path} comment={comment} />}
            </li>
          ))}
        </ol>
      )}
    </PagedResult>
  );
}

function Moderation({ path, comment }: { path: SitePath; comment: Comment }) {
  const { status, pinned, author } = comment;
  const params = { path: { ...path, id: comment.id }, header: ifMatch(comment) };
  const patch = (body: Schemas['UpdateCommentDto']) => call(api.PATCH(COMMENT, { params, body }));
  const update = useAction(patch);
  return (
    <div className="row moderation">
      {author && status !== 'published' && (
        <button onClick={() => update.mutate({ status: 'published' })}>Approve</button>
      )}
      {status === 'published' && (
        <button onClick={() => update.mutate({ pinned: !pinned })}>{pinned ? 'Unpin' : 'Pin'}</button>
      )}
      {author && status !== 'spam' && <button onClick={() => update.mutate({ status: 'spam' })}>Spam</button>}
      <Confirm
        isMild
        label="Edit"
        question="Edit the comment"
        action={({ text }) => patch({ body: text('body') })}
      >
        <TextArea label="Text" name="body" rows={4} defaultValue={comment.body} required />
      </Confirm>
      <Confirm
        label="Delete"
        question="Delete this comment?"
        action={() => call(api.DELETE(COMMENT, { params }))}
      >
        <p className="excerpt">{comment.body}</p>
      </Confirm>
      <ErrorMessage error={update.error} />
    </div>
  );
}
