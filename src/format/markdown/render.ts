import type { Env, StateCore, Token } from 'markdown-it';
import { createParser, taskBoxOf } from './parser.js';

/** Rendering keeps every token, and a reference link repeats its URL at each use. Real texts stay far below. */
const MOST_TOKENS = 200_000;
const MOST_ATTRIBUTE_CHARACTERS = 8 * 1024 * 1024;

class TooComplex extends Error {}

const tokenCounts = new WeakMap<Env, number>();

function countToken(env: Env): void {
  const count = (tokenCounts.get(env) ?? 0) + 1;
  if (count > MOST_TOKENS) throw new TooComplex();
  tokenCounts.set(env, count);
}

const parser = createParser();
const { escapeHtml } = parser.utils;

parser.block.State = class extends parser.block.State {
  override push(...token: [string, string, -1 | 0 | 1]): Token {
    countToken(this.env);
    return super.push(...token);
  }
};
parser.inline.State = class extends parser.inline.State {
  override push(...token: [string, string, -1 | 0 | 1]): Token {
    countToken(this.env);
    return super.push(...token);
  }
};

// Only links that a browser follows without running anything, and images that cannot hold a script.
parser.validateLink = (url) =>
  /^(?:https?:|mailto:|tel:|data:image\/(?:png|gif|jpeg|webp);|[^:]*(?:[/?#]|$))/i.test(url.trim());
// Otherwise a file name such as setup.py becomes a link.
parser.linkify.set({ fuzzyLink: false });

parser.core.ruler.before('inline', 'task_boxes', markTaskBoxes);
parser.core.ruler.push('attributes', tidyAttributes);

const withoutComments = (html: string) => html.replace(/<!--[^]*?(?:-->|$)/g, '');
parser.renderer.rules.html_inline = (tokens, index) =>
  escapeHtml(withoutComments(tokens[index]?.content ?? ''));
parser.renderer.rules.html_block = (tokens, index) => {
  const text = withoutComments(tokens[index]?.content ?? '').trim();
  return text && `<p>${escapeHtml(text)}</p>\n`;
};

/** GFM as HTML that is safe to put in a page: HTML in the text is shown as text, and comments are left out. */
export function renderMarkdown(markdown: string): string {
  try {
    return parser.render(markdown, {});
  } catch (error) {
    if (error instanceof TooComplex) return `<pre>${escapeHtml(markdown)}</pre>\n`;
    throw error;
  }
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

function tidyAttributes({ tokens }: StateCore): void {
  let characters = 0;
  for (const token of tokens.flatMap((block) => [block, ...(block.children ?? [])])) {
    for (const [, value] of token.attrs ?? []) characters += String(value).length;
    if (characters > MOST_ATTRIBUTE_CHARACTERS) throw new TooComplex();
    if (token.type === 'link_open') token.attrSet('rel', 'nofollow noopener noreferrer ugc');
    // A strict Content-Security-Policy refuses the style attribute that markdown-it aligns cells with.
    const style = token.attrGet('style');
    if (style) token.attrs = [['align', String(style).replace('text-align:', '')]];
  }
}
