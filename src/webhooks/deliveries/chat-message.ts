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

/** Builds one chat message, escaped so that no text in it can mention anyone. */
export function chatBody(format: ChatFormat, heading: string, lines: string[]): string {
  // A zero-width space breaks "@everyone" also for a receiver that ignores the flags below.
  const safe = (line: string) =>
    ESCAPES[format](firstCharacters(toSingleLine(line), MAX_LINE_LENGTH)).replaceAll('@', '@\u200b');
  let text = safe(heading);
  for (const [index, line] of lines.entries()) {
    const longer = `${text}\n• ${safe(line)}`;
    if (longer.length > MAX_MESSAGE_LENGTH) {
      text += `\n…and ${lines.length - index} more`;
      break;
    }
    text = longer;
  }
  const SUPPRESS_EMBEDS = 4;
  return JSON.stringify(
    format === 'slack'
      ? { text, mrkdwn: false, link_names: false, unfurl_links: false, unfurl_media: false }
      : { content: text, allowed_mentions: { parse: [] }, flags: SUPPRESS_EMBEDS },
  );
}

/** Events that share their `data` describe the same change, and get one line between them. */
export function chatLines(siteEvents: SiteEvent[]): string[] {
  const major = siteEvents.filter(({ type }) => !SITE_EVENTS[type].isMinor);
  const typeByData = new Map((major.length > 0 ? major : siteEvents).map(({ type, data }) => [data, type]));
  return [...typeByData].map(([data, type]) => SITE_EVENTS[type].chatLine(data as never)).filter(Boolean);
}
