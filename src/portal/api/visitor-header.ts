import { applyDecorators } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Problem } from '../../platform/http/problem.js';
import { type Activity, PublicRoute } from '../core/visit.js';
import { VISITOR_HEADER } from './public-api.js';

/** Accepts UUID versions 4 and 5, which are random or derived from a user's id. Other versions can be guessed. */
export const isVisitorId = (text: unknown): text is string =>
  typeof text === 'string' &&
  /^[\da-f]{8}-[\da-f]{4}-[45][\da-f]{3}-[89ab][\da-f]{3}-[\da-f]{12}$/i.test(text);

interface Rule {
  isRequired: boolean;
  /**
   * The status for a malformed id, which in Pulse's API differs by route. If unset, such a request counts as
   * anonymous.
   */
  ifMalformed?: 400 | 401;
  /** For EventSource, which cannot send headers. */
  orQuery?: string;
}

export const VISITOR = {
  optional: { isRequired: false },
  wellFormedIfSent: { isRequired: false, ifMalformed: 400 },
  required: { isRequired: true, ifMalformed: 401 },
  wellFormed: { isRequired: true, ifMalformed: 400 },
} satisfies Record<string, Rule>;

function visitorIdOf(
  { headers, query }: FastifyRequest,
  { isRequired, ifMalformed, orQuery }: Rule,
): string | null {
  const sent = headers[VISITOR_HEADER] || (orQuery && (query as Record<string, unknown>)[orQuery]);
  if (isVisitorId(sent)) return sent;
  if (!sent && isRequired) throw new Problem(401, 'visitor_required', `${VISITOR_HEADER} header required`);
  if (sent && ifMalformed)
    throw new Problem(ifMalformed, 'invalid_visitor', `${VISITOR_HEADER} must be a valid UUID`);
  return null;
}

/** Like `PublicRoute`, and reads the visitor's id from Pulse's header. */
export const PublicApiRoute = (rule: Rule, activity: Activity = 'read') =>
  applyDecorators(
    PublicRoute(activity, ({ request }) => visitorIdOf(request, rule)),
    ApiHeader({
      name: VISITOR_HEADER,
      required: rule.isRequired && !rule.orQuery,
      description: 'A random UUID that the client keeps for its visitor.',
    }),
  );
