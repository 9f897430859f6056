import type { Location } from '../findings/findings.js';
import { countTasks, type Item } from '../roadmap/item.js';
import type { ItemOptions } from '../roadmap/read-item.js';
import { addEntry, type Roadmap } from '../roadmap/read-roadmap.js';
import { meaningsOf } from '../roadmap/vocabulary.js';
import { isObject, type JsonObject } from '../text/json.js';
import type { Match } from './match.js';
import type { Candidate } from './sources.js';

export interface MatchedCandidate extends Candidate {
  match: Match;
  /** The item that a partial entry takes its other fields from. */
  stored?: Item;
  /** Someone has made the stored item private in Copper. */
  isPrivateByHand?: boolean;
}

export interface UploadOptions extends ItemOptions {
  /** The slugs that the candidates before these have named, in the same upload. */
  earlierSlugs?: ReadonlySet<string>;
  /** Every page below these is private. */
  privateFolders?: ReadonlySet<string>;
}

export interface UploadReading extends Roadmap {
  /** One for each file, row or list entry, in order. */
  entries: Array<{ path: string; slug: string | null; item: Item | null }>;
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
    if (item && !item.private) item.private = mustStayPrivate(candidate, options, place.about(item.slug));

    if (slug === null && !isForeign) reading.namesEveryItem = false;
    reading.entries.push({ path: place.label, slug, item });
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

function mustStayPrivate(
  { isPrivateByHand }: MatchedCandidate,
  { privateFolders }: UploadOptions,
  place: Location,
): boolean {
  if (isPrivateByHand) {
    place.report('private_kept');
    return true;
  }
  if (!privateFolders?.size) return false;
  const folders = ['', ...[...place.path.matchAll(/\//g)].map(({ index }) => place.path.slice(0, index + 1))];
  const folder = folders.find((each) => privateFolders.has(each));
  if (folder !== undefined)
    place.report('private_by_path', { reason: `the index of ${folder || 'its folder'}` });
  return folder !== undefined;
}

function completed(row: JsonObject, stored: Item): JsonObject {
  const { slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks } = stored;
  const given = Object.fromEntries(Object.entries(row).filter(([, value]) => value !== undefined));
  // Task counts that were sent without a task list are kept only while the description is unchanged.
  const keepsCounts =
    (given.description ?? description) === description && countTasks(description).total === 0;
  return {
    ...{ slug, title, date, priority, phase, tags, description, private: stored.private },
    ...(given.status === undefined && { status, sourceStatus }),
    ...(keepsCounts && { tasks }),
    ...given,
  };
}
