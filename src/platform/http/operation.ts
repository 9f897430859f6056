import {
  applyDecorators,
  type CallHandler,
  type ExecutionContext,
  HttpCode,
  type NestInterceptor,
  Param,
  type Type,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiExtraModels, ApiOperation, ApiResponse, getSchemaPath } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { map, tap } from 'rxjs';
import { isUuid } from '../access/reference.js';
import type { Page } from './pagination.js';
import { notFound } from './problem.js';

/** An interceptor that sets headers from what a handler returns. */
export function headersFrom<Body>(
  setHeaders: (body: Body, reply: FastifyReply) => void,
): NestInterceptor<Body> {
  return {
    intercept: (context: ExecutionContext, next: CallHandler<Body>) =>
      next.handle().pipe(tap((body) => setHeaders(body, context.switchToHttp().getResponse()))),
  };
}

const linkHeader = headersFrom<Page<unknown>>(({ nextCursor }, reply) => {
  const url = new URL(reply.request.url, 'http://relative');
  const link = (relation: string) =>
    `<${reply.server.basePath}${url.pathname}${url.search}>; rel="${relation}"`;
  url.searchParams.delete('cursor');
  const first = link('first');
  if (nextCursor) url.searchParams.set('cursor', nextCursor);
  reply.header('link', nextCursor ? `${link('next')}, ${first}` : first);
});

const emptyObject: NestInterceptor = { intercept: (_, next) => next.handle().pipe(map(() => ({}))) };

/** The DTO that a route answers with. */
export const ResponseDto = Reflector.createDecorator<{ type: Type }>();

export function operation(summary: string, status: number, response: object) {
  const description = status === 204 ? 'Done' : status === 201 ? 'Created' : 'OK';
  return applyDecorators(
    HttpCode(status),
    ApiOperation({ summary }),
    ApiResponse({ status, description, ...response }),
  );
}

/** Declares what a route returns. Each decorator sets the status and headers, and describes the route in OpenAPI. */
export const ApiReturns = {
  one: (type: Type, summary: string) =>
    applyDecorators(operation(summary, 200, { type }), ResponseDto({ type })),
  created: (type: Type, summary: string) =>
    applyDecorators(operation(summary, 201, { type }), ResponseDto({ type })),

  nothing: (summary: string) => operation(summary, 204, {}),

  /** An action with nothing to report. It answers 200 with an empty object, as every action has a JSON body. */
  done: (summary: string) =>
    applyDecorators(operation(summary, 200, { schema: { type: 'object' } }), UseInterceptors(emptyObject)),

  download(mediaTypes: string[], summary: string) {
    const content = mediaTypes.map(
      (mediaType) => [mediaType, { schema: { type: 'string', format: 'binary' } }] as const,
    );
    return operation(summary, 200, { content: Object.fromEntries(content) });
  },

  page(type: Type, summary: string) {
    const properties = {
      data: { type: 'array', items: { $ref: getSchemaPath(type) } },
      nextCursor: { type: 'string', nullable: true },
    };
    return applyDecorators(
      ApiExtraModels(type),
      operation(summary, 200, { schema: { type: 'object', required: ['data', 'nextCursor'], properties } }),
      UseInterceptors(linkHeader),
    );
  },
};

/** Injects a route's `:id`. A value that is not a UUID answers 404, like any other unknown id. */
export function IdParam(what: string): ParameterDecorator {
  return Param('id', {
    transform(id: string) {
      if (!isUuid(id)) throw notFound(what);
      return id.toLowerCase();
    },
  });
}
