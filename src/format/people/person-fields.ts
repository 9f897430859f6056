import { isLongerThan } from '../text/characters.js';

export const PERSON_LIMITS = {
  externalIdCharacters: 255,
  nameCharacters: 200,
  tags: 50,
  tagCharacters: 100,
  properties: 50,
  propertyNameCharacters: 100,
  propertyCharacters: 500,
  /** Sums of such numbers stay far from overflowing. */
  propertyNumber: 1e15,
};

export type PropertyValue = string | number | boolean;
export type Properties = Record<string, PropertyValue>;
/** `null` removes a property. */
export type PropertyChanges = Record<string, PropertyValue | null>;

export function findPropertyNameError(name: string): string | false {
  if (name === '__proto__' || name === 'constructor') return 'has a name that is reserved';
  const isValid = name.trim() !== '' && !isLongerThan(name, PERSON_LIMITS.propertyNameCharacters);
  return !isValid && `must have a name of 1 to ${PERSON_LIMITS.propertyNameCharacters} characters`;
}

export function findPropertyValueError(value: unknown): string | false {
  const isValid =
    value === null ||
    typeof value === 'boolean' ||
    (typeof value === 'number' && Math.abs(value) <= PERSON_LIMITS.propertyNumber) ||
    (typeof value === 'string' && !isLongerThan(value, PERSON_LIMITS.propertyCharacters));
  return (
    !isValid &&
    `must be true, false, null, a number of at most 15 digits, or text of at most ${PERSON_LIMITS.propertyCharacters} characters`
  );
}

export function withPropertyChanges(stored: Properties, changes: PropertyChanges = {}): Properties {
  const entries = Object.entries({ ...stored, ...changes });
  return Object.fromEntries(entries.filter((entry): entry is [string, PropertyValue] => entry[1] !== null));
}

export const hasTooManyProperties = (properties: Properties): boolean =>
  Object.keys(properties).length > PERSON_LIMITS.properties;
