import type { ComponentChildren } from 'preact';
import { escapeHtml } from '../../../format/markdown/html-tags.js';
import type { VoteType } from '../../../ideas/votes/votes.store.js';
import { IMAGE_TYPES } from '../../../uploads/image-type.js';
import { toQueryString } from '../../core/query-string.js';
import type { PublicUploadDto } from '../../uploads/public-upload.dto.js';
import type { PublicVotesDto } from '../../votes/vote.dto.js';
import { usePage, useTranslator } from '../layout/page-context.js';

export function Day({ at }: { at: Date | string }) {
  return (
    <time datetime={typeof at === 'string' ? at : at.toISOString()}>{useTranslator().day(new Date(at))}</time>
  );
}

/** `html` must come from `renderMarkdown`, whose only `<input>` elements are checkboxes. */
export function Prose({ html }: { html: string }) {
  const labelled = html.replaceAll(
    '<input ',
    `<input aria-label="${escapeHtml(useTranslator()('common.done'))}" `,
  );
  return <div class="prose" dangerouslySetInnerHTML={{ __html: labelled }} />;
}

export function Field({ label, children }: { label: string; children: ComponentChildren }) {
  return (
    <label class="field">
      <span>{label}</span>
      {children}
    </label>
  );
}

/** The honeypot, which people neither see nor reach. */
export function Honeypot() {
  return <input class="trap" name="website" tabindex={-1} autocomplete="off" aria-hidden="true" />;
}

export function Empty({ children }: { children: ComponentChildren }) {
  return <p class="empty">{children}</p>;
}

export function Pager({
  back,
  more,
}: {
  back: string | false | null | undefined;
  more: string | false | null;
}) {
  const t = useTranslator();
  if (!back && !more) return null;
  return (
    <p class="pager">
      {back && <a href={back}>{t('common.back')}</a>}
      {more && <a href={more}>{t('common.more')}</a>}
    </p>
  );
}

/** A form for what someone writes, with images where the portal takes them. */
export function WritingForm({
  id,
  path,
  button,
  children,
}: {
  id?: string;
  path: string;
  button: string;
  children: ComponentChildren;
}) {
  const { t, link, portal } = usePage();
  return (
    <form
      class="sheet"
      id={id}
      method="post"
      action={link(path)}
      enctype={portal.attachments ? 'multipart/form-data' : undefined}
    >
      {children}
      {portal.attachments && (
        <Field label={t('common.images')}>
          <input type="file" name="files" accept={IMAGE_TYPES.join()} multiple />
        </Field>
      )}
      <button class="primary">{button}</button>
    </form>
  );
}

export function Attachments({ of }: { of: PublicUploadDto[] }) {
  const { link } = usePage();
  if (of.length === 0) return null;
  return (
    <p class="images">
      {of.map(({ id, name }) => (
        <a href={link(`/uploads/${id}`)}>
          <img src={link(`/uploads/${id}`)} alt={name} loading="lazy" />
        </a>
      ))}
    </p>
  );
}

/** Shows a link to sign in, in place of a form that would be refused. */
export function IfMayTakePart({ returnPath, children }: { returnPath: string; children: ComponentChildren }) {
  const { t, link, portal, person, isSignedIn } = usePage();
  if (person?.blockedAt) return <p class="sheet muted">{t('error.blocked')}</p>;
  if (isSignedIn || !portal.requiresSignIn) return <>{children}</>;
  return (
    <p class="sheet">
      <a href={link(`/sign-in${toQueryString({ return: returnPath })}`)}>{t('signIn.toTakePart')}</a>
    </p>
  );
}

export function Votes({ path, title, votes }: { path: string; title: string; votes: PublicVotesDto }) {
  const { t, link } = usePage();
  const button = (type: VoteType) => (
    <button
      class={type}
      name="vote_type"
      value={type}
      aria-label={t(`vote.${type}`, { title })}
      aria-pressed={votes.user_vote === type}
    />
  );
  return (
    <form class="votes" method="post" action={link(`${path}/vote`)}>
      {votes.user_vote && <input type="hidden" name="shown" value={votes.user_vote} />}
      {button('up')}
      <output aria-label={t('vote.count')} dir="ltr">
        {votes.vote_count}
      </output>
      {button('down')}
    </form>
  );
}
