import type { Token } from 'markdown-it';
import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { createParser, taskBoxOf } from './parser.js';

export interface Task {
  /** Counted from 0. */
  line: number;
  isDone: boolean;
}

type Visit = (token: Token, previous?: Token, beforePrevious?: Token) => void;

const parser = createParser();

/** The tasks of a Markdown text as GFM renders them, in order. Line ends must be "\n". */
export function findTasks(markdown: string): Task[] {
  const tasks: Task[] = [];
  if (!/\[[ xX]\]/.test(markdown)) return tasks;
  visitInlineBlocks(markdown, (token, previous, beforePrevious) => {
    const box = taskBoxOf(token, previous, beforePrevious);
    if (box && token.map) tasks.push({ line: token.map[0], isDone: box.isDone });
  });
  return tasks;
}

/** The first heading's text, without its markup. */
export function findFirstHeading(markdown: string): string | null {
  const headings: string[] = [];
  visitInlineBlocks(markdown, (token, previous) => {
    if (headings.length === 0 && previous?.type === 'heading_open' && token.content)
      headings.push(token.content);
  });
  const [inline] = parser.parseInline(firstCharacters(headings[0] ?? '', 2 * LIMITS.titleCharacters), {});
  const pieces = (inline?.children ?? []).map(({ type, content }) => {
    if (type.endsWith('break')) return ' ';
    return type === 'html_inline' ? '' : content;
  });
  return pieces.join('').trim() || null;
}

/** Parses blocks only, and forgets each token once it is seen: 2 MiB of list items make a million tokens. */
function visitInlineBlocks(markdown: string, visit: Visit): void {
  const state = new parser.block.State(markdown, parser, {}, []);
  const push = state.push.bind(state);
  let previous: Token | undefined;
  let beforePrevious: Token | undefined;
  state.push = (type, tag, nesting) => {
    // A rule fills a token in after pushing it, so the token is complete when the next one is pushed.
    const complete = state.tokens.pop();
    if (complete?.type === 'inline') visit(complete, previous, beforePrevious);
    if (complete) [beforePrevious, previous] = [previous, complete];
    return push(type, tag, nesting);
  };
  parser.block.tokenize(state, state.line, state.lineMax);
}
