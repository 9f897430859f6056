import type { Token } from 'markdown-it';
import { summaryOf } from '../roadmap/item.js';
import { firstCharacters } from '../text/characters.js';
import { ALERT_MARKER } from './alerts.js';
import { unlessTooComplex } from './budget.js';
import { withoutCutComments, withoutHtmlComments } from './comments.js';
import { createParser, taskBoxOf } from './parser.js';
import { isKnownTag } from './known-tags.js';

const MAX_LENGTH = 280;
/** A tag, or the part of one that the summary ends in. */
const TAG = /<\/?([a-z][^\s/<>]*)(?:"[^"]*(?:"|$)|[^>"])*(?:>|$)/gi;
const CUT_TAG = /<[a-z]+ [a-z-]+=[^>]*$/i;
const FOOTNOTE_REFERENCE = /\[\^[^\]\s]+\]/g;

const parser = createParser();

/** The first paragraph as plain text. Only the summary is read, which may end in the middle of a comment or a tag. */
export function excerptOf(markdown: string): string {
  const shown = withoutCutComments(withoutHtmlComments(summaryOf(markdown)));
  const tokens = unlessTooComplex(
    () => parser.parse(shown, {}),
    () => [],
  );
  const isProse = (token: Token, index: number) =>
    token.type === 'html_block' ||
    (tokens[index - 1]?.type === 'paragraph_open' && !taskBoxOf(token, tokens[index - 1], tokens[index - 2]));
  const text = tokens.filter(isProse).map(textOf).find(Boolean) ?? '';
  const start = firstCharacters(text, MAX_LENGTH);
  return start === text ? text : `${start.replace(/\s+\S{0,20}$/, '')}…`;
}

function textOf({ type, content, children }: Token): string {
  if (type === 'html_block')
    return parser.utils.unescapeAll(withoutTags(content)).replace(/\s+/g, ' ').trim();
  return (children ?? []).map(textOfInline).join('').trim().replace(ALERT_MARKER, '');
}

function textOfInline({ type, content }: Token): string {
  if (type.endsWith('break')) return ' ';
  if (type === 'html_inline') return withoutTags(content);
  // The footnote's text may be beyond the summary, and the parser then takes its reference for text.
  if (type === 'text') return content.replace(FOOTNOTE_REFERENCE, '').replace(CUT_TAG, '');
  return type === 'image' ? '' : content;
}

function withoutTags(html: string): string {
  return html.replace(TAG, (tag, name: string) => {
    if (!isKnownTag(name)) return tag;
    return /^(?:br|p|li|div|h\d|td|th|summary)$/i.test(name) ? ' ' : '';
  });
}
