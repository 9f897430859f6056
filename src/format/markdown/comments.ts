const MAY_HAVE_COMMENT = /%%|\{\/\*|\{%/;

/** The start of a code block, of a code span, or of a comment of Obsidian, MDX, Hugo or Liquid. "5%% off" is none. */
const OPENING =
  /^[ \t>]*(?<fence>`{3,}(?=[^`\n]*$)|~{3,})|(?<ticks>`+)|(?<!\d)%%|%%(?![\s.,)])|\{\{?\/\*|\{%-? ?comment ?-?%\}/gm;

const CLOSINGS = { obsidian: /%%/g, braces: /\*\/\}\}?/g, liquid: /\{%-? ?endcomment ?-?%\}/g };

/** A comment that is never closed reaches to the end. */
export const withoutHtmlComments = (html: string): string => html.replace(/<!--[^]*?(?:-->|$)/g, '');

export const withoutAnyComments = (markdown: string): string =>
  withoutHtmlComments(withoutToolComments(markdown));

/**
 * Removes the comments that Markdown itself does not know. Their line ends stay, so that every task keeps its line.
 * `isCut` says that the text is only the start of one, so that a comment may close after it.
 */
export function withoutToolComments(markdown: string, isCut = false): string {
  const kept: string[] = [];
  let keptUntil = 0;
  for (const { start, end } of findToolComments(markdown, isCut)) {
    kept.push(markdown.slice(keptUntil, start), markdown.slice(start, end).replace(/[^\n]+/g, ''));
    keptUntil = end;
  }
  return kept.join('') + markdown.slice(keptUntil);
}

/** Where those comments are, in order. None is in code. */
export function* findToolComments(
  markdown: string,
  isCut = false,
): Generator<{ start: number; end: number }> {
  if (!MAY_HAVE_COMMENT.test(markdown)) return;
  const opening = new RegExp(OPENING);
  // Searching for a closing that is known to be missing again and again would take quadratic time.
  const missing = new Set<RegExp>();

  for (let match = opening.exec(markdown); match; match = opening.exec(markdown)) {
    const { fence, ticks } = match.groups ?? {};
    const start = opening.lastIndex;
    if (fence ?? ticks) {
      opening.lastIndex = fence ? endOfFence(markdown, fence, start) : endOfSpan(markdown, match[0], start);
      continue;
    }
    const closing = closingOf(match[0]);
    closing.lastIndex = start;
    const isClosed = !missing.has(closing) && closing.test(markdown);
    if (!isClosed) missing.add(closing);
    // Obsidian hides all that follows a `%%` at the start of a line.
    const reachesEnd = isCut || (match[0] === '%%' && (markdown[match.index - 1] ?? '\n') === '\n');
    if (!isClosed && !reachesEnd) continue;

    opening.lastIndex = isClosed ? closing.lastIndex : markdown.length;
    yield { start: match.index, end: opening.lastIndex };
  }
}

/** The start of a text without the comments of other tools, and without an HTML comment that the cut has left open. */
export function withoutCutComments(start: string): string {
  const text = withoutToolComments(start, true);
  const unclosed = text.indexOf('<!--', text.lastIndexOf('-->'));
  return unclosed === -1 ? text : text.slice(0, unclosed);
}

function closingOf(opening: string): RegExp {
  if (opening === '%%') return CLOSINGS.obsidian;
  return opening.endsWith('*') ? CLOSINGS.braces : CLOSINGS.liquid;
}

function endOfFence(markdown: string, fence: string, start: number): number {
  const closing = /\n[ \t>]*(`{3,}|~{3,})[ \t]*(?=\n|$)/g;
  closing.lastIndex = start;
  for (let match = closing.exec(markdown); match; match = closing.exec(markdown))
    if (match[1]?.startsWith(fence)) return closing.lastIndex;
  return markdown.length;
}

/** Only a span within one line counts, so that a stray backtick cannot make a comment pass for code. */
function endOfSpan(markdown: string, ticks: string, start: number): number {
  const length = /^[^\n]*/.exec(markdown.slice(start, start + 1_000))?.[0].indexOf(ticks) ?? -1;
  return length === -1 ? start : start + length + ticks.length;
}
