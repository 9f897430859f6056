import type { StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { KIB, MIB } from '../limits.js';
import { budgetOf, unlessTooComplex } from './budget.js';
import { createParser, taskBoxOf, withoutComments } from './parser.js';

/**
 * These limits bound the memory of rendering, which keeps every token and repeats a reference link's URL at each use.
 * Real texts stay far below them.
 */
const MAX_STEPS = 400_000;
const maxAttributeLength = (textLength: number) => Math.min(64 * KIB + 16 * textLength, 8 * MIB);

const parser = createParser();
export const { escapeHtml } = parser.utils;

/** The budget of the text that is being rendered. Rendering is synchronous, so there is only ever one. */
let spend = budgetOf(0);

parser.block.State = class extends parser.block.State {
  override push(...token: Parameters<StateBlock['push']>): Token {
    spend(2);
    return super.push(...token);
  }
};
parser.inline.State = class extends parser.inline.State {
  override push(...token: Parameters<StateInline['push']>): Token {
    spend();
    return super.push(...token);
  }
};
parser.inline.ruler.before('text', 'budget', () => (spend(), false));

// Only links that a browser follows without running anything, and images that cannot hold a script.
parser.validateLink = (url) =>
  /^(?:https?:|mailto:|tel:|data:image\/(?:png|gif|jpeg|webp);|[^:]*(?:[/?#]|$))/i.test(url.trim());
// Otherwise a file name such as setup.py becomes a link.
parser.linkify.set({ fuzzyLink: false });

parser.core.ruler.before('inline', 'task_boxes', markTaskBoxes);
parser.core.ruler.push('attributes', normalizeAttributes);

parser.renderer.rules.html_inline = (tokens, index) =>
  escapeHtml(withoutComments(tokens[index]?.content ?? ''));
parser.renderer.rules.html_block = (tokens, index) => {
  const text = withoutComments(tokens[index]?.content ?? '').trim();
  return text && `<p>${escapeHtml(text)}</p>\n`;
};

/** How a text is shown that is too costly to render. */
export const preformatted = (escaped: string): string => `<pre>${escaped}</pre>\n`;

/** GFM as HTML that is safe to put in a page: HTML in the text is shown as text, and comments are left out. */
export function renderMarkdown(markdown: string): string {
  spend = budgetOf(MAX_STEPS);
  return unlessTooComplex(
    () => {
      // markdown-it turns bare email addresses into links in a later pass that has no hook, so their cost is charged
      // here.
      for (let at = markdown.indexOf('@'); at !== -1; at = markdown.indexOf('@', at + 1)) spend(20);
      return parser.render(markdown, {});
    },
    () => preformatted(escapeHtml(markdown)),
  );
}

function markTaskBoxes(state: StateCore): void {
  let taskIndex = 0;
  state.tokens = state.tokens.flatMap((token, index, tokens) => {
    const listItem = tokens[index - 2];
    const box = taskBoxOf(token, tokens[index - 1], listItem);
    if (!box) return [token];
    token.content = ` ${token.content.slice(box.length)}`;
    listItem?.attrSet('class', 'task-list-item');
    const input = new state.Token('task_box', 'input', 0);
    input.attrs = [
      ['type', 'checkbox'],
      ['disabled', ''],
      ['data-task', String(taskIndex++)],
    ];
    if (box.isDone) input.attrPush(['checked', '']);
    return [input, token];
  });
}

function normalizeAttributes({ src, tokens }: StateCore): void {
  const spendCharacters = budgetOf(maxAttributeLength(src.length));
  for (const token of tokens.flatMap((block) => [block, ...(block.children ?? [])])) {
    for (const [, value] of token.attrs ?? []) spendCharacters(String(value).length);
    if (token.type === 'link_open') token.attrSet('rel', 'nofollow noopener noreferrer ugc');
    // A strict Content-Security-Policy refuses the style attribute that markdown-it aligns cells with.
    const style = token.attrGet('style');
    if (style) token.attrs = [['align', String(style).replace('text-align:', '')]];
  }
}
