import type { ComponentChildren } from 'preact';

const DAYS = new Intl.DateTimeFormat('en-GB', { dateStyle: 'medium', timeZone: 'UTC' });

/** In UTC, as a page is made once for readers everywhere. */
export function Day({ at }: { at: Date | string }) {
  return <time datetime={typeof at === 'string' ? at : at.toISOString()}>{DAYS.format(new Date(at))}</time>;
}

/** `html` must come from `renderMarkdown`, whose only `<input>` elements are checkboxes. */
export function Prose({ html }: { html: string }) {
  const labelled = html.replaceAll('<input ', '<input aria-label="Done" ');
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
  page,
  hasMore,
  linkTo,
}: {
  page: number;
  hasMore: boolean;
  linkTo: (page: number) => string;
}) {
  if (page === 1 && !hasMore) return null;
  return (
    <p class="pager">
      {page > 1 && <a href={linkTo(page - 1)}>Back</a>}
      {hasMore && <a href={linkTo(page + 1)}>More</a>}
    </p>
  );
}
