import type { Token } from 'markdown-it';
import { summaryOf } from '../roadmap/item.js';
import { firstCharacters } from '../text/characters.js';
import { unlessTooComplex } from './budget.js';
import { createParser, taskBoxOf, withoutComments } from './parser.js';

const MAX_LENGTH = 280;
const parser = createParser();

/** The first paragraph as plain text. Only the summary is read, which may end in the middle of a comment. */
export function excerptOf(markdown: string): string {
  const tokens = unlessTooComplex(
    () => parser.parse(withoutComments(summaryOf(markdown)), {}),
    () => [],
  );
  const isProse = (token: Token, index: number) =>
    tokens[index - 1]?.type === 'paragraph_open' && !taskBoxOf(token, tokens[index - 1], tokens[index - 2]);
  const text = tokens.filter(isProse).map(textOf).find(Boolean) ?? '';
  const start = firstCharacters(text, MAX_LENGTH);
  return start === text ? text : `${start.replace(/\s+\S{0,20}$/, '')}…`;
}

function textOf({ children }: Token): string {
  const words = (children ?? []).map(({ type, content }) =>
    type.endsWith('break') ? ' ' : type === 'image' ? '' : content,
  );
  return words.join('').trim();
}
