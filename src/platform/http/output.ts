import type { Type } from '@nestjs/common';
import { ApiProperty } from '@nestjs/swagger';

interface Options {
  description?: string;
  nullable?: boolean;
  isArray?: boolean;
}

const field =
  (schema: object) =>
  (options: Options = {}) =>
    ApiProperty({ ...schema, ...options });

/** Response fields, for OpenAPI. */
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
  object: (type: Type, options?: Options) => field({ type })(options),
  list: (type: Type, options?: Options) => field({ type, isArray: true })(options),
  schema: (schema: object, options?: Options) => field(schema)(options),
};
