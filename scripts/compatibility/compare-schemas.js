import { isDeepStrictEqual } from 'node:util';

/**
 * The parts of JSON Schema that Copper's documents use.
 * @typedef {{
 *   $ref?: string, allOf?: Schema[], oneOf?: Schema[],
 *   type?: string, format?: string, pattern?: string, nullable?: boolean, enum?: unknown[], default?: unknown,
 *   properties?: Record<string, Schema>, required?: string[], additionalProperties?: Schema | boolean, items?: Schema,
 * } & Partial<Record<(typeof LOWER_LIMITS | typeof UPPER_LIMITS)[number], number>>} Schema
 */

const LOWER_LIMITS = /** @type {const} */ (['minimum', 'minLength', 'minItems', 'minProperties']);
const UPPER_LIMITS = /** @type {const} */ (['maximum', 'maxLength', 'maxItems', 'maxProperties']);

/**
 * Lists how `current` breaks a program that was written against `released`.
 * @param {Schema} released Without any `$ref`, like `current`.
 * @param {Schema} current
 * @param {'request' | 'response'} direction Whether the program sends such values or receives them.
 * @param {string} place Starts each message.
 * @returns {string[]}
 */
export function compareSchemas(released, current, direction, place) {
  if (released.type !== current.type && !isWiderType(released, current, direction))
    return [`${place} was of type ${released.type}, and is now ${current.type}`];

  const breaks = [
    ...(released.enum ?? [])
      .filter((value) => current.enum && !current.enum.includes(value))
      .map((value) => `has lost the value ${value}`),
    ...(direction === 'request' ? stricterRules(released, current) : weakerPromises(released, current)),
  ].map((what) => `${place} ${what}`);

  /** @type {(before: Schema | boolean | undefined, after: Schema | boolean | undefined, path: string) => void} */
  function compareNested(before, after, path) {
    if (!before) return;
    if (!after) breaks.push(`${path} is gone`);
    else if (before !== true && after !== true)
      breaks.push(...compareSchemas(before, after, direction, path));
  }
  for (const [name, field] of Object.entries(released.properties ?? {}))
    compareNested(field, current.properties?.[name], `${place} > ${name}`);
  compareNested(released.items, current.items, `${place}[]`);
  compareNested(released.additionalProperties, current.additionalProperties, `${place} > *`);

  for (const choice of released.oneOf ?? []) {
    const isKept = current.oneOf?.some((other) => compareSchemas(choice, other, direction, '').length === 0);
    if (!isKept) breaks.push(`${place} can no longer be of type ${choice.type}`);
  }
  return breaks;
}

/** @type {(released: Schema, current: Schema, direction: string) => boolean} */
function isWiderType(released, current, direction) {
  return direction === 'request' && released.type === 'integer' && current.type === 'number';
}

/** @type {(released: Schema, current: Schema) => Generator<string>} */
function* stricterRules(released, current) {
  if (released.nullable && !current.nullable) yield 'no longer takes null';
  if (current.enum && !released.enum) yield 'now takes only some values';
  if (released.default !== undefined && !isDeepStrictEqual(released.default, current.default))
    yield 'has another default';
  for (const rule of /** @type {const} */ (['pattern', 'format']))
    if (current[rule] && current[rule] !== released[rule]) yield `has a new ${rule}`;
  for (const limit of LOWER_LIMITS)
    if ((current[limit] ?? -Infinity) > (released[limit] ?? -Infinity)) yield `has a higher ${limit}`;
  for (const limit of UPPER_LIMITS)
    if ((current[limit] ?? Infinity) < (released[limit] ?? Infinity)) yield `has a lower ${limit}`;
  for (const name of current.required ?? [])
    if (!released.required?.includes(name)) yield `now requires ${name}`;
}

/** @type {(released: Schema, current: Schema) => Generator<string>} */
function* weakerPromises(released, current) {
  if (current.nullable && !released.nullable) yield 'can now be null';
  if (released.format && current.format !== released.format) yield `is no longer a ${released.format}`;
  for (const name of released.required ?? [])
    if (current.properties?.[name] && !current.required?.includes(name)) yield `can now lack ${name}`;
}
