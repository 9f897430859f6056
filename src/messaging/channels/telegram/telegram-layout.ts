import type { Span } from '../../content/content.js';
import { tagsOf, textOfSpans, withSpelledLinks } from '../../content/markup.js';
import { shorten } from '../../content/shorten.js';
import { chatParts, fitWithTail } from '../layout.js';
import type { OutgoingMessage } from '../outgoing-message.js';

/** Each style and each link is an entity. Telegram ignores any further ones. */
const MAX_ENTITIES = 100;
/** It refuses a message whose entities have more than about 9,500 bytes. */
const MAX_LINK_BYTES = 7_000;

/** `maxLength` is that of the text that is left once the markup has been parsed, as Telegram counts it. */
export function layOut(message: OutgoingMessage, maxLength: number, mediaAsLink = false): Span[] {
  const fits = (spans: Span[]) => textOfSpans(spans).length <= maxLength;
  const { body, tail } = chatParts(message, mediaAsLink);
  return fitWithTail(withinEntityLimits(shorten(body, fits), tail), tail, fits);
}

/** The links in `tail` come first, then those in the text, and styles last. A link that finds no room is spelled out. */
function withinEntityLimits(body: Span[], tail: Span[]): Span[] {
  let entitiesLeft = MAX_ENTITIES;
  let bytesLeft = MAX_LINK_BYTES;
  const linked = new Set<Span>();
  for (const span of [...tail, ...body]) {
    if (!span.href || entitiesLeft === 0 || span.href.length > bytesLeft) continue;
    linked.add(span);
    entitiesLeft -= 1;
    bytesLeft -= span.href.length;
  }
  return body.flatMap((span) => {
    const { text, href } = span;
    if (href && !linked.has(span)) return [{ text: textOfSpans(withSpelledLinks([span])) }];
    entitiesLeft -= tagsOf(span).length;
    return [entitiesLeft >= 0 ? span : { text, href }];
  });
}
