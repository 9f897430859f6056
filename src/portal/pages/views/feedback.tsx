import { type Category, type FeedbackStatus, MAX_MESSAGE_LENGTH } from '../../feedback/thread.js';
import type { PublicFeedbackDto, PublicThreadDto } from '../../feedback/visitor/public-feedback.dto.js';
import { Day, Field, Honeypot } from './parts.js';

const CATEGORY_WORDS: Record<Category, string> = {
  feature: 'An idea',
  bug: 'A bug',
  general: 'Something else',
};

const STATUS_WORDS: Record<FeedbackStatus, string> = {
  new: 'Sent',
  waiting_for_agent: 'Sent',
  waiting_for_customer: 'Answered',
  resolved: 'Resolved',
  closed: 'Closed',
};

export function FeedbackContent({ home, threads }: { home: string; threads: PublicFeedbackDto[] }) {
  return (
    <>
      <form class="sheet" method="post" action={`${home}/feedback`}>
        <p class="muted">Only the team sees what you send. Its replies appear here, in this browser.</p>
        <fieldset>
          <legend>What is it?</legend>
          {Object.entries(CATEGORY_WORDS).map(([value, words], index) => (
            <label>
              <input type="radio" name="category" value={value} checked={index === 0} /> {words}
            </label>
          ))}
        </fieldset>
        <Field label="Title">
          <input name="title" maxlength={500} required />
        </Field>
        <Field label="Details">
          <textarea name="description" rows={5} maxlength={MAX_MESSAGE_LENGTH} />
        </Field>
        <Field label="Your email address, if the team may write to you">
          <input type="email" name="email" maxlength={320} autocomplete="email" />
        </Field>
        <Honeypot />
        <button class="primary">Send feedback</button>
      </form>
      {threads.length > 0 && (
        <>
          <h2>What you have sent</h2>
          <ul class="sheet rows">
            {threads.map(({ id, title, status, updated_at }) => (
              <li>
                <span>
                  <a href={`${home}/feedback/${id}`}>{title}</a>{' '}
                  <span class="tag">{STATUS_WORDS[status]}</span>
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
  home,
  team,
  thread,
}: {
  home: string;
  team: string;
  thread: PublicThreadDto;
}) {
  const path = `${home}/feedback/${thread.id}`;
  const opening = { sender_role: 'user', message: thread.description, created_at: thread.created_at };
  return (
    <>
      <p class="facts">
        <span class="tag">{STATUS_WORDS[thread.status]}</span> {CATEGORY_WORDS[thread.category]}
      </p>
      {[opening, ...thread.messages].map(
        ({ sender_role, message, created_at }) =>
          message && (
            <article class={sender_role === 'user' ? 'sheet' : 'sheet highlight'}>
              <p class="facts">
                <strong>{sender_role === 'user' ? 'You' : team}</strong> <Day at={created_at} />
              </p>
              <p class="typed">{message}</p>
            </article>
          ),
      )}
      {thread.is_open && (
        <>
          <form class="sheet" id="reply" method="post" action={`${path}/messages`}>
            <Field label="Your message">
              <textarea name="message" rows={3} maxlength={MAX_MESSAGE_LENGTH} required />
            </Field>
            <button class="primary">Send</button>
          </form>
          <form method="post" action={`${path}/close`}>
            <button name="action" value="resolve">
              Mark as resolved
            </button>
          </form>
        </>
      )}
    </>
  );
}
