import { slugify } from '../../format/values/slug.js';
import type { Row } from '../../platform/database/database.js';

const ERASED_TITLE = 'Request of an erased person';
/** A shorter text, such as "Thanks", may be the team's own where it stands within other words. */
const DISTINCT_LENGTH = 8;

export const neutralSlug = (id: string): string => `request-${id.slice(-12)}`;

export type Scrubber = Record<'title' | 'slug' | 'description', (text: string) => string>;

/** It removes what still stands as it was quoted, so that what the team has written stays. */
export function scrubberOf({ itemId, title, description }: Row.ItemQuote, keepsTitle: boolean): Scrubber {
  // The dashboard offers the text for editing without Markdown's escapes.
  const lines = [description, description.replace(/\\(.)/g, '$1')].flatMap((text) =>
    text.split('\n').flatMap((line) => line.trim() || []),
  );
  const quoted = new Set(lines);
  const distinct = [...quoted]
    .filter((line) => line.length >= DISTINCT_LENGTH)
    .sort((a, b) => b.length - a.length);
  const slug = slugify(title);
  const holds = (text: string, part: string) =>
    !keepsTitle && (text === part || (part.length >= DISTINCT_LENGTH && text.includes(part)));

  return {
    title: (text) => (holds(text, title) ? text.replaceAll(title, ERASED_TITLE) : text),
    slug: (text) =>
      holds(text, slug) || holds(text.replace(/-\d+$/, ''), slug) ? neutralSlug(itemId) : text,
    description(text) {
      const kept = text.split('\n').filter((line) => !quoted.has(line.replace(/^[\s>]*/, '').trim()));
      return distinct.reduce((rest, line) => rest.replaceAll(line, '(erased)'), kept.join('\n')).trim();
    },
  };
}
