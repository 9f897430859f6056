import { countTasks, type Item } from '../roadmap/item.js';
import type { ItemOptions } from '../roadmap/read-item.js';
import { addEntry, type Roadmap } from '../roadmap/read-roadmap.js';
import { meaningsOf } from '../roadmap/vocabulary.js';
import { isObject, type JsonObject } from '../text/json.js';
import type { Match } from './match.js';
import type { Candidate } from './sources.js';
import {
  decideVisibility,
  type StoredVisibility,
  type Visibility,
  type VisibilityOptions,
} from './visibility.js';

export interface MatchedCandidate extends Candidate {
  match: Match;
  /** The item that a partial entry takes its other fields from. */
  stored?: Item;
  before?: StoredVisibility;
}

export interface UploadOptions extends ItemOptions, VisibilityOptions {
  /** The slugs that the candidates before these have named, in the same upload. */
  earlierSlugs?: ReadonlySet<string>;
}

export interface UploadReading extends Roadmap {
  /** One for each file, row or list entry, in order. */
  entries: Array<{ path: string; slug: string | null; item: Item | null; isUnpublished: boolean }>;
  /** False if part of the upload is unreadable and may contain further items. Nothing may then be pruned. */
  namesEveryItem: boolean;
}

export function readUpload(candidates: MatchedCandidate[], options: UploadOptions): UploadReading {
  const { earlierSlugs } = options;
  const reading: UploadReading = {
    items: [],
    places: new Map(),
    earlierSlugs,
    entries: [],
    namesEveryItem: true,
  };
  for (const candidate of candidates) {
    const { place, entry, match, isForeign } = candidate;
    if (match.problem) place.report(match.problem === 'ambiguous' ? 'title_ambiguous' : 'key_reused');
    const { item, slug } =
      entry === undefined || match.problem === 'ambiguous'
        ? { item: null, slug: match.slug }
        : addEntry(reading, isObject(entry) ? toEntry(entry, candidate, options) : entry, options, place);
    const visibility = item && visibilityOf(item, candidate, options);
    if (item) item.private = visibility !== 'public';

    if (slug === null && !isForeign) reading.namesEveryItem = false;
    reading.entries.push({ path: place.label, slug, item, isUnpublished: visibility === 'unpublished' });
  }
  return reading;
}

function toEntry(
  sent: JsonObject,
  { match, stored, impliedStatus, place }: MatchedCandidate,
  options: ItemOptions,
): JsonObject {
  const entry = stored ? completed(sent, stored) : { ...sent };
  if (match.slug !== null) entry.slug = match.slug;

  const word = sent.status;
  if (!impliedStatus || typeof word !== 'string' || meaningsOf(word, options.statusWords).mapped)
    return entry;
  const { status, because } = impliedStatus;
  const finding = { value: word, variant: word };
  if (because)
    place
      .field('status')
      .report('status_not_shipped', { ...finding, action: `It was read as ${status}, because ${because}.` });
  else place.field('status').report('status_synonym', { ...finding, action: `It was read as ${status}.` });
  return { ...entry, status, sourceStatus: word };
}

function visibilityOf(
  item: Item,
  { entry, isPartial, audience, before, place }: MatchedCandidate,
  options: VisibilityOptions,
): Visibility {
  const isSilent = isPartial && isObject(entry) && entry.private === undefined;
  const isMarked = isSilent ? undefined : item.private;
  return decideVisibility({ isMarked, audience, before }, options, place.about(item.slug));
}

function completed(row: JsonObject, stored: Item): JsonObject {
  const { slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks } = stored;
  const given = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));
  // Task counts that were sent without a task list are kept only while the description is unchanged.
  const keepsCounts =
    (given.description ?? description) === description && countTasks(description).total === 0;
  return {
    ...{ slug, title, date, priority, phase, tags, description },
    ...(given.status === undefined && { status, sourceStatus }),
    ...(keepsCounts && { tasks }),
    ...given,
  };
}
