import { describeValue, type Location } from '../findings/findings.js';
import { LIMITS, withCommas } from '../limits.js';
import { findFirstHeading } from '../markdown/outline.js';
import { withUnixLineEnds } from '../text/characters.js';
import { Fields, isBlank, isObject } from '../text/json.js';
import { readIdentity } from '../values/identity.js';
import { readText } from '../values/scalars.js';
import type { Item } from './item.js';
import { readItemDate, readPhase, readTags, readTasks, readVotes } from './item-fields.js';
import { readPrivate } from './privacy.js';
import { isOwnStatus, readPriority, readStatus, readWord, type StatusWords } from './vocabulary.js';

export interface ItemOptions {
  statusWords: StatusWords;
}

/** `item` is `null` if the entry is unreadable. The `slug` then keeps the stored item from being removed. */
export type ItemReading = { item: Item; slug: string } | { item: null; slug: string | null };

export function readItem(entry: unknown, options: ItemOptions, entryPlace: Location): ItemReading {
  const unreadable = (
    code: 'item_unreadable' | 'description_too_large',
    reason: string,
    slug: string | null,
  ) => {
    (slug === null ? entryPlace : entryPlace.about(slug)).report(code, { reason });
    return { item: null, slug };
  };
  if (!isObject(entry))
    return unreadable('item_unreadable', `it is ${describeValue(entry)}, not an object`, null);

  const fields = new Fields(entry);
  const sentDescription = fields.get('description');
  const description = readDescription(sentDescription, fields.get('summary'));
  const size = Buffer.byteLength(description ?? '');
  const isUsable = description !== null && size <= LIMITS.descriptionBytes;

  const identity = readIdentity({ slug: fields.get('slug'), title: fields.get('title') }, entryPlace, () =>
    isUsable ? findFirstHeading(description) : null,
  );
  if ('reason' in identity) return unreadable('item_unreadable', identity.reason, identity.slug);
  const { slug, title } = identity;
  if (description === null) {
    return unreadable('item_unreadable', `its description is ${describeValue(sentDescription)}`, slug);
  }
  if (!isUsable) return unreadable('description_too_large', `${withCommas(size)} bytes`, slug);

  const place = entryPlace.about(slug);
  const item: Item = {
    slug,
    title,
    ...readStatusFields(fields, options.statusWords, place.field('status')),
    date: readItemDate(fields.get('date'), slug, place.field('date')),
    priority: readPriority(fields.get('priority'), place.field('priority')),
    phase: readPhase(fields.get('phase'), place.field('phase')),
    tags: readTags(fields.get('tags'), place.field('tags')),
    description,
    tasks: readTasks(fields.get('tasks'), description, place.field('tasks')),
    private: readPrivate(entry, place),
  };
  const votes = fields.get('importedVotes');
  if (!isBlank(votes)) item.importedVotes = readVotes(votes, place.field('importedVotes'));
  return { item, slug };
}

function readDescription(description: unknown, summary: unknown): string | null {
  // Without a description, the summary is all the text that there is.
  const value = description ?? (typeof summary === 'string' ? summary : '');
  const text = typeof value === 'string' ? value : readText(value);
  return text === null ? null : withUnixLineEnds(text);
}

function readStatusFields(
  fields: Fields,
  words: StatusWords,
  place: Location,
): Pick<Item, 'status' | 'sourceStatus'> {
  const status = fields.get('status');
  const sourceStatus = fields.get('sourceStatus');
  // Copper's own exports carry both, and their status has been through the statusMap once already.
  if (sourceStatus !== undefined && isOwnStatus(status))
    return { status, sourceStatus: readWord(sourceStatus) };
  return readStatus(status, words, place);
}
