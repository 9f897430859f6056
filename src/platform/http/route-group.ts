import type { FastifyRequest } from 'fastify';
import type { Problem } from './problem.js';

/** Routes whose bodies, errors and headers follow other conventions than the admin API's, such as the public API. */
export interface RouteGroup {
  paths: RegExp;
  headers: Record<string, string>;
  preflightHeaders?: Record<string, string>;
  /** It may give a promise. */
  parseBody: (bytes: Buffer, request: FastifyRequest) => unknown;
  mediaType: string | ((request: FastifyRequest) => string);
  describe(problem: Problem, request: FastifyRequest): string | Buffer;
}

declare module 'fastify' {
  interface FastifyRequest {
    routeGroup?: RouteGroup;
  }
}
