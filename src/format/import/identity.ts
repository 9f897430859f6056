import { Findings } from '../findings/findings.js';
import { LIMITS } from '../limits.js';
import { findFirstHeading } from '../markdown/outline.js';
import { Fields, isBlank, isObject } from '../text/json.js';
import { readIdentity } from '../values/identity.js';
import type { ImportedDigests } from './digest.js';
import type { Candidate, Clues } from './sources.js';

/** All that says which item a file or a row is. */
export interface Identity extends Clues {
  /** The slug that it states. */
  slug: string | null;
  /** `null` if it has none, or cannot be read. */
  title: string | null;
  /** Its key is a number that a stored item from another file has too. */
  isKeyReused?: boolean;
}

/** A stored item, also a removed or a synced one. */
export interface KnownItem {
  slug: string;
  title: string;
  isRemoved: boolean;
  isSynced: boolean;
  importSource: string | null;
  importKey: string | null;
  importedDigests: ImportedDigests | null;
}

export function identityOf({ entry, clues }: Candidate): Identity {
  if (!isObject(entry)) return { page: clues?.page, slug: null, title: null };
  const fields = new Fields(entry);
  const statedSlug = fields.get('slug');
  const description = fields.get('description');
  const sent = { slug: isBlank(statedSlug) ? clues?.page?.name : statedSlug, title: fields.get('title') };
  const read = readIdentity(sent, new Findings().at('roadmaps', ''), () =>
    typeof description === 'string' && description.length <= LIMITS.descriptionBytes
      ? findFirstHeading(description)
      : null,
  );
  const slug = isBlank(statedSlug) ? null : read.slug;
  // A slug that is stated and cannot be read must not be replaced by another.
  if ('reason' in read) return { page: isBlank(statedSlug) ? clues?.page : undefined, slug, title: null };
  return { ...clues, slug, title: read.title };
}
