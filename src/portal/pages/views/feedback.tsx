import { MAX_MESSAGE_LENGTH } from '../../../inbox/thread.js';
import type { PublicFeedbackDto, PublicThreadDto } from '../../feedback/public-feedback.dto.js';
import { usePage } from '../layout/page-context.js';
import { Attachments, Day, Field, Honeypot, WritingForm } from './parts.js';

const CATEGORIES_IN_FORM = ['feature', 'bug', 'general'] as const;

export function FeedbackContent({ threads }: { threads: PublicFeedbackDto[] }) {
  const { t, link, portal, isSignedIn } = usePage();
  return (
    <>
      <WritingForm path="/feedback" button={t('feedback.send')}>
        <p class="muted">{t('feedback.private')}</p>
        <fieldset>
          <legend>{t('feedback.category')}</legend>
          {CATEGORIES_IN_FORM.map((value, index) => (
            <label>
              <input type="radio" name="category" value={value} checked={index === 0} />{' '}
              {t(`category.${value}`)}
            </label>
          ))}
        </fieldset>
        <Field label={t('common.title')}>
          <input name="title" maxlength={500} required />
        </Field>
        <Field label={t('common.details')}>
          <textarea name="description" rows={5} maxlength={MAX_MESSAGE_LENGTH} />
        </Field>
        {!isSignedIn && (
          <Field label={t(portal.emailSignIn ? 'feedback.emailForReplies' : 'feedback.email')}>
            <input type="email" name="email" maxlength={320} autocomplete="email" />
          </Field>
        )}
        <Honeypot />
      </WritingForm>
      {threads.length > 0 && (
        <>
          <h2>{t('feedback.sent')}</h2>
          <ul class="sheet rows">
            {threads.map(({ id, title, status, updated_at }) => (
              <li>
                <span>
                  <a href={link(`/feedback/${id}`)} dir="auto">
                    {title}
                  </a>{' '}
                  <span class="tag">{t(`thread.${status}`)}</span>
                </span>
                <Day at={updated_at} />
              </li>
            ))}
          </ul>
        </>
      )}
    </>
  );
}

export function ThreadContent({
  thread,
  awaitsConfirmation,
}: {
  thread: PublicThreadDto;
  awaitsConfirmation: boolean;
}) {
  const { t, link, portal } = usePage();
  const path = `/feedback/${thread.id}`;
  const opening = {
    ...thread,
    sender_role: 'user',
    message: thread.description,
    sender_name: null,
    edited_at: null,
  };
  return (
    <>
      <p class="facts">
        <span class="tag">{t(`thread.${thread.status}`)}</span> {t(`category.${thread.category}`)}
      </p>
      {awaitsConfirmation && <p class="sheet">{t('subscribe.checkMail')}</p>}
      {[opening, ...thread.messages].map(
        ({ id, sender_role, sender_name, message, attachments, edited_at, created_at }) =>
          (message || attachments.length > 0) && (
            <article class={sender_role === 'user' ? 'sheet' : 'sheet highlight'}>
              <p class="facts">
                <strong>{sender_role === 'user' ? t('common.you') : (sender_name ?? portal.name)}</strong>{' '}
                <Day at={created_at} /> {edited_at && t('common.edited')}
              </p>
              <p class="typed" dir="auto">
                {message}
              </p>
              <Attachments of={attachments} />
              {sender_role === 'user' && id !== thread.id && (
                <EditMessage path={`${path}/messages/${id}`} message={message} />
              )}
            </article>
          ),
      )}
      {thread.is_open && (
        <>
          <WritingForm id="reply" path={`${path}/messages`} button={t('common.send')}>
            <Field label={t('feedback.message')}>
              <textarea name="message" rows={3} maxlength={MAX_MESSAGE_LENGTH} required />
            </Field>
          </WritingForm>
          <form method="post" action={link(`${path}/close`)}>
            <button name="action" value="resolve">
              {t('feedback.resolve')}
            </button>
          </form>
        </>
      )}
    </>
  );
}

function EditMessage({ path, message }: { path: string; message: string }) {
  const { t, link } = usePage();
  return (
    <details>
      <summary>{t('common.edit')}</summary>
      <form method="post" action={link(`${path}/edit`)}>
        <Field label={t('common.details')}>
          <textarea name="message" rows={3} maxlength={MAX_MESSAGE_LENGTH} required>
            {message}
          </textarea>
        </Field>
        <p>
          <button>{t('common.save')}</button>{' '}
          <button formaction={link(`${path}/delete`)} formnovalidate>
            {t('common.delete')}
          </button>
        </p>
      </form>
    </details>
  );
}
