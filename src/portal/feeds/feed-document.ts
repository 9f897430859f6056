import { Feed } from 'feed';
import { escapeHtml, withAbsoluteAddresses } from '../../format/markdown/html-tags.js';
import type { RenderedBody } from '../../platform/http/rendered-body.js';

export const FEED_FORMATS = ['rss', 'atom'] as const;
export type FeedFormat = (typeof FEED_FORMATS)[number];

export interface FeedEntry {
  /** A UUID, so that an entry stays the same whatever becomes of its title or the portal's address. */
  id: string;
  title: string;
  url: string;
  html: string;
  publishedAt: Date;
  updatedAt: Date;
}

export interface Channel {
  id: string;
  author: string;
  title: string;
  pageUrl: string;
  selfUrl: string;
  entries: FeedEntry[];
}

/** XML 1.0 has no way to write these, and one of them would make a reader refuse the whole feed. */
const NOT_XML = /[^\t\n\r\x20-\uD7FF\uE000-\uFFFD\u{10000}-\u{10FFFF}]/gu;

export function feedDocument(
  { id, author, title, pageUrl, selfUrl, entries }: Channel,
  format: FeedFormat,
): RenderedBody {
  const feed = new Feed({
    id: `urn:uuid:${id}`,
    title,
    description: title,
    author: { name: author },
    link: pageUrl,
    feed: selfUrl,
    generator: false,
    // Never the present time, or the ETag would change while the feed does not.
    updated: new Date(Math.max(0, ...entries.map(({ updatedAt }) => updatedAt.getTime()))),
  });
  for (const entry of entries) {
    feed.addItem({
      id: `urn:uuid:${entry.id}`,
      // Feed readers treat a title as HTML.
      title: escapeHtml(entry.title),
      link: entry.url,
      description: withAbsoluteAddresses(entry.html, entry.url),
      published: entry.publishedAt,
      date: entry.updatedAt,
    });
  }
  const text = format === 'rss' ? feed.rss2() : feed.atom1();
  return { mediaType: `application/${format}+xml; charset=utf-8`, text: text.replace(NOT_XML, ' ') };
}
