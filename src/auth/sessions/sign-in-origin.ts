import { createParamDecorator } from '@nestjs/common';
import { originOf, requestOf } from '../../platform/access/access.js';
import type { Origin } from '../../platform/access/scope.js';

const MAX_USER_AGENT_LENGTH = 300;

/** The request that opens a session, with what helps its user to recognize that session later. */
export interface SignInOrigin extends Origin {
  userAgent: string | null;
}

export const SignInRequestOrigin = createParamDecorator((_: unknown, context): SignInOrigin => {
  const request = requestOf(context);
  return {
    ...originOf(request),
    userAgent: request.headers['user-agent']?.slice(0, MAX_USER_AGENT_LENGTH) || null,
  };
});
