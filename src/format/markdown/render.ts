import { createHash } from 'node:crypto';
import type { StateBlock, StateCore, StateInline, Token } from 'markdown-it';
import { KIB, MIB } from '../limits.js';
import { markAlerts } from './alerts.js';
import { budgetOf, TooComplex, unlessTooComplex } from './budget.js';
import {
  withoutAnyComments,
  withoutCutComments,
  withoutHtmlComments,
  withoutToolComments,
} from './comments.js';
import { codeHighlighter } from './highlight.js';
import { editTags, escapeHtml, resolveAddress, textOfHtml } from './html-tags.js';
import { configureLinks, IMAGE_DATA } from './links.js';
import { createParser, taskBoxOf } from './parser.js';
import { costOfSanitizing, sanitizeHtml, withUnknownTagsAsText } from './sanitize.js';
import { preformatted } from './render-cost.js';

export interface RenderOptions {
  /** Relative links and images lead there. */
  baseUrl?: string | null;
  /** The text may be HTML throughout, whose indented lines are then not code. */
  mayBeHtml?: boolean;
  /** Code is not highlighted. */
  isPlain?: boolean;
}

/**
 * These limits bound the memory of rendering, which keeps every token and repeats a reference link's URL at each use.
 * Real texts stay far below them.
 */
const MAX_STEPS = 400_000;
const maxAttributeLength = (textLength: number) => Math.min(64 * KIB + 16 * textLength, 8 * MIB);

const RIGHT_TO_LEFT = /[\u0590-\u08ff\ufb1d-\ufdff\ufe70-\ufefc]/;
const TEXT_BLOCK = /^(?:p|h\d|ul|ol|dl|blockquote|table|details|div)$/;

const parser = createParser().use(configureLinks);

/** The state of the text that is being rendered. Rendering is synchronous, so there is only ever one. */
let spend = budgetOf(0);
let hasAuthorsHtml = false;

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

parser.core.ruler.before('inline', 'task_boxes', markTaskBoxes);
parser.core.ruler.before('inline', 'alerts', markAlerts);
parser.core.ruler.push('attributes', normalizeAttributes);

parser.renderer.rules.html_inline = (tokens, index) => renderHtml(tokens[index]?.content ?? '', escapeHtml);
parser.renderer.rules.html_block = (tokens, index) =>
  renderHtml(tokens[index]?.content ?? '', (text) => text.trim() && `<p>${escapeHtml(text.trim())}</p>\n`);

/** Without a known tag, as in a comment or in `List<String>`, there is only text and nothing to sanitise. */
function renderHtml(written: string, renderText: (text: string) => string): string {
  const html = withUnknownTagsAsText(written);
  if (!html.includes('<')) return renderText(withoutHtmlComments(written));
  hasAuthorsHtml = true;
  return html;
}

/** Markdown as GitHub renders it, as HTML that is safe to put in a page. Comments are left out. */
export function renderMarkdown(markdown: string, options: RenderOptions = {}): string {
  spend = budgetOf(MAX_STEPS);
  return unlessTooComplex(
    () => finishTags(toSafeHtml(withoutToolComments(markdown), options), options),
    () => preformatted(escapeHtml(withoutAnyComments(markdown))),
  );
}

function toSafeHtml(text: string, { mayBeHtml, isPlain }: RenderOptions): string {
  if (mayBeHtml && isHtmlThroughout(text)) return sanitizeWithinBudget(withUnknownTagsAsText(text));
  // markdown-it turns bare email addresses into links in a later pass that has no hook, so their cost is charged here.
  spendOnEach(text, '@', 20);
  spendOnEach(text, 'www.', 20);
  // Gathering the footnotes takes quadratic time.
  spendOnEach(text, ']:', text.includes('[^') ? 400 : 0);
  // The ids of footnotes must differ from those of other texts on the same page.
  const docId = text.includes('[^') ? createHash('sha256').update(text).digest('hex').slice(0, 8) : '';
  hasAuthorsHtml = false;
  const html = parser.set({ highlight: isPlain ? null : codeHighlighter() }).render(text, { docId });
  return hasAuthorsHtml ? sanitizeWithinBudget(html) : html;
}

/** It starts with a block's tag, and no paragraph of Markdown follows a blank line. */
function isHtmlThroughout(text: string): boolean {
  return (
    /^\s*<(?:p|h[1-6]|ul|ol|div|section|article|blockquote|table|figure|html|body|!doctype)\b/i.test(text) &&
    !/\n[ \t\r]*\n[^\s<]/.test(text)
  );
}

function sanitizeWithinBudget(html: string): string {
  spend(costOfSanitizing(html));
  const safe = sanitizeHtml(html);
  // A browser opens a link that was left open again in each paragraph, with its whole address.
  if (safe.length > html.length + maxAttributeLength(html.length)) throw new TooComplex();
  return safe;
}

function spendOnEach(text: string, part: string, cost: number): void {
  for (let at = text.indexOf(part); at !== -1; at = text.indexOf(part, at + 1)) spend(cost);
}

function finishTags(html: string, { baseUrl }: RenderOptions): string {
  const hasRightToLeft = RIGHT_TO_LEFT.test(html);
  return editTags(html, (tag, attributes, openedBefore) => {
    const source = attributes.get('src') ?? '';
    if (/^data:/i.test(source) && !IMAGE_DATA.test(source)) attributes.delete('src');
    if (attributes.get('class') === '') attributes.delete('class');
    if (baseUrl) resolveAddress(attributes, baseUrl, true);
    if (tag === 'a') attributes.set('rel', 'nofollow noopener noreferrer ugc');
    const isFirstInContainer = /^(?:blockquote|li|div)$/.test(openedBefore);
    // A browser finds the direction of a quote or a list in its first block, but only if that has none of its own.
    const hasOwnDirection = hasRightToLeft && TEXT_BLOCK.test(tag) && !isFirstInContainer;
    if (hasOwnDirection && !attributes.has('dir')) attributes.set('dir', 'auto');
  });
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
    // A strict Content-Security-Policy refuses the style attribute that markdown-it aligns cells with.
    const style = token.attrGet('style');
    if (style) token.attrs = [['align', String(style).replace('text-align:', '')]];
  }
}

/** What a reader sees of a text. `isCut` says that it is only the start of one. */
export function visibleTextOf(markdown: string, isCut: boolean): string {
  return textOfHtml(renderMarkdown(isCut ? withoutCutComments(markdown) : markdown, { isPlain: true }));
}
