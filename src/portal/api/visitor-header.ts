import { applyDecorators } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import { Problem } from '../../platform/http/problem.js';
import { type Activity, PublicRoute } from '../core/public-route.js';
import { type Credentials, isVisitorId } from '../core/visit.js';
import { VISITOR_HEADER } from './public-api.js';

interface Rule {
  isRequired: boolean;
  /**
   * The status for a malformed id, which in Pulse's API differs by route. If unset, such a request counts as
   * anonymous.
   */
  ifMalformed?: 400 | 401;
  /** Also takes `user_id` and `token` in the query, for EventSource, which cannot send headers. */
  inQuery?: boolean;
  isEntrance?: boolean;
}

export const VISITOR = {
  optional: { isRequired: false },
  signingIn: { isRequired: false, ifMalformed: 400, isEntrance: true },
  wellFormedIfSent: { isRequired: false, ifMalformed: 400 },
  required: { isRequired: true, ifMalformed: 401 },
  wellFormed: { isRequired: true, ifMalformed: 400 },
} satisfies Record<string, Rule>;

function credentialsOf({ headers, query }: FastifyRequest, { ifMalformed, inQuery }: Rule): Credentials {
  const { user_id, token } = inQuery ? (query as Record<string, unknown>) : {};
  const sent = headers[VISITOR_HEADER] || user_id;
  if (sent && ifMalformed && !isVisitorId(sent))
    throw new Problem(ifMalformed, 'invalid_visitor', `${VISITOR_HEADER} must be a valid UUID`);
  return {
    visitorId: isVisitorId(sent) ? sent : undefined,
    token: typeof token === 'string' ? token : undefined,
    mergesVisitor: true,
  };
}

/** Like `PublicRoute`, and reads the visitor's id from Pulse's header. */
export const PublicApiRoute = (rule: Rule, activity: Activity = 'read') =>
  applyDecorators(
    PublicRoute({
      activity,
      credentialsOf: ({ request }) => credentialsOf(request, rule),
      ifUnknown: rule.isRequired
        ? () => new Problem(401, 'visitor_required', `${VISITOR_HEADER} header required`)
        : undefined,
      isEntrance: rule.isEntrance,
    }),
    ApiHeader({
      name: VISITOR_HEADER,
      required: false,
      description: `A random UUID that the client keeps for its visitor.${rule.isRequired ? " This route needs it, or a person's token in `Authorization: Bearer`." : ''}`,
    }),
  );
