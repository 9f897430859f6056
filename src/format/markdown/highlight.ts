import { createRequire } from 'node:module';
import type { HLJSApi } from 'highlight.js';
import { KIB } from '../limits.js';

/** Highlighting is much slower than parsing, so code beyond this much in one text stays plain. */
const MAX_HIGHLIGHTED = 64 * KIB;
/** Some grammars take quadratic time over a long line, such as one of Base64. */
const MAX_LINE_LENGTH = 1_000;

let highlighter: HLJSApi | undefined;

/** Highlights the code blocks of one text. It gives '' for a block that is to stay plain, as markdown-it expects. */
export function codeHighlighter(): (code: string, language: string) => string {
  let left = MAX_HIGHLIGHTED;
  return (code, language) => {
    if (language === '' || code.split('\n').some(({ length }) => length > MAX_LINE_LENGTH)) return '';
    if ((left -= code.length) < 0) return '';
    // The grammars are loaded on first use, because most threads never need them.
    highlighter ??= createRequire(import.meta.url)('highlight.js/lib/common') as HLJSApi;
    return highlighter.getLanguage(language)
      ? highlighter.highlight(code, { language, ignoreIllegals: true }).value
      : '';
  };
}
