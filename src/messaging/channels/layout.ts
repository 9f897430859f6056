// How the parts of a message are arranged, for the channels that share an arrangement.

import type { Span } from '../content/content.js';
import { asParagraphs, textOfSpans } from '../content/markup.js';
import { shorten, shortenText } from '../content/shorten.js';
import type { OutgoingMessage } from './outgoing-message.js';

const MAX_SHOWN_URL = 60;
const MAX_PUSH_TITLE = 150;
/** A push gives up its images and buttons before its text gets shorter than this. */
const MIN_PUSH_TEXT = 300;

/** Shortens `body`, so that the link and the signature in `tail` stay. */
export function fitWithTail(
  body: Span[],
  tail: Span[],
  fits: (spans: Span[]) => boolean,
  ellipsis = '…',
): Span[] {
  if (!fits(asParagraphs(ellipsis, tail))) return shorten(asParagraphs(body, tail), fits, ellipsis);
  return asParagraphs(
    shorten(body, (spans) => fits(asParagraphs(spans, tail)), ellipsis),
    tail,
  );
}

const linkSpan = (shown: string, href: string): Span[] => [{ text: shortenText(shown, MAX_SHOWN_URL), href }];

/** With `mediaAsLink`, for media that the chat could not take. */
export function chatParts(message: OutgoingMessage, mediaAsLink: boolean): { body: Span[]; tail: Span[] } {
  const { title, spans, url, clickUrl, media, brand } = message;
  const tail = asParagraphs(
    mediaAsLink && media && linkSpan(media.url, media.url),
    url && clickUrl && linkSpan(url, clickUrl),
    brand.signature && `— ${brand.signature}`,
  );
  return { body: asParagraphs([{ text: title, bold: true }], spans), tail };
}

/** What every kind of push shows. The service worker reads exactly this. */
export interface PushLayout {
  title: string;
  body: string;
  url?: string;
  image?: string;
  icon?: string;
  badge?: string;
  buttons?: Array<{ text: string; number: number; url?: string }>;
}

/** The payload that `wrap` makes of the message, as JSON of at most `maxBytes`. */
export function fitPush(
  message: OutgoingMessage,
  maxBytes: number,
  wrap: (layout: PushLayout) => object,
): { json: string; layout: PushLayout } {
  const { brand, media } = message;
  const title =
    message.title && brand.prefixesTitles ? `${brand.name}: ${message.title}` : message.title || brand.name;
  const image = media?.type === 'image' ? media.url : undefined;
  const layout: PushLayout = {
    title: shortenText(title, MAX_PUSH_TITLE),
    body: '',
    url: message.url ?? (image ? undefined : media?.url) ?? brand.homeUrl ?? undefined,
    image,
    icon: message.iconUrl ?? brand.iconUrl ?? undefined,
    badge: message.badgeUrl ?? brand.badgeUrl ?? undefined,
    buttons: message.buttons
      .flat()
      .slice(0, 3)
      .map(({ text, number, url, callback }) => ({ text, number, url: callback ? undefined : url })),
  };
  const jsonWith = (body: string) => JSON.stringify(wrap({ ...layout, body }));
  const fits = (body: string) => Buffer.byteLength(jsonWith(body)) <= maxBytes;
  const text = textOfSpans(message.spans);
  const whole = jsonWith(text);
  if (Buffer.byteLength(whole) <= maxBytes) return { json: whole, layout: { ...layout, body: text } };

  const start = text.slice(0, MIN_PUSH_TEXT);
  for (const part of ['badge', 'image', 'icon', 'buttons'] as const)
    if (!fits(start)) layout[part] = undefined;
  if (!fits(start) && message.url) layout.url = message.shortUrl;
  const body = textOfSpans(shorten([{ text }], (spans) => fits(textOfSpans(spans))));
  return { json: jsonWith(body), layout: { ...layout, body } };
}

/** A push replaces an earlier one with the same tag. So one that is repeated after a crash shows once. */
export const pushTagOf = ({ options, token }: OutgoingMessage): string => options.collapseKey ?? token;

/** What an app needs to open the link and to report a receipt. */
export const appDataOf = (
  { messageId, receiptUrl }: OutgoingMessage,
  { url, image, buttons }: PushLayout,
) => ({
  messageId,
  receiptUrl,
  url,
  image,
  buttons,
});

export const previewOfPush = ({ title, body }: PushLayout): string => `${title}\n${body}`.trim();
