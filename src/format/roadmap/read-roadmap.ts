import { describeValue, type Place } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { invalidModule, type ModuleReading, reportsAnError } from '../module-reading.js';
import { Fields, isList, isObject } from '../text/json.js';
import type { Item } from './item.js';
import { type ItemOptions, readItem } from './read-item.js';

export interface Roadmap {
  items: Item[];
  /** Where each slug stands, also that of an unreadable item: it is present, so it is not removed. */
  places: Map<string, Place>;
}

export function readRoadmap(module: unknown, options: ItemOptions, place: Place): ModuleReading<Roadmap> {
  if (isList(module)) return readEntries(module, options, place);
  // `{}` says nothing about the items, so it is treated as a missing module and not as an empty list.
  if (module === undefined || (isObject(module) && Object.keys(module).length === 0))
    return { state: 'absent' };
  if (!isObject(module)) return invalidModule(place, `it is ${describeValue(module)}, not a list of items`);

  const fields = new Fields(module);
  const entries = fields.get('items');
  if (!isList(entries))
    return invalidModule(place, `it is ${describeValue(module)}, with no list named items`);
  if (entries.length === 0 && reportsAnError(fields)) return invalidModule(place, 'it reports an error');
  return readEntries(entries, options, place.field('items'));
}

function readEntries(entries: unknown[], options: ItemOptions, place: Place): ModuleReading<Roadmap> {
  if (entries.length > LIMITS.items) {
    place.report('too_many_items', { reason: `${withCommas(entries.length)} items` });
    return { state: 'invalid' };
  }
  const roadmap: Roadmap = { items: [], places: new Map() };
  entries.forEach((entry, index) => addEntry(roadmap, entry, options, place.entry(index)));

  // A list of nothing but junk is no evidence that every item is gone.
  if (entries.length > 0 && roadmap.places.size === 0)
    return invalidModule(place, 'none of its entries is an item');
  const imported = roadmap.items.length;
  return { state: 'read', content: roadmap, imported, skipped: entries.length - imported };
}

/** Reads one entry into `roadmap`, and gives its item unless it is unreadable or repeats a slug. */
export function addEntry(roadmap: Roadmap, entry: unknown, options: ItemOptions, place: Place): Item | null {
  const { item, slug } = readItem(entry, options, place);
  if (slug === null) return null;
  if (roadmap.places.has(slug)) {
    place.about(slug).field('slug').report('duplicate_slug', { value: slug });
    return null;
  }
  roadmap.places.set(slug, place.about(slug));
  if (item) roadmap.items.push(item);
  return item;
}
