import { LIMITS } from '../limits.js';
import { firstCharacters } from '../text/characters.js';
import { Fields, isList, isObject } from '../text/json.js';
import { readText } from '../values/scalars.js';

export const fieldsOf = (value: unknown): Fields => new Fields(isObject(value) ? value : {});

export const isSet = (value: unknown): boolean => value === true || value === 'true' || value === 1;

export function idOf(fields: Fields): string | null {
  const id = readText(fields.get('id'));
  return id && id.length <= LIMITS.tagCharacters ? id : null;
}

/** The first entries of a list. Anything else counts as an empty one. */
export const entriesOf = (value: unknown, max: number): Fields[] =>
  isList(value) ? value.slice(0, max).map(fieldsOf) : [];

export const shortTextOf = (value: unknown, max: number = LIMITS.tagCharacters): string | null =>
  firstCharacters(readText(value) ?? '', max) || null;
