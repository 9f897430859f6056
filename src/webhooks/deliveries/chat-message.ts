import { firstCharacters } from '../../format/text/characters.js';
import type { SiteEvent } from '../../platform/events/site-events.js';
import { inline } from '../../platform/mail/mailer.js';

export type ChatFormat = 'slack' | 'discord';

const LONGEST_LINE = 300;
/** Discord takes 2,000 characters, and the last line needs some of them. */
const LONGEST_MESSAGE = 1_900;

const ESCAPES: Record<ChatFormat, (text: string) => string> = {
  slack: (text) => text.replaceAll('&', '&amp;').replaceAll('<', '&lt;').replaceAll('>', '&gt;'),
  discord: (text) => text.replace(/[\\*_~`|<>[\]#]/g, '\\$&'),
};

/** One message in which no text can mention anyone, be it ours or a user's. */
export function chatBody(format: ChatFormat, heading: string, lines: string[]): string {
  // A zero-width space breaks "@everyone" also for a receiver that ignores the flags below.
  const safe = (line: string) =>
    ESCAPES[format](firstCharacters(inline(line), LONGEST_LINE)).replaceAll('@', '@\u200b');
  let text = safe(heading);
  for (const [index, line] of lines.entries()) {
    const longer = `${text}\n• ${safe(line)}`;
    if (longer.length > LONGEST_MESSAGE) {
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

/** A line for each thing that happened, though several events may tell of it. */
export function chatLines(siteEvents: SiteEvent[]): string[] {
  const news = siteEvents.filter(({ type }) => type !== 'snapshot.created');
  const byData = new Map(
    (news.length > 0 ? news : siteEvents).map((siteEvent) => [siteEvent.data, siteEvent]),
  );
  return [...byData.values()].map(lineFor);
}

function lineFor({ type, data }: SiteEvent): string {
  switch (type) {
    case 'roadmap.item.created':
      return `Added, as ${data.item.status}: ${data.item.title}`;
    case 'roadmap.item.removed':
      return `Removed: ${data.item.title}`;
    case 'roadmap.item.updated':
    case 'roadmap.item.status_changed': {
      const move = data.changes.find(({ field }) => field === 'status');
      const what = move
        ? `Moved from ${String(move.from)} to ${data.item.status}`
        : `Changed ${data.changes.map(({ field }) => field).join(', ')}`;
      return `${what}: ${data.item.title}`;
    }
    case 'blog.updated': {
      const before = data.previousTotalArticles ?? data.blog.totalArticles;
      return `Blog updated. Articles: ${data.blog.totalArticles}${before === data.blog.totalArticles ? '' : `, from ${before}`}`;
    }
    case 'snapshot.created':
      return `New content, kept as snapshot ${data.snapshot.number}`;
    case 'sync.failing':
      return `Syncing fails. ${data.error.message}`;
    case 'sync.recovered':
      return 'Syncing works again';
    case 'warning.opened':
      return `New ${data.warning.severity}: ${data.warning.message}`;
  }
}
