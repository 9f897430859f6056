import { countTasks, type Item } from '../roadmap/item.js';
import type { ItemOptions } from '../roadmap/read-item.js';
import { addEntry, type Roadmap } from '../roadmap/read-roadmap.js';
import { meaningsOf } from '../roadmap/vocabulary.js';
import { Fields, isBlank, isObject, type JsonObject } from '../text/json.js';
import { digestOf, type ImportedDigests } from './digest.js';
import { type EditOutcomes, keepEdits } from './keep-edits.js';
import type { Match } from './match.js';
import type { Candidate } from './sources.js';
import {
  decideVisibility,
  isInPrivateFolder,
  type StoredVisibility,
  type VisibilityOptions,
} from './visibility.js';

/** What is known of the stored item that a candidate is, besides its fields. */
export interface StoredHistory extends StoredVisibility {
  isSynced: boolean;
  /** It is removed, and neither an import nor a sync did that. */
  isRemovedByHand: boolean;
  /** `null` if no import has named it. */
  importedDigests: ImportedDigests | null;
}

export interface MatchedCandidate extends Candidate {
  match: Match;
  stored?: Item;
  before?: StoredHistory;
}

export interface EntryReading extends EditOutcomes {
  path: string;
  slug: string | null;
  /** What the item is to be, with the team's edits. */
  item: Item | null;
  /** What the file's own status was read as. */
  fileStatus?: Pick<Item, 'status' | 'sourceStatus'>;
  isUnpublished: boolean;
  digests?: ImportedDigests;
}

export interface UploadOptions extends ItemOptions, VisibilityOptions {
  /** The slugs that the candidates before these have named, in the same upload. */
  earlierSlugs?: ReadonlySet<string>;
  /** The files replace the team's edits, even where they have not changed. */
  overwrite?: boolean;
}

export interface UploadReading extends Roadmap {
  /** One for each file, row or list entry, in order. */
  entries: EntryReading[];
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
    if (slug === null && !isForeign) reading.namesEveryItem = false;
    const merged = item && isObject(entry) && mergeWithStored(item, entry, candidate, options);
    reading.entries.push({
      path: place.label,
      slug,
      item,
      isUnpublished: false,
      kept: [],
      overwritten: [],
      ...merged,
    });
  }
  return reading;
}

function toEntry(
  sent: JsonObject,
  { match, stored, isPartial, impliedStatus, place }: MatchedCandidate,
  options: ItemOptions,
): JsonObject {
  const entry = stored && isPartial ? completed(sent, stored) : { ...sent };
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

/** Changes `item` into what is to be stored. */
function mergeWithStored(
  item: Item,
  sent: JsonObject,
  { isPartial, audience, match, stored, before, place }: MatchedCandidate,
  { overwrite, publish, privateFolders }: UploadOptions,
): Partial<EntryReading> {
  const itemPlace = place.about(item.slug);
  const fileStatus = { status: item.status, sourceStatus: item.sourceStatus };
  if (before?.isRemovedByHand && before.importedDigests && !overwrite) {
    itemPlace.report('deletion_kept', { value: item.title });
    return { fileStatus, kept: ['removed'] };
  }

  // A synced item's values are not the team's edits.
  const edited = before?.isSynced ? undefined : stored;
  const lastImport = (edited && before?.importedDigests) ?? {};
  const { kept, overwritten, digests } = keepEdits(item, {
    sent,
    isPartial,
    stored: edited,
    lastImport,
    overwrite,
  });
  if (before?.isRemovedByHand) overwritten.push('removed');
  if (!match.isRenamed && !isBlank(new Fields(sent).get('slug'))) digests.slug = digestOf(item.slug);

  const isSilent = isPartial && sent.private === undefined;
  const isMarked =
    item.private || isInPrivateFolder(privateFolders, itemPlace) || (isSilent ? undefined : false);
  if (isMarked !== undefined) digests.private = digestOf(isMarked);
  // The last import left it private, so only the team can have published it.
  const isPublishedByHand = before?.isPrivate === false && lastImport.private === digestOf(true);
  if (isMarked && isPublishedByHand) (overwrite ? overwritten : kept).push('private');
  const visibility = kept.includes('private')
    ? 'public'
    : decideVisibility({ isMarked, audience, before }, { publish }, itemPlace);
  item.private = visibility !== 'public';
  return { fileStatus, kept, overwritten, digests, isUnpublished: visibility === 'unpublished' };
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
