import { isIn } from 'class-validator';
import { firstCharacters, toStorableText } from '../../format/text/characters.js';
import { isObject, type JsonObject, rewriteStrings } from '../../format/text/json.js';
import type { FieldError } from './problem.js';

/** One type of value in a request: how it is documented, normalized and validated. */
export interface FieldType {
  schema: object;
  /** Applied to text before it is validated. */
  normalize?: (text: string) => unknown;
  /** What is wrong with the value, as the end of a sentence that starts with the field's name. */
  findError: (value: unknown) => string | false;
  /** For a list or a map, its first wrong entry. The `path` continues the field's own. */
  findEntryError?: (value: unknown) => FieldError | undefined;
  holdsDtos?: boolean;
}

export function listType(entry: FieldType, min: number, max: number): FieldType {
  const hasValidSize = (value: unknown): value is unknown[] =>
    Array.isArray(value) && value.length >= min && value.length <= max;
  return collectionType({
    schema: { type: 'array', items: entry.schema, maxItems: max },
    hasValidSize,
    sizeError: `must be a list of ${min > 0 ? `${min} to` : 'at most'} ${max}`,
    checkEntries: (list) => list.map((value, index) => [`[${index}]`, entry.findError(value)]),
  });
}

/** An object whose keys are the user's own. */
export function mapType(
  findKeyError: (key: string) => string | false,
  entry: FieldType,
  max: number,
): FieldType {
  return collectionType({
    schema: { type: 'object', additionalProperties: entry.schema },
    hasValidSize: (value): value is JsonObject => isObject(value) && Object.keys(value).length <= max,
    sizeError: `must be an object with at most ${max} entries`,
    checkEntries: (map) =>
      Object.entries(map).map(([key, value]) => [
        `[${JSON.stringify(firstCharacters(key, MAX_QUOTED_KEY_LENGTH))}]`,
        findKeyError(key) || entry.findError(value),
      ]),
  });
}

const MAX_QUOTED_KEY_LENGTH = 200;

function collectionType<Collection>(rules: {
  schema: object;
  hasValidSize: (value: unknown) => value is Collection;
  sizeError: string;
  checkEntries: (collection: Collection) => Array<[path: string, error: string | false]>;
}): FieldType {
  const { schema, hasValidSize, sizeError, checkEntries } = rules;
  function findEntryError(value: unknown): FieldError | undefined {
    const entries = hasValidSize(value) ? checkEntries(value) : [];
    return entries.flatMap(([path, message]) => (message ? [{ path, message }] : []))[0];
  }
  const findError = (value: unknown) =>
    hasValidSize(value) ? findEntryError(value) !== undefined && 'has an invalid entry' : sizeError;
  return { schema, findError, findEntryError };
}

export const enumType = (values: readonly string[]): FieldType => ({
  schema: { type: 'string', enum: [...values] },
  findError: (value) => !isIn(value, values) && `must be one of ${values.join(', ')}`,
});

/** A value that a query parameter holds as JSON. */
export function jsonInQuery(type: FieldType): FieldType {
  return {
    ...type,
    schema: { type: 'string' },
    normalize(text) {
      try {
        return rewriteStrings(JSON.parse(text), toStorableText);
      } catch {
        return text;
      }
    },
    findError: (value) => (typeof value === 'string' ? 'must be valid JSON' : type.findError(value)),
  };
}
