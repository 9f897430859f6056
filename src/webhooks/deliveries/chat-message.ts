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

/** Takes lines out of a body from `chatMessage`. `keeps` gets the position of each, from 0. */
export function filterChatLines(body: string, keeps: (index: number) => boolean): string {
  const message = JSON.parse(body) as Record<string, string>;
  const field = 'text' in message ? 'text' : 'content';
  let index = 0;
  const text = message[field]?.replace(new RegExp(`${LINE_START}[^\n]*`, 'g'), (line) =>
    keeps(index++) ? line : '',
  );
  return JSON.stringify({ ...message, [field]: text });
}

/** Events that share their `data` describe the same change, and get one line between them. */
export function chatLines(siteEvents: SiteEvent[]): Array<{ text: string; event: SiteEvent }> {
  const major = siteEvents.filter(({ type }) => !SITE_EVENTS[type].isMinor);
  const byData = new Map((major.length > 0 ? major : siteEvents).map((event) => [event.data, event]));
  return [...byData.values()]
    .map((event) => ({ text: SITE_EVENTS[event.type].chatLine(event.data as never), event }))
    .filter(({ text }) => text);
}
