import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type as Nested } from 'class-transformer';
import * as is from 'class-validator';
import { isLongerThan } from '../../format/text/characters.js';
import { readDay, readInstant } from '../../format/values/dates.js';
import { readNumber } from '../../format/values/scalars.js';
import { isUuid } from '../access/reference.js';

interface Common {
  description?: string;
  example?: unknown;
  /** May be left out. */
  optional?: boolean;
  /** May be `null`, which clears the value. */
  nullable?: boolean;
  /** In a body, an array of at most this many. */
  listOf?: number;
  /** A query parameter, and so text. `list` takes several values, repeated or separated by commas. */
  query?: 'one' | 'list' | 'repeated';
}

/** One kind of value: how it is documented, tidied and checked. */
interface Kind {
  schema: object;
  tidy?: (text: string) => unknown;
  /** What is wrong with the value, as the end of a sentence that starts with the field's name. */
  fault: (value: unknown) => string | false;
}

export const OPTIONAL = { optional: true };
export const CLEARABLE = { optional: true, nullable: true };

const MOST_QUERY_VALUES = 100;

function field(
  kind: Kind,
  { description, example, optional, nullable, listOf, query }: Common,
): PropertyDecorator {
  const mostEntries = query && query !== 'one' ? MOST_QUERY_VALUES : listOf;
  const tidyOne = (value: unknown) => (typeof value === 'string' && kind.tidy ? kind.tidy(value) : value);
  const tidy = (value: unknown) => {
    if (query && mostEntries) return queryValues(value, query).map(tidyOne);
    return Array.isArray(value) ? value.map(tidyOne) : tidyOne(value);
  };
  const fault = (value: unknown) => {
    if (value === undefined) return 'is required';
    if (!mostEntries) return kind.fault(value);
    if (!Array.isArray(value) || value.length > mostEntries)
      return `must be a list of at most ${mostEntries}`;
    const entryFault = value.map(kind.fault).find(Boolean);
    return entryFault ? `has an entry that ${entryFault}` : false;
  };
  const isOptional = optional ?? query !== undefined;
  const schema = mostEntries ? { type: 'array', items: kind.schema, maxItems: mostEntries } : kind.schema;
  return applyDecorators(
    ApiProperty({ ...schema, description, example, required: !isOptional, nullable }),
    Transform(({ obj, key }) => tidy((obj as Record<string, unknown>)[key])),
    is.ValidateIf((_, value) => !(isOptional && value === undefined) && !(nullable && value === null)),
    is.ValidateBy({
      name: 'input',
      validator: {
        validate: (value) => !fault(value),
        defaultMessage: (args) => `$property ${fault(args?.value)}`,
      },
    }),
  );
}

function queryValues(value: unknown, query: Common['query']): unknown[] {
  const split = (each: unknown) => (typeof each === 'string' && query === 'list' ? each.split(',') : [each]);
  return [value].flat().flatMap(split);
}

interface TextOptions extends Common {
  max: number;
  min?: number;
  /** Spaces at the ends are kept, as in a password or in Markdown. */
  exact?: boolean;
  pattern?: [pattern: RegExp, rule: string];
}

/** Request fields. Each decorator feeds both the validation and OpenAPI, so the two cannot disagree. */
export const Input = {
  text({ min = 1, max, exact, pattern, ...common }: TextOptions) {
    const fault = (value: unknown) => {
      if (typeof value !== 'string') return 'must be text';
      if (value.length < min) return min === 1 ? 'must not be empty' : `must have at least ${min} characters`;
      if (isLongerThan(value, max)) return `must have at most ${max} characters`;
      return pattern !== undefined && !pattern[0].test(value) && pattern[1];
    };
    const schema = { type: 'string', minLength: min, maxLength: max };
    return field({ schema, tidy: exact ? undefined : (text) => text.trim(), fault }, common);
  },

  email(common: Common = {}) {
    const fault = (value: unknown) =>
      !(is.isEmail(value) && !/["\s]/.test(String(value))) && 'must be an email address';
    return field(
      { schema: { type: 'string', format: 'email' }, tidy: (text) => text.trim().toLowerCase(), fault },
      common,
    );
  },

  oneOf(values: readonly string[], common: Common = {}) {
    const fault = (value: unknown) => !is.isIn(value, values) && `must be one of ${values.join(', ')}`;
    return field({ schema: { type: 'string', enum: [...values] }, fault }, common);
  },

  integer(minimum: number, maximum: number, common: Common = {}) {
    const fault = (value: unknown) =>
      !(is.isInt(value) && is.min(value, minimum) && is.max(value, maximum)) &&
      `must be a whole number from ${minimum} to ${maximum}`;
    return field(
      { schema: { type: 'integer', minimum, maximum }, tidy: common.query && readNumber, fault },
      common,
    );
  },

  number(common: Common = {}) {
    const fault = (value: unknown) => !is.isNumber(value) && 'must be a number';
    return field({ schema: { type: 'number' }, tidy: common.query && readNumber, fault }, common);
  },

  boolean(common: Common = {}) {
    const tidy = (text: string) => (['true', 'false', ''].includes(text) ? text !== 'false' : text);
    const fault = (value: unknown) => !is.isBoolean(value) && 'must be true or false';
    return field({ schema: { type: 'boolean' }, tidy: common.query && tidy, fault }, common);
  },

  id(common: Common = {}) {
    const fault = (value: unknown) => !(typeof value === 'string' && isUuid(value)) && 'must be a UUID';
    return field(
      { schema: { type: 'string', format: 'uuid' }, tidy: (text) => text.toLowerCase(), fault },
      common,
    );
  },

  day(common: Common = {}) {
    const fault = (value: unknown) =>
      !(value !== null && readDay(value).day === value) && 'must be a day, as YYYY-MM-DD';
    return field({ schema: { type: 'string', format: 'date' }, fault }, common);
  },

  color(common: Common = {}) {
    const fault = (value: unknown) =>
      !(typeof value === 'string' && /^#[\da-f]{6}$/.test(value)) && 'must be a colour such as #a84a18';
    const tidy = (text: string) =>
      text
        .trim()
        .toLowerCase()
        .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
    return field({ schema: { type: 'string', example: '#a84a18' }, tidy, fault }, common);
  },

  /** Arrives as a `Date`. */
  instant(common: Common = {}) {
    const tidy = (text: string) => {
      // In a query, the + of an offset that was not escaped arrives as a space.
      const iso = is.isISO8601(text.replace(' ', '+')) ? readInstant(text.replace(' ', '+')) : null;
      return iso === null ? text : new Date(iso);
    };
    const fault = (value: unknown) => !(value instanceof Date) && 'must be an ISO 8601 timestamp';
    return field({ schema: { type: 'string', format: 'date-time' }, tidy, fault }, common);
  },

  custom: field,

  /** An optional list may also be empty. */
  objects(type: Type, most: number, { description, optional = false }: Common = {}) {
    const least = optional ? 0 : 1;
    return applyDecorators(
      ApiProperty({ type, isArray: true, minItems: least, maxItems: most, description, required: !optional }),
      is.ValidateIf((_, value) => !(optional && value === undefined)),
      Nested(() => type),
      is.IsArray(),
      is.ArrayMinSize(least),
      is.ArrayMaxSize(most),
      is.IsObject({ each: true }),
      is.ValidateNested({ each: true }),
    );
  },
};
