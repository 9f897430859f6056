import type { Span } from './content.js';

const ENTITIES: Record<string, string> = { '&': '&amp;', '<': '&lt;', '>': '&gt;', '"': '&quot;' };

export const escapeHtml = (text: string): string =>
  text.replace(/[&<>"]/g, (character) => ENTITIES[character] ?? '');

export const textOfSpans = (spans: Span[]): string => spans.map(({ text }) => text).join('');

/** For channels without markup, where a link must be spelled out to be of use. */
export function withSpelledLinks(spans: Span[]): Span[] {
  return spans.flatMap(({ text, href }, index) =>
    href && href !== text && spans[index + 1]?.href !== href
      ? [{ text }, { text: ` (${href})`, href }]
      : [{ text }],
  );
}

/** The tags that Telegram, Max and mail programs all know. */
export const htmlOfSpans = (spans: Span[]): string => spans.map(htmlOfSpan).join('');

function htmlOfSpan({ text, bold, italic, strike, code, href }: Span): string {
  // Telegram allows no other style on code.
  const tags = code ? [text.includes('\n') ? 'pre' : 'code'] : [bold && 'b', italic && 'i', strike && 's'];
  const styled = tags.reduce<string>(
    (html, tag) => (tag ? `<${tag}>${html}</${tag}>` : html),
    escapeHtml(text),
  );
  return href ? `<a href="${escapeHtml(href)}">${code ? escapeHtml(text) : styled}</a>` : styled;
}

/** Joins the parts that are not empty with a blank line. */
export function asParagraphs(...parts: Array<Span[] | string | false | null | undefined>): Span[] {
  return parts
    .map((part) => (typeof part === 'string' ? [{ text: part }] : part || []))
    .filter((spans) => spans.some(({ text }) => text))
    .flatMap((spans, index) => (index === 0 ? spans : [{ text: '\n\n' }, ...spans]));
}
