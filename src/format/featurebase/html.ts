import { createContext, Script } from 'node:vm';
import { NodeHtmlMarkdown, type TranslatorConfigObject } from 'node-html-markdown';

const MAX_MS_PER_POST = 1000;
const MAX_MS_FOR_ALL_POSTS = 10_000;

const CHECKBOX: TranslatorConfigObject = {
  input: ({ node }) => ({
    ignore: node.getAttribute('type') !== 'checkbox',
    content: node.hasAttribute('checked') ? '[x] ' : '[ ] ',
  }),
};

const converter = new NodeHtmlMarkdown(
  { bulletMarker: '-', keepDataImages: true, useInlineLinks: false, textReplace: [[/</g, '\\<']] },
  CHECKBOX,
);

// Editors wrap a task's text in its own block, but Markdown needs the text on the same line as the checkbox.
const convert = (html: string) => converter.translate(html).replace(/^( *- \[[ x]\])\s+(?=\S)/gm, '$1 ');

// Converters take minutes over some small inputs, and only `vm` can interrupt code that never yields.
const interruptible = { context: createContext({ convert, html: '' }), script: new Script('convert(html)') };

/** Converts the posts of one crawl. It answers `null` for HTML that it could not convert in the time left. */
export function markdownConverter(budgetMs = MAX_MS_FOR_ALL_POSTS): (html: string) => string | null {
  let leftMs = budgetMs;
  return (html) => {
    if (leftMs < 1) return null;
    const timeout = Math.floor(Math.min(leftMs, MAX_MS_PER_POST));
    const start = performance.now();
    try {
      interruptible.context.html = html;
      return interruptible.script.runInContext(interruptible.context, { timeout }) as string;
    } catch {
      return null;
    } finally {
      interruptible.context.html = '';
      leftMs -= performance.now() - start;
    }
  };
}
