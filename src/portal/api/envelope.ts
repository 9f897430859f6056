import { applyDecorators, type Type } from '@nestjs/common';
import { ApiExtraModels, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import { operation } from '../../platform/http/operation.js';
import { Output } from '../../platform/http/output.js';
import { SendsPrepared } from '../core/prepared.js';
import type { Content } from '../core/replies.js';
import { PUBLIC_API } from './public-api.js';

const NOTHING = { type: 'string', nullable: true, enum: [null] };

class PublicErrorDto {
  @Output.schema(NOTHING) data!: null;
  @Output.text() error!: string;
}

export const RefusesInEnvelope = () =>
  ApiResponse({ status: 'default', description: 'An error', type: PublicErrorDto });

/**
 * Wraps what `load` returns as the `data` of the public API's envelope. `arrange` can lay the fields out differently.
 */
export function enveloped<Loaded>(
  key: unknown[],
  load: () => Promise<Loaded>,
  arrange = (data: Loaded): { fields: object; headers?: Record<string, string> } => ({ fields: { data } }),
): Content {
  async function build() {
    const { fields, headers } = arrange(await load());
    return { mediaType: PUBLIC_API.mediaType, text: JSON.stringify({ ...fields, error: null }), headers };
  }
  return { key: ['api', ...key], build };
}

function gives(status: number, summary: string, fields: Record<string, Type | [Type]>) {
  const schemaOf = (type: Type | [Type]): object =>
    Array.isArray(type) ? { type: 'array', items: schemaOf(type[0]) } : { $ref: getSchemaPath(type) };
  const described = Object.entries(fields).map(([name, type]) => [name, schemaOf(type)] as const);
  const properties = { ...Object.fromEntries(described), error: NOTHING };
  return applyDecorators(
    ApiExtraModels(...Object.values(fields).flat()),
    operation(summary, status, { schema: { type: 'object', required: Object.keys(properties), properties } }),
    RefusesInEnvelope(),
  );
}

const Wrapped = () => SendsPrepared((data) => ({ data, error: null }));

/** Like `ApiReturns`, for the public API. A handler returns its `data`, or a `CachedResponse`. */
export const GivesPublic = {
  data: (data: Type | [Type], summary: string, beside: Record<string, Type> = {}) =>
    applyDecorators(gives(200, summary, { data, ...beside }), Wrapped()),
  created: (data: Type, summary: string) => applyDecorators(gives(201, summary, { data }), Wrapped()),
  /**
   * For a handler that sends its `CachedResponse` itself. That saves an interceptor, which is a large part of a
   * cached response's cost.
   */
  applied: (data: Type | [Type], summary: string) => gives(200, summary, { data }),
};
