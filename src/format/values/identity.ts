import { describeValue, type Location } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { firstCharacters, isLongerThan } from '../text/characters.js';
import { isBlank } from '../text/json.js';
import { readText } from './scalars.js';
import { slugify } from './slug.js';

/** An entry that cannot be imported. Its slug, if it has one, keeps the stored version from being removed. */
export interface Unreadable {
  reason: string;
  slug: string | null;
}

/** The slug and title of an item or an article, each made from the other where it is missing. */
export function readIdentity(
  sent: { slug: unknown; title: unknown },
  place: Location,
  firstHeading: () => string | null = () => null,
): { slug: string; title: string } | Unreadable {
  const sentSlug = readSentSlug(sent.slug);
  if (sentSlug === null && !isBlank(sent.slug)) {
    return { reason: `its slug is ${describeValue(sent.slug)}`, slug: null };
  }
  if (sentSlug !== null && isLongerThan(sentSlug, LIMITS.slugCharacters)) {
    return { reason: `its slug is longer than ${LIMITS.slugCharacters} characters`, slug: null };
  }
  const sentTitle = isBlank(sent.title) ? '' : readText(sent.title);
  if (sentTitle === null) return { reason: `its title is ${describeValue(sent.title)}`, slug: sentSlug };

  const heading = sentTitle === '' ? firstHeading() : null;
  const title = sentTitle || heading || sentSlug?.trim();
  if (!title) return { reason: 'it has neither a slug nor a title', slug: null };

  const slug = sentSlug ?? slugify(title);
  const atSlug = place.about(slug).field('slug');
  const atTitle = place.about(slug).field('title');
  if (sentSlug === null) atSlug.report('slug_missing');
  if (sentTitle === '') atTitle.report(heading ? 'title_from_heading' : 'title_missing');
  if (isLongerThan(title, LIMITS.titleCharacters)) atTitle.report('title_too_long', { value: title });
  return { slug, title: firstCharacters(title, LIMITS.titleCharacters).trimEnd() };
}

/** A slug is kept as sent, spaces included. */
function readSentSlug(value: unknown): string | null {
  if (isBlank(value)) return null;
  return typeof value === 'string' ? value : readText(value) || null;
}
