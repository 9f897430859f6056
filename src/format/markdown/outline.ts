import type { MarkdownIt, Token } from 'markdown-it';
import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { unlessTooComplex } from './budget.js';
import { withoutHtmlComments, withoutToolComments } from './comments.js';
import { createParser, taskBoxOf } from './parser.js';

export interface Task {
  /** Counted from 0. */
  line: number;
  isDone: boolean;
}

/** Extracts a result from one block's text token, given the two tokens before it. */
type Picker<Found> = (token: Token, previous?: Token, beforePrevious?: Token) => Found | null;

const parser = createParser();
const parserWithoutQuotes = createParser().disable('blockquote');

/** The tasks of a Markdown text as GFM renders them, in order. Line ends must be "\n". */
export function findTasks(markdown: string): Task[] {
  if (!/\[[ xX]\]/.test(markdown)) return [];
  return collect(markdown, (token, previous, beforePrevious) => {
    const box = taskBoxOf(token, previous, beforePrevious);
    return box && token.map && { line: token.map[0], isDone: box.isDone };
  });
}

/** The first heading's text, without its markup. */
export function findFirstHeading(markdown: string): string | null {
  const [heading = ''] = collect(
    markdown,
    ({ content }, previous) => (previous?.type === 'heading_open' && content) || null,
  );
  return plainTextOf(heading) || null;
}

/** One line of Markdown without its markup. */
export function plainTextOf(line: string): string {
  const [inline] = parser.parseInline(
    firstCharacters(withoutHtmlComments(line), 2 * LIMITS.titleCharacters),
    {},
  );
  const pieces = (inline?.children ?? []).map(({ type, content }) => {
    if (type.endsWith('break')) return ' ';
    return type === 'html_inline' ? '' : content;
  });
  return pieces.join('').trim();
}

function collect<Found>(markdown: string, pick: Picker<Found>): Found[] {
  const shown = withoutToolComments(markdown);
  return unlessTooComplex(
    () => scanBlocks(parser, shown, pick),
    () => scanBlocks(parserWithoutQuotes, shown, pick),
  );
}

/**
 * Parses only the block structure, and discards each token after use, because 2 MiB of list items make two million
 * tokens.
 */
function scanBlocks<Found>(md: MarkdownIt, markdown: string, pick: Picker<Found>): Found[] {
  const found: Found[] = [];
  const state = new md.block.State(markdown, md, {}, []);

  let last: Token | undefined;
  let previous: Token | undefined;
  let beforePrevious: Token | undefined;
  state.push = (type, _, nesting) => {
    // A rule fills a token in after pushing it, so the token is complete when the next one is pushed.
    const picked = last?.type === 'inline' ? pick(last, previous, beforePrevious) : null;
    if (picked !== null) found.push(picked);
    state.level += nesting;
    beforePrevious = previous;
    previous = last;
    last = { type, content: '', map: null } as Token;
    return last;
  };
  md.block.tokenize(state, state.line, state.lineMax);
  return found;
}
