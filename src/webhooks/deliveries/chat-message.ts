import { firstCharacters } from '../../format/text/characters.js';
import { SITE_EVENTS, type SiteEvent } from '../../platform/events/site-events.js';
import { toSingleLine } from '../../platform/mail/mail.js';

export type ChatFormat = 'slack' | 'discord';

const MAX_LINE_LENGTH = 300;
/** Discord allows 2,000 characters. The rest is left for the line "…and N more". */
const MAX_MESSAGE_LENGTH = 1_900;

const ESCAPES: Record<ChatFormat, (text: string) => string> = {
  slack: (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  discord: (text) => text.replace(/[\\*_~`|<>[\]#]/g, '\\$&'),
};

const LINE_START = '\n• ';

/** Builds one chat message, escaped so that no text in it can mention anyone. `shown` counts the lines that fit. */
export function chatMessage(
  format: ChatFormat,
  heading: string,
  lines: string[],
): { body: string; shown: number } {
  // A zero-width space breaks "@everyone" also for a receiver that ignores the flags below.
  const safe = (line: string) =>
    ESCAPES[format](firstCharacters(toSingleLine(line), MAX_LINE_LENGTH)).replaceAll('@', '@\u200b');
  let text = safe(heading);
  let shown = 0;
  for (const line of lines) {
    const longer = text + LINE_START + safe(line);
    if (longer.length > MAX_MESSAGE_LENGTH) {
      text += `\n…and ${lines.length - shown} more`;
      break;
    }
    text = longer;
    shown += 1;
  }
  const SUPPRESS_EMBEDS = 4;
  const body = JSON.stringify(
    format === 'slack'
      ? { text, mrkdwn: false, link_names: false, unfurl_links: false, unfurl_media: false }
      : { content: text, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS },
  );
  return { body, shown };
}

/** Changes the text of a body from `chatMessage`. Gives `null` for a body of the standard format. */
function editChatText(body: string, edit: (text: string, format: ChatFormat) => string): string | null {
  const message = JSON.parse(body) as { text?: string; content?: string };
  if (message.text) return JSON.stringify({ ...message, text: edit(message.text, 'slack') });
  return message.content ? JSON.stringify({ ...message, content: edit(message.content, 'discord') }) : null;
}

/** Takes lines out. `keeps` gets the position of each, from 0. */
export function filterChatLines(body: string, keeps: (index: number) => boolean): string {
  let index = 0;
  const lines = new RegExp(`${LINE_START}[^\n]*`, 'g');
  return editChatText(body, (text) => text.replace(lines, (line) => (keeps(index++) ? line : ''))) ?? body;
}

/** `redact` gets the text without the escapes that an address can have. */
export const redactChatText = (body: string, redact: (text: string) => string): string | null =>
  editChatText(body, (text, format) => {
    const plain = text.replaceAll('@\u200b', '@');
    const redacted =
      format === 'slack' ? redact(plain) : redact(plain.replaceAll('\\_', '_')).replaceAll('_', '\\_');
    return redacted.replaceAll('@', '@\u200b');
  });

/** Events that share their `data` describe the same change, and get one line between them. */
export function chatLines(siteEvents: SiteEvent[]): Array<{ text: string; event: SiteEvent }> {
  const major = siteEvents.filter(({ type }) => !SITE_EVENTS[type].isMinor);
  const byData = new Map((major.length > 0 ? major : siteEvents).map((event) => [event.data, event]));
  return [...byData.values()]
    .map((event) => ({ text: SITE_EVENTS[event.type].chatLine(event.data as never), event }))
    .filter(({ text }) => text);
}
