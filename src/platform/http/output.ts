import { applyDecorators, type Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';
import { trackField } from './shown-once.js';

interface Options {
  description?: string;
  nullable?: boolean;
  isArray?: boolean;
}

const field =
  (schema: object) =>
  (options: Options = {}) =>
    ApiProperty({ ...schema, ...options });

/** Decorators for the fields of a response. Each describes its field in OpenAPI. */
export const Output = {
  id: field({ type: 'string', format: 'uuid' }),
  text: field({ type: 'string' }),
  integer: field({ type: 'integer' }),
  number: field({ type: 'number' }),
  boolean: field({ type: 'boolean' }),
  instant: field({ type: 'string', format: 'date-time' }),
  day: field({ type: 'string', format: 'date' }),
  json: field({ type: 'object', additionalProperties: true }),
  oneOf: (values: readonly string[], options?: Options) =>
    field({ type: 'string', enum: [...values] })(options),
  object: (type: Type, options?: Options) => applyDecorators(field({ type })(options), trackField(type)),
  list: (type: Type, options?: Options) =>
    applyDecorators(field({ type, isArray: true })(options), trackField(type)),
  /** A secret that only this response holds. It is left out of what is stored for an Idempotency-Key. */
  shownOnce: () =>
    applyDecorators(
      field({ type: 'string', 'x-shown-once': true })({
        nullable: true,
        description: 'Shown this once. `null` when an Idempotency-Key replays the reply.',
      }),
      trackField(true),
    ),
  schema: (schema: object, options?: Options) => field(schema)(options),
};
