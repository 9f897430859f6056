import { KIB } from '../../format/limits.js';
import { firstCharacters, toStorableText } from '../../format/text/characters.js';
import { SECOND } from '../../platform/clock.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { defineTask } from '../../platform/workers/task.js';
import { type Content, NOBODY, type Reader, type RenderedContent } from './content.js';
import { textOfSpans } from './markup.js';
import { unmask, unmaskLink } from './masking.js';
import type { toSpans } from './rich-text.js';

export interface RenderRequest {
  content: Content;
  site: { name: string; url: string | null; timeZone: string };
  /** `null` for someone of whom only the language is known. */
  readers: Array<{ language: string | null; person: Reader | null }>;
  /** Set before it is accepted, when its readers are not known. A message must give every variable a value. */
  check?: 'message' | 'template';
}

export type RenderResult = RenderedContent | { error: string };

export const RENDER_CONTENT = defineTask({
  module: import.meta.url,
  name: 'render-message',
  inlineBytes: 4 * KIB,
  deadlineMs: 60 * SECOND,
  run: renderForAll,
});

async function renderForAll({ content, site, readers, check }: RenderRequest): Promise<RenderResult[]> {
  const { vars } = content;
  // The parsers are loaded on first use. Liquid runs only on worker threads, so the main one never loads it.
  const richText = await import('./rich-text.js');
  const liquid = vars && (await import('./liquid.js'));
  return readers.map(({ language, person }) => {
    try {
      const translation = content.translations?.find((each) => each.language === language);
      const fill = liquid
        ? liquid.liquidFor(vars, site, person ?? NOBODY, check === 'message')
        : (text: string) => text;
      return render({ ...content, ...translation }, fill, richText.toSpans, check);
    } catch (error) {
      return { error: firstCharacters(toStorableText((error as Error).message), 300) };
    }
  });
}

/** Until the reader and the variables are known, a link or a text that depends on them may be empty. */
function render(
  content: Content,
  fill: (template: string) => string,
  parse: typeof toSpans,
  check: RenderRequest['check'],
): RenderedContent {
  const line = (template: string) => toSingleLine(unmask(fill(template)).toWellFormed()).trim();
  function link(template: string): string {
    const filled = unmaskLink(fill(template));
    const url = toLink(filled, /^https?:$/);
    const isOpen = check && content.vars && (check === 'template' ? /\{[{%]/ : /\bperson\b/).test(template);
    if (!url && !isOpen) throw new Error(`"${filled}" is not an http or https URL`);
    return url ?? '';
  }
  const {
    title = '',
    text = '',
    format = 'plain',
    url,
    media,
    buttons = [],
    iconUrl,
    badgeUrl,
    data,
  } = content;
  const spans = parse(fill(text), format).map((span) => ({
    ...span,
    text: unmask(span.text).toWellFormed(),
    href: span.href && toLink(unmaskLink(span.href), /^(?:https?|mailto):$/),
  }));
  const rendered = {
    title: line(title),
    spans,
    url: url && link(url),
    media: media && { type: media.type, url: link(media.url) },
    buttons: buttons.map((row) =>
      row.map((button) => ({
        text: line(button.text) || '…',
        url: button.url && link(button.url),
        data: button.data && line(button.data),
      })),
    ),
    iconUrl,
    badgeUrl,
    data,
  };
  if (!check && !rendered.title && !textOfSpans(spans).trim() && !media && !content.uploadId)
    throw new Error('it is empty for this person');
  return rendered;
}

function toLink(text: string, protocols: RegExp): string | undefined {
  const url = URL.parse(text.trim());
  return url && protocols.test(url.protocol) && url.href.length <= 2_048 ? url.href : undefined;
}
