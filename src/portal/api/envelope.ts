import { applyDecorators, type Type } from '@nestjs/common';
import { ApiExtraModels, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import { toJsonBytes } from '../../platform/http/large-json.js';
import { operation } from '../../platform/http/operation.js';
import { Output } from '../../platform/http/output.js';
import { type Page, PageQuery } from '../../platform/http/pagination.js';
import { IgnoresUnknownFields } from '../../platform/http/validation.pipe.js';
import { SendsCachedResponse } from '../core/cached-response.js';
import { toQueryString } from '../core/query-string.js';
import type { CacheableContent } from '../core/response-cache.js';
import { PUBLIC_API } from './public-api.js';

const NOTHING = { type: 'string', nullable: true, enum: [null] };

class PublicErrorDto {
  @Output.schema(NOTHING) data!: null;
  @Output.text() error!: string;
}

export const ApiEnvelopeErrors = () =>
  ApiResponse({ status: 'default', description: 'An error', type: PublicErrorDto });

/**
 * Wraps what `load` returns as the `data` of the public API's envelope. `arrange` can lay the fields out differently.
 */
export function inEnvelope<Loaded>(
  key: unknown[],
  load: () => Promise<Loaded>,
  arrange = (data: Loaded): { fields: object; headers?: Record<string, string> } => ({ fields: { data } }),
): CacheableContent {
  async function build() {
    const { fields, headers } = arrange(await load());
    return { mediaType: PUBLIC_API.mediaType, text: await toJsonBytes({ ...fields, error: null }), headers };
  }
  return { key: ['api', ...key], build };
}

class CursorPaginationDto {
  @Output.text({ nullable: true, description: 'Send it as `cursor` for the next page.' }) next_cursor!:
    string | null;
}

/** For a list that is read with `limit` and `cursor`. `path` is its own, and `query` its validated input. */
export function pageInEnvelope(
  path: string,
  query: PageQuery,
  load: () => Promise<Page<object>>,
): CacheableContent {
  const content = inEnvelope([path, query], load, ({ data, nextCursor }) => ({
    fields: { data, pagination: { next_cursor: nextCursor } },
    headers: nextCursor
      ? { link: `<${path}${toQueryString({ ...query, cursor: nextCursor })}>; rel="next"` }
      : undefined,
  }));
  return { ...content, isVolatile: true };
}

@IgnoresUnknownFields()
export class PublicPageQuery extends PageQuery {}

export class DeletedDto {
  @Output.boolean() deleted!: boolean;
}

function apiReturns(status: number, summary: string, fields: Record<string, Type | [Type]>) {
  const schemaOf = (type: Type | [Type]): object =>
    Array.isArray(type) ? { type: 'array', items: schemaOf(type[0]) } : { $ref: getSchemaPath(type) };
  const described = Object.entries(fields).map(([name, type]) => [name, schemaOf(type)] as const);
  const properties = { ...Object.fromEntries(described), error: NOTHING };
  return applyDecorators(
    ApiExtraModels(...Object.values(fields).flat()),
    operation(summary, status, { schema: { type: 'object', required: Object.keys(properties), properties } }),
    ApiEnvelopeErrors(),
  );
}

const WrapsInEnvelope = () => SendsCachedResponse((data) => ({ data, error: null }));

/** Like `ApiReturns`, for the public API. A handler returns its `data`, or a `CachedResponse`. */
export const PublicApiReturns = {
  data: (data: Type | [Type], summary: string, beside: Record<string, Type> = {}) =>
    applyDecorators(apiReturns(200, summary, { data, ...beside }), WrapsInEnvelope()),
  created: (data: Type | [Type], summary: string) =>
    applyDecorators(apiReturns(201, summary, { data }), WrapsInEnvelope()),
  /** The handler returns the `CachedResponse` of `pageInEnvelope`. */
  page: (entry: Type, summary: string) =>
    applyDecorators(
      apiReturns(200, summary, { data: [entry], pagination: CursorPaginationDto }),
      WrapsInEnvelope(),
    ),
  /**
   * For a handler that sends its `CachedResponse` itself. That saves an interceptor, which is a large part of a
   * cached response's cost.
   */
  applied: (data: Type | [Type], summary: string) => apiReturns(200, summary, { data }),
};
