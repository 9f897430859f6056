import markdownIt, { type MarkdownIt, type Token } from 'markdown-it';
import { keepQuotesLinear } from './budget.js';

/**
 * Counting and rendering share these options, so that they agree on what a task is. HTML is recognised
 * because it hides tasks, as it does in GFM; the renderer still shows it as text.
 */
export function createParser(): MarkdownIt {
  return markdownIt({ html: true, linkify: true }).use(keepQuotesLinear);
}

export const withoutComments = (html: string): string => html.replace(/<!--[^]*?(?:-->|$)/g, '');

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
