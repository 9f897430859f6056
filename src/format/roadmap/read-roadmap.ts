import { describeValue, type Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { invalidModule, type ModuleReading, reportsAnError } from '../module-reading.js';
import { Fields, isList, isObject } from '../text/json.js';
import type { Item } from './item.js';
import { type ItemOptions, type ItemReading, readItem } from './read-item.js';

export interface Roadmap {
  items: Item[];
  /** The location of each slug. It includes unreadable items, which count as present and so are not removed. */
  places: Map<string, Location>;
  /** Slugs that an earlier part of the same list has taken. */
  earlierSlugs?: ReadonlySet<string>;
  /** By slug, where the source knows its items by an id. */
  upstreamIds?: Map<string, string>;
  /** An item that is not listed may still exist, so none is removed. */
  mayLackItems?: boolean;
}

export function readRoadmap(module: unknown, options: ItemOptions, place: Location): ModuleReading<Roadmap> {
  const list = findEntries(module, place);
  return list.state === 'found' ? readEntries(list.entries, options, list.place) : list;
}

export function findEntries(
  module: unknown,
  place: Location,
): { state: 'found'; entries: unknown[]; place: Location } | { state: 'absent' } | { state: 'invalid' } {
  if (isList(module)) return { state: 'found', entries: module, place };
  // `{}` says nothing about the items, so it is treated as a missing module and not as an empty list.
  if (module === undefined || (isObject(module) && Object.keys(module).length === 0))
    return { state: 'absent' };
  if (!isObject(module)) return invalidModule(place, `it is ${describeValue(module)}, not a list of items`);

  const fields = new Fields(module);
  const entries = fields.get('items');
  if (!isList(entries))
    return invalidModule(place, `it is ${describeValue(module)}, with no list named items`);
  if (entries.length === 0 && reportsAnError(fields)) return invalidModule(place, 'it reports an error');
  return { state: 'found', entries, place: place.field('items') };
}

function readEntries(entries: unknown[], options: ItemOptions, place: Location): ModuleReading<Roadmap> {
  if (entries.length > LIMITS.items) {
    place.report('too_many_items', { reason: `${withCommas(entries.length)} items` });
    return { state: 'invalid' };
  }
  const roadmap: Roadmap = { items: [], places: new Map() };
  entries.forEach((entry, index) => addEntry(roadmap, entry, options, place.entry(index)));

  // A list in which no entry is readable does not show that every item is gone, so the module is treated as invalid.
  if (entries.length > 0 && roadmap.places.size === 0)
    return invalidModule(place, 'none of its entries is an item');
  const imported = roadmap.items.length;
  return { state: 'read', content: roadmap, imported, skipped: entries.length - imported };
}

/** Reads one entry into `roadmap`. One that repeats a slug gives no item. */
export function addEntry(
  roadmap: Roadmap,
  entry: unknown,
  options: ItemOptions,
  place: Location,
): ItemReading {
  const reading = readItem(entry, options, place);
  const { item, slug } = reading;
  if (slug === null) return reading;
  if (roadmap.places.has(slug) || roadmap.earlierSlugs?.has(slug)) {
    place.about(slug).field('slug').report('duplicate_slug', { value: slug });
    return { item: null, slug };
  }
  roadmap.places.set(slug, place.about(slug));
  if (item) roadmap.items.push(item);
  return reading;
}
