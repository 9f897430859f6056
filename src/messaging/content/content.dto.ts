import { withCommas } from '../../format/limits.js';
import { firstCharacters, isLongerThan } from '../../format/text/characters.js';
import { isObject } from '../../format/text/json.js';
import type { FieldType } from '../../platform/http/field-type.js';
import { OPTIONAL } from '../../platform/http/field.js';
import { Input } from '../../platform/http/input.js';
import { LANGUAGES } from '../../platform/i18n/translator.js';
import {
  type Button,
  type Content,
  type Media,
  MEDIA_TYPES,
  TEXT_FORMATS,
  type TextFormat,
} from './content.js';

const MAX_TEXT = 20_000;
const MAX_BUTTON_ROWS = 5;
const MAX_BUTTONS_IN_ROW = 3;
const MAX_DATA_BYTES = 1_000;
const MAX_VARS_BYTES = 20_000;

const jsonBytes = (value: unknown) => Buffer.byteLength(JSON.stringify(value));
const isText = (value: unknown, max: number) =>
  typeof value === 'string' && value.trim() !== '' && !isLongerThan(value, max);

export const KEY_PATTERN: [RegExp, string] = [
  /^[a-z\d][\w-]*$/,
  'must be letters, digits, - and _, starting with a small letter or a digit',
];

function findButtonError(button: unknown): string | false {
  if (!isObject(button) || Object.keys(button).some((key) => !['text', 'url', 'data'].includes(key)))
    return 'must hold objects with text, and url or data';
  if (!isText(button.text, 60)) return 'has a button whose text does not have 1 to 60 characters';
  if ('url' in button === 'data' in button)
    return 'has a button that does not have exactly one of url and data';
  if ('url' in button)
    return !isText(button.url, 2_000) && 'has a button whose url does not have 1 to 2,000 characters';
  return !isText(button.data, 1_000) && 'has a button whose data does not have 1 to 1,000 characters';
}

const BUTTON_ROW: FieldType = {
  schema: {
    type: 'array',
    maxItems: MAX_BUTTONS_IN_ROW,
    items: {
      type: 'object',
      required: ['text'],
      properties: { text: { type: 'string' }, url: { type: 'string' }, data: { type: 'string' } },
    },
  },
  findError: (row) =>
    Array.isArray(row) && row.length > 0 && row.length <= MAX_BUTTONS_IN_ROW
      ? (row.map(findButtonError).find(Boolean) ?? false)
      : `must be a row of 1 to ${MAX_BUTTONS_IN_ROW} buttons`,
};

/** FCM refuses these keys, and APNs and Copper use the last two. */
const RESERVED_KEY = /^(?:from$|message_type$|collapse_key$|gcm|google|aps$|copper$)/i;

const DATA: FieldType = {
  schema: { type: 'object', additionalProperties: { type: 'string' } },
  findError(data) {
    if (!isObject(data) || Object.values(data).some((value) => typeof value !== 'string'))
      return 'must be an object of texts';
    const reserved = Object.keys(data).find((key) => RESERVED_KEY.test(key));
    if (reserved) return `must not have the reserved key ${firstCharacters(reserved, 50)}`;
    return (
      jsonBytes(data) > MAX_DATA_BYTES && `must have at most ${withCommas(MAX_DATA_BYTES)} bytes as JSON`
    );
  },
};

const VARS: FieldType = {
  schema: { type: 'object', additionalProperties: true },
  findError(vars) {
    if (!isObject(vars) || jsonBytes(vars) > MAX_VARS_BYTES)
      return `must be an object of at most ${withCommas(MAX_VARS_BYTES)} bytes as JSON`;
    return (
      ('person' in vars || 'site' in vars) && 'must not have the names person or site, which Copper fills in'
    );
  },
};

export class MediaDto {
  @Input.oneOf(MEDIA_TYPES) type!: Media['type'];
  @Input.text({ max: 2_000 }) url!: string;
}

class WordingDto {
  @Input.text({ ...OPTIONAL, min: 0, max: 1_000, example: 'Gift cards are here' }) title?: string;
  @Input.text({
    ...OPTIONAL,
    min: 0,
    max: MAX_TEXT,
    description: 'It is shortened to what each channel takes.',
  })
  text?: string;
  @Input.custom(BUTTON_ROW, {
    ...OPTIONAL,
    listOf: MAX_BUTTON_ROWS,
    description: 'Rows of buttons. One with `data` raises `button.clicked`.',
  })
  buttons?: Button[][];
}

export class TranslationDto extends WordingDto {
  @Input.oneOf(LANGUAGES) language!: string;
}

export class ContentDto extends WordingDto {
  @Input.oneOf(TEXT_FORMATS, { ...OPTIONAL, description: 'Of the text. `plain` by default.' })
  format?: TextFormat;
  @Input.text({ ...OPTIONAL, max: 2_000, description: 'What a click opens.' }) url?: string;
  @Input.object(MediaDto, OPTIONAL) media?: MediaDto;
  @Input.link(OPTIONAL) iconUrl?: string;
  @Input.link(OPTIONAL) badgeUrl?: string;
  @Input.custom(DATA, { ...OPTIONAL, description: 'Passed on to apps and to the service worker.' })
  data?: Record<string, string>;
  @Input.object(TranslationDto, { ...OPTIONAL, listOf: LANGUAGES.length }) translations?: TranslationDto[];
}

export class ComposeDto extends ContentDto {
  @Input.text({ ...OPTIONAL, max: 64, description: "A template's key. The other fields replace its own." })
  template?: string;
  @Input.custom(VARS, {
    ...OPTIONAL,
    description: 'Values for Liquid. Without them or a template, `{{` is plain text.',
  })
  vars?: Record<string, unknown>;
}

const CONTENT_FIELDS = [
  'title',
  'text',
  'buttons',
  'format',
  'url',
  'media',
  'iconUrl',
  'badgeUrl',
  'data',
  'translations',
  'vars',
] as const;

/** The content among a body's fields, as plain data and without those that are `null`. */
export function contentOf(input: ComposeDto): Content {
  return JSON.parse(
    JSON.stringify(Object.fromEntries(CONTENT_FIELDS.map((name) => [name, input[name] ?? undefined]))),
  ) as Content;
}
