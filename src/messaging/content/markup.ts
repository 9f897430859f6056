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

/** The tags of a span's styles. Telegram allows no other style on code, and no code in a link. */
export function tagsOf({ text, bold, italic, strike, code, href }: Span): string[] {
  if (code) return href ? [] : [text.includes('\n') ? 'pre' : 'code'];
  return [bold && 'b', italic && 'i', strike && 's'].filter((tag) => typeof tag === 'string');
}

function htmlOfSpan(span: Span): string {
  const styled = tagsOf(span).reduce((html, tag) => `<${tag}>${html}</${tag}>`, escapeHtml(span.text));
  return span.href ? `<a href="${escapeHtml(span.href)}">${styled}</a>` : styled;
}

/** Joins the parts that are not empty with a blank line. */
export function asParagraphs(...parts: Array<Span[] | string | false | null | undefined>): Span[] {
  return parts
    .map((part) => (typeof part === 'string' ? [{ text: part }] : part || []))
    .filter((spans) => spans.some(({ text }) => text))
    .flatMap((spans, index) => (index === 0 ? spans : [{ text: '\n\n' }, ...spans]));
}
