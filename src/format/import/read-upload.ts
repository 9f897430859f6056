import { Findings } from '../findings/findings.js';
import { countTasks, type Item } from '../roadmap/item.js';
import type { ItemOptions } from '../roadmap/read-item.js';
import { addEntry, type Roadmap } from '../roadmap/read-roadmap.js';
import { Fields, isObject, type JsonObject } from '../text/json.js';
import { readIdentity } from '../values/identity.js';
import type { Candidate } from './sources.js';

export interface UploadReading extends Roadmap {
  /** One for each file, row or list entry, in order. */
  entries: Array<{ path: string; slug: string | null; item: Item | null }>;
  /** False if part of the upload is unreadable and may contain further items. Nothing may then be pruned. */
  namesEveryItem: boolean;
}

/** `earlierSlugs` were named by the candidates of the same upload that came before these. */
export function readUpload(
  candidates: Candidate[],
  options: ItemOptions,
  stored: ReadonlyMap<string, Item> = new Map(),
  earlierSlugs: ReadonlySet<string> = new Set(),
): UploadReading {
  const reading: UploadReading = {
    items: [],
    places: new Map(),
    earlierSlugs,
    entries: [],
    namesEveryItem: true,
  };
  for (const candidate of candidates) {
    const { place, entry, isForeign } = candidate;
    const before = stored.get(slugOfRow(candidate) ?? '');
    const { item, slug } =
      entry === undefined
        ? { item: null, slug: candidate.slug ?? null }
        : addEntry(reading, before && isObject(entry) ? completed(entry, before) : entry, options, place);

    if (slug === null && !isForeign) reading.namesEveryItem = false;
    reading.entries.push({ path: place.label, slug, item });
  }
  return reading;
}

/** The slug whose stored item `readUpload` needs, to fill in the columns that a table lacks. */
export function slugOfRow({ entry, isPartial }: Candidate): string | null {
  if (!isPartial || !isObject(entry)) return null;
  const fields = new Fields(entry);
  return readIdentity(
    { slug: fields.get('slug'), title: fields.get('title') },
    new Findings().at('roadmaps', ''),
  ).slug;
}

function completed(
  row: JsonObject,
  { slug, title, status, sourceStatus, date, priority, phase, tags, description, tasks }: Item,
): JsonObject {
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
