import { parseJson } from '../../platform/http/json-body.js';
import { Problem } from '../../platform/http/problem.js';
import type { RouteGroup } from '../../platform/http/route-group.js';
import { checkBodySize } from '../core/body-limit.js';

export const PROJECT_PATH = 'api/v1/projects/:slug';
export const VISITOR_HEADER = 'x-pulse-user-id';

/** Pulse's conventions: `{ data, error }`, any origin, and JSON whatever the content type says. */
export const PUBLIC_API: RouteGroup & { mediaType: string } = {
  paths: /^\/api\/(?:v1\/projects|widget)\//,
  headers: {
    'access-control-allow-origin': '*',
    'access-control-expose-headers': 'ETag, Link, Retry-After, X-Request-Id',
    'cross-origin-resource-policy': 'cross-origin',
    vary: `${VISITOR_HEADER}, authorization`,
  },
  preflightHeaders: {
    'access-control-allow-methods': 'GET, POST, PATCH, DELETE, OPTIONS',
    'access-control-allow-headers': `Content-Type, Authorization, x-api-key, ${VISITOR_HEADER}, If-None-Match, If-Modified-Since, Last-Event-ID`,
    'access-control-max-age': '7200',
  },
  mediaType: 'application/json; charset=utf-8',

  parseBody(bytes) {
    checkBodySize(bytes);
    try {
      return parseJson(bytes);
    } catch (error) {
      // The error is returned for the route to throw, because a 404 or a 401 takes precedence and one route accepts
      // any body.
      if (error instanceof Problem) return error;
      throw error;
    }
  },

  describe: ({ status, message }) =>
    JSON.stringify({ data: null, error: status === 429 ? 'Rate limit exceeded' : message }),
};
