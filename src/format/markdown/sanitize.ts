import { fromHtml } from 'hast-util-from-html';
import { sanitize, type Schema } from 'hast-util-sanitize';
import { toHtml } from 'hast-util-to-html';
import { TooComplex } from './budget.js';
import { withoutHtmlComments } from './comments.js';
import { SAFE_TAGS, isKnownTag } from './known-tags.js';

/** The classes that Copper's own rendering gives. Any other could borrow the styles of the page around the text. */
const OWN_CLASS = /^(?:task-list-item$|markdown-alert|footnote|language-|hljs-)/;
const FOOTNOTE_ID = /^fn(?:ref)?-[\da-f]+-[\d:]+$/;

const SCHEMA: Schema = {
  tagNames: [...SAFE_TAGS, 'input'],
  attributes: {
    '*': ['align', 'dir', 'lang', 'title', ['className', OWN_CLASS], ['id', FOOTNOTE_ID]],
    a: ['href'],
    details: ['open'],
    img: ['src', 'alt', 'width', 'height'],
    input: [['type', 'checkbox'], 'disabled', 'dataTask', 'checked'],
    ol: ['start'],
    td: ['colSpan', 'rowSpan'],
    th: ['colSpan', 'rowSpan'],
    time: ['dateTime'],
  },
  required: { input: { type: 'checkbox', disabled: true } },
  protocols: { href: ['http', 'https', 'mailto', 'tel'], src: ['http', 'https', 'data'] },
  // The only ids that are allowed cannot be those of the page.
  clobber: [],
  strip: ['script', 'style', 'template'],
};

/** Prepares an author's HTML for `sanitizeHtml`, which would drop unknown tags where the author meant them as text. */
export function withUnknownTagsAsText(html: string): string {
  return withoutHtmlComments(html).replace(/<\/?([a-z][^\s/<>]*)/gi, (start, name: string) =>
    isKnownTag(name) ? start : `&lt;${start.slice(1)}`,
  );
}

const STEPS_PER_TAG = 5;

/** Tags that need no closing, and so say nothing about how deeply HTML is nested. */
const SELF_CLOSING = /^(?:br|hr|img|input|wbr|col|source|meta|link|p|li|dt|dd|tr|td|th)$/;

/**
 * About how many steps `sanitizeHtml` takes. It makes several objects of each tag, and a browser opens each style
 * that was left open again in every paragraph.
 */
export function costOfSanitizing(html: string): number {
  const open = new Map<string, number>();
  let depth = 0;
  let cost = 0;
  for (const [, slash, written = ''] of html.matchAll(/<(\/?)([a-z][a-z\d]*)/gi)) {
    const name = written.toLowerCase();
    cost += STEPS_PER_TAG * (1 + (/^(?:p|li|dt|dd|div)$/.test(name) ? depth : 0)) + depth;
    const count = open.get(name) ?? 0;
    if (SELF_CLOSING.test(name) || (slash && count === 0)) continue;
    open.set(name, count + (slash ? -1 : 1));
    depth += slash ? -1 : 1;
  }
  return cost;
}

/** Parses HTML as a browser does, and writes out only the safe tags and attributes, each tag closed. */
export function sanitizeHtml(html: string): string {
  try {
    return toHtml(sanitize(fromHtml(html, { fragment: true }), SCHEMA), {
      characterReferences: { useNamedReferences: true },
    });
  } catch (error) {
    // Tags that are nested thousands deep overflow the stack.
    throw error instanceof RangeError ? new TooComplex() : error;
  }
}
