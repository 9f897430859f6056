import { domainToASCII } from 'node:url';
import * as is from 'class-validator';
import { isLongerThan } from '../../format/text/characters.js';
import { readDay, readInstant } from '../../format/values/dates.js';
import { isEmailAddress } from '../../format/values/email.js';
import { readNumber } from '../../format/values/scalars.js';
import { isUuid } from '../access/reference.js';
import { enumType } from './field-type.js';
import { field, type FieldOptions, nestedField } from './field.js';

const MAX_LINK_LENGTH = 2_000;
const MAX_DOMAIN_LENGTH = 240;

export const isTimeZone = (value: unknown): value is string =>
  typeof value === 'string' && value.length <= 64 && is.isTimeZone(value);

interface TextOptions extends FieldOptions {
  max: number;
  min?: number;
  /** Spaces at the ends are kept, as in a password or in Markdown. */
  exact?: boolean;
  pattern?: [pattern: RegExp, rule: string];
}

/** Decorators for the fields of a request. Each validates its field and describes it in OpenAPI. */
export const Input = {
  text({ min = 1, max, exact, pattern, ...options }: TextOptions) {
    const findError = (value: unknown) => {
      if (typeof value !== 'string') return 'must be text';
      if (value.length < min) return min === 1 ? 'must not be empty' : `must have at least ${min} characters`;
      if (isLongerThan(value, max)) return `must have at most ${max} characters`;
      return pattern !== undefined && !pattern[0].test(value) && pattern[1];
    };
    const schema = { type: 'string', minLength: min, maxLength: max };
    return field({ schema, normalize: exact ? undefined : (text) => text.trim(), findError }, options);
  },

  email(options: FieldOptions = {}) {
    const findError = (value: unknown) => !isEmailAddress(value) && 'must be an email address';
    return field(
      {
        schema: { type: 'string', format: 'email' },
        normalize: (text) => text.trim().toLowerCase(),
        findError,
      },
      options,
    );
  },

  oneOf(values: readonly string[], options: FieldOptions = {}) {
    return field(enumType(values), options);
  },

  integer(minimum: number, maximum: number, options: FieldOptions = {}) {
    const findError = (value: unknown) =>
      !(is.isInt(value) && is.min(value, minimum) && is.max(value, maximum)) &&
      `must be a whole number from ${minimum} to ${maximum}`;
    return field(
      { schema: { type: 'integer', minimum, maximum }, normalize: options.query && readNumber, findError },
      options,
    );
  },

  number(options: FieldOptions = {}) {
    const findError = (value: unknown) => !is.isNumber(value) && 'must be a number';
    return field({ schema: { type: 'number' }, normalize: options.query && readNumber, findError }, options);
  },

  boolean(options: FieldOptions = {}) {
    const normalize = (text: string) => (['true', 'false', ''].includes(text) ? text !== 'false' : text);
    const findError = (value: unknown) => !is.isBoolean(value) && 'must be true or false';
    return field({ schema: { type: 'boolean' }, normalize: options.query && normalize, findError }, options);
  },

  id(options: FieldOptions = {}) {
    const findError = (value: unknown) => !(typeof value === 'string' && isUuid(value)) && 'must be a UUID';
    return field(
      { schema: { type: 'string', format: 'uuid' }, normalize: (text) => text.toLowerCase(), findError },
      options,
    );
  },

  day(options: FieldOptions = {}) {
    const findError = (value: unknown) =>
      !(value !== null && readDay(value).day === value) && 'must be a day, as YYYY-MM-DD';
    return field({ schema: { type: 'string', format: 'date' }, findError }, options);
  },

  color(options: FieldOptions = {}) {
    const findError = (value: unknown) =>
      !(typeof value === 'string' && /^#[\da-f]{6}$/.test(value)) && 'must be a colour such as #a84a18';
    const normalize = (text: string) =>
      text
        .trim()
        .toLowerCase()
        .replace(/^#(.)(.)(.)$/, '#$1$1$2$2$3$3');
    return field({ schema: { type: 'string', example: '#a84a18' }, normalize, findError }, options);
  },

  /** The handler receives a `Date`. */
  instant(options: FieldOptions = {}) {
    const normalize = (text: string) => {
      // In a query, the + of an offset that was not escaped arrives as a space.
      const iso = is.isISO8601(text.replace(' ', '+')) ? readInstant(text.replace(' ', '+')) : null;
      return iso === null ? text : new Date(iso);
    };
    const findError = (value: unknown) => !(value instanceof Date) && 'must be an ISO 8601 timestamp';
    return field({ schema: { type: 'string', format: 'date-time' }, normalize, findError }, options);
  },

  /** A link that is shown to others, which must not be able to run a script. */
  link(options: FieldOptions = {}) {
    const findError = (value: unknown) =>
      !(
        typeof value === 'string' &&
        value.length <= MAX_LINK_LENGTH &&
        /^https?:\/\/\S+$/i.test(value) &&
        URL.canParse(value)
      ) && `must be an http or https URL of at most ${MAX_LINK_LENGTH} characters`;
    return field(
      { schema: { type: 'string', maxLength: MAX_LINK_LENGTH }, normalize: (text) => text.trim(), findError },
      options,
    );
  },

  /** The handler receives it in lower case, and with any other letters than ASCII ones in Punycode. */
  domain(options: FieldOptions = {}) {
    const findError = (value: unknown) => !is.isFQDN(value) && 'must be a domain name such as example.com';
    const normalize = (text: string) =>
      /[/:?#\\]/.test(text) || text.length > MAX_DOMAIN_LENGTH
        ? ''
        : domainToASCII(text.trim().replace(/\.$/, ''));
    return field({ schema: { type: 'string', maxLength: MAX_DOMAIN_LENGTH }, normalize, findError }, options);
  },

  timeZone(options: FieldOptions = {}) {
    const findError = (value: unknown) => !isTimeZone(value) && 'must be a time zone such as Europe/Berlin';
    return field({ schema: { type: 'string', example: 'Europe/Berlin' }, findError }, options);
  },

  timeOfDay(options: FieldOptions = {}) {
    return Input.text({
      ...options,
      max: 5,
      pattern: [/^(?:[01]\d|2[0-3]):[0-5]\d$/, 'must be a time such as 09:30'],
    });
  },

  custom: field,

  object: nestedField,
};
