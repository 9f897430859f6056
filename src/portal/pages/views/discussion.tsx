import type { ComponentChildren } from 'preact';
import { MAX_COMMENT_LENGTH } from '../../../ideas/comments/comment.dto.js';
import type { Page } from '../../../platform/http/pagination.js';
import { toQueryString } from '../../core/query-string.js';
import type { PublicCommentDto } from '../../ideas/public-comment.dto.js';
import { usePage, useTranslator } from '../layout/page-context.js';
import { Attachments, Day, Field, Honeypot, IfMayTakePart, Pager, WritingForm } from './parts.js';
export function EditOwn({ path, children }: { path: string; children: ComponentChildren }) {
  const { t, link } = usePage();
  return (
    <details>
      <summary class="muted">{t('common.edit')}</summary>
      <form class="stack" method="post" action={link(`${path}/edit`)}>
        {children}
        <p class="actions">
          <button class="primary">{t('common.save')}</button>
          <button formaction={link(`${path}/delete`)} formnovalidate>
            {t('common.delete')}
          </button>
        </p>
      </form>
    </details>
  );
}

interface Props {
  /** Of the idea or the item. */
  path: string;
  following: boolean;
  /** `null` where comments are off. */
  comments: Page<PublicCommentDto> | null;
  isFirstPage: boolean;
}

export function Discussion({ path, following, comments, isFirstPage }: Props) {
  const { t, link, portal, isSignedIn } = usePage();
  return (
    <>
      <form class="actions" id="follow" method="post" action={link(`${path}/follow`)}>
        <button name="action" value={following ? 'stop' : 'follow'}>
          {t(following ? 'follow.stop' : 'follow.start')}
        </button>
        {following && !isSignedIn && portal.emailSignIn && (
          <a class="muted" href={link(`/sign-in${toQueryString({ return: path })}`)}>
            {t('follow.signIn')}
          </a>
        )}
      </form>
      {comments && (
        <>
          <h2 id="comments">{t('comment.heading')}</h2>
          {comments.data.map((comment) => (
            <Comment comment={comment} />
          ))}
          <Pager
            back={!isFirstPage && link(`${path}#comments`)}
            more={
              comments.nextCursor && link(`${path}${toQueryString({ cursor: comments.nextCursor })}#comments`)
            }
          />
          <IfMayTakePart returnPath={path}>
            <WritingForm path={`${path}/comments`} button={t('comment.post')}>
              <Field label={t('comment.yours')}>
                <textarea name="body" rows={3} maxlength={MAX_COMMENT_LENGTH} required />
              </Field>
              <Honeypot />
            </WritingForm>
          </IfMayTakePart>
        </>
      )}
    </>
  );
}

function Comment({ comment }: { comment: PublicCommentDto }) {
  const t = useTranslator();
  const marks = [
    comment.is_team && t('comment.team'),
    comment.is_pinned && t('comment.pinned'),
    comment.status === 'pending' && t('status.pending'),
  ];
  return (
    <article class={comment.is_team ? 'sheet highlight' : 'sheet'} id={comment.id}>
      <p class="facts">
        <strong dir="auto">
          {comment.is_own ? t('common.you') : (comment.author_name ?? t('common.anonymous'))}
        </strong>
        {marks.map((mark) => mark && <span class="tag">{mark}</span>)}
        <Day at={comment.created_at} />
        {comment.edited_at && <span>{t('comment.edited')}</span>}
      </p>
      <p class="typed" dir="auto">
        {comment.body}
      </p>
      <Attachments of={comment.attachments} />
      {comment.is_own && (
        <EditOwn path={`/comments/${comment.id}`}>
          <textarea
            name="body"
            rows={3}
            maxlength={MAX_COMMENT_LENGTH}
            aria-label={t('common.edit')}
            value={comment.body}
            required
          />
        </EditOwn>
      )}
    </article>
  );
}
