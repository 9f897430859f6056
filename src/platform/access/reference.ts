import { slugify } from '../../format/values/slug.js';

const UUID = /^[\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$/i;

export const isUuid = (text: string): boolean => UUID.test(text);

/** Lower-case words with hyphens. Never the shape of an id, since a route takes either. */
export const SLUG = /^(?![\da-f]{8}(?:-[\da-f]{4}){3}-[\da-f]{12}$)[a-z\d]+(?:-[a-z\d]+)*$/;
export const SLUG_RULE = 'must be lower-case letters and digits, joined by single hyphens, and not a UUID';
export const MAX_SLUG_LENGTH = 64;

/** The `where` for a team or a site that is named by its slug or its id. */
export function byIdOrSlug(reference: string): { id: string } | { slug: string } {
  if (isUuid(reference)) return { id: reference };
  // Text that is not a valid slug is replaced by the empty slug, which matches nothing. Postgres then never sees
  // invalid input.
  return { slug: SLUG.test(reference) ? reference : '' };
}

/** A slug for a URL, with room left for a suffix that makes it unique. */
export function slugFromName(name: string, fallback: string): string {
  const ascii = slugify(name).replace(/[^a-z\d]+/g, '-');
  const slug = ascii.slice(0, MAX_SLUG_LENGTH - 16).replace(/^-|-$/g, '');
  return SLUG.test(slug) ? slug : fallback;
}
