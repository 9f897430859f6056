import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { Transform, Type as TransformTo } from 'class-transformer';
import { ValidateBy, ValidateIf, ValidateNested } from 'class-validator';
import { isObject } from '../../format/text/json.js';
import { type FieldType, listType } from './field-type.js';

export interface FieldOptions {
  description?: string;
  example?: unknown;
  /** May be left out. */
  optional?: boolean;
  /** May be `null`, which clears the value. */
  nullable?: boolean;
  /** In a body, a list of at most this many. */
  listOf?: number;
  /** Marks a query parameter. `list` takes several values, repeated or separated by commas. `repeated` takes no commas. */
  query?: 'one' | 'list' | 'repeated';
}

export const OPTIONAL = { optional: true };
export const CLEARABLE = { optional: true, nullable: true };

/** The name of the class-validator constraint. Its context is the field's type. */
export const FIELD_CONSTRAINT = 'field';

const MAX_QUERY_VALUES = 100;

/** A property of a request's DTO. The one decorator feeds class-validator and OpenAPI, so the two cannot disagree. */
export function field(entryType: FieldType, options: FieldOptions): PropertyDecorator {
  const { description, example, nullable, listOf, query, optional = query !== undefined } = options;
  const maxEntries = query && query !== 'one' ? MAX_QUERY_VALUES : listOf;
  const type = maxEntries ? listType(entryType, 0, maxEntries) : entryType;

  const normalizeOne = (value: unknown) =>
    typeof value === 'string' && entryType.normalize ? entryType.normalize(value) : value;
  function normalize(value: unknown): unknown {
    if (query && maxEntries) return queryValues(value, query).map(normalizeOne);
    return Array.isArray(value) ? value.map(normalizeOne) : normalizeOne(value);
  }

  return applyDecorators(
    ApiProperty({ ...type.schema, description, example, required: !optional, nullable }),
    Transform(({ obj, key }) => normalize((obj as Record<string, unknown>)[key])),
    validateAs(type, { optional, nullable }),
  );
}

/** A property that holds another DTO, or with `listOf` a list of them. That DTO's fields are validated like any others. */
export function nestedField(
  dto: Type,
  {
    description,
    optional,
    nullable,
    listOf,
    minEntries = 0,
  }: Omit<FieldOptions, 'query'> & { minEntries?: number } = {},
): PropertyDecorator {
  const object: FieldType = { schema: {}, findError: (value) => !isObject(value) && 'must be an object' };
  const type = listOf ? { ...listType(object, minEntries, listOf), holdsDtos: true } : object;
  const list = listOf ? { isArray: true, minItems: minEntries, maxItems: listOf } : {};
  return applyDecorators(
    ApiProperty({ type: dto, ...list, description, required: !optional, nullable }),
    TransformTo(() => dto),
    validateAs(type, { optional, nullable }),
    ValidateNested(),
  );
}

function validateAs(type: FieldType, { optional, nullable }: FieldOptions): PropertyDecorator {
  const findError = (value: unknown) => (value === undefined ? 'is required' : type.findError(value));
  return applyDecorators(
    ValidateIf((_, value) => !(optional && value === undefined) && !(nullable && value === null)),
    ValidateBy(
      {
        name: FIELD_CONSTRAINT,
        validator: {
          validate: (value) => !findError(value),
          defaultMessage: (args) => findError(args?.value) || '',
        },
      },
      { context: type },
    ),
  );
}

function queryValues(value: unknown, query: FieldOptions['query']): unknown[] {
  const split = (each: unknown) => (typeof each === 'string' && query === 'list' ? each.split(',') : [each]);
  return [value].flat().flatMap(split);
}
