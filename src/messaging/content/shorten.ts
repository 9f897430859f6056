import type { Span } from './content.js';
import { textOfSpans } from './markup.js';

const characters = new Intl.Segmenter();

/**
 * The longest start of `spans` that `fits`, ending in an ellipsis. It cuts between the characters that a reader sees, so an
 * emoji of several code points stays whole. `fits` measures as the channel does: in bytes, with markup, and so on.
 */
export function shorten(spans: Span[], fits: (spans: Span[]) => boolean, ellipsis = '…'): Span[] {
  if (fits(spans)) return spans;
  const text = textOfSpans(spans);
  const segments = characters.segment(text);
  const cutAt = (index: number) => [
    ...firstOf(spans, segments.containing(index)?.index ?? 0),
    { text: ellipsis },
  ];
  let longest = 0;
  for (let tooLong = text.length; tooLong - longest > 1;) {
    const middle = (longest + tooLong) >> 1;
    if (fits(cutAt(middle))) longest = middle;
    else tooLong = middle;
  }
  return cutAt(longest);
}

export function shortenText(text: string, maxLength: number, ellipsis?: string): string {
  return textOfSpans(shorten([{ text }], (spans) => textOfSpans(spans).length <= maxLength, ellipsis));
}

function firstOf(spans: Span[], length: number): Span[] {
  const kept: Span[] = [];
  let left = length;
  for (const span of spans) {
    if (left <= 0) break;
    // Half of an address would lead somewhere else.
    if (span.text.length > left && span.href && span.text.includes(span.href)) break;
    kept.push({ ...span, text: span.text.slice(0, left) });
    left -= span.text.length;
  }
  return kept;
}
