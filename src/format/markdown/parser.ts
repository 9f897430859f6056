import markdownIt, { type MarkdownIt, type Token } from 'markdown-it';
import footnotes from 'markdown-it-footnote';
import { keepQuotesLinear } from './budget.js';

/**
 * Counting and rendering share these options, so that they agree on what a task is. GitHub has no footnotes of the
 * form `^[text]`.
 */
export function createParser(): MarkdownIt {
  return markdownIt({ html: true, linkify: true })
    .use(keepQuotesLinear)
    .use(footnotes)
    .disable('footnote_inline');
}

const TASK_BOX = /^\[([ xX])\]\s+(?=\S)/;

export interface TaskBox {
  isDone: boolean;
  /** How many characters the box and the space after it take. */
  length: number;
}

/** The box that `token` starts with, where it is the first paragraph of a list item. */
export function taskBoxOf(token: Token, previous?: Token, beforePrevious?: Token): TaskBox | null {
  if (token.type !== 'inline' || previous?.type !== 'paragraph_open') return null;
  const box = beforePrevious?.type === 'list_item_open' ? TASK_BOX.exec(token.content) : null;
  return box && { isDone: box[1] !== ' ', length: box[0].length };
}
