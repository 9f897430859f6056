import { createParamDecorator, UseInterceptors } from '@nestjs/common';
import { ApiHeader } from '@nestjs/swagger';
import { requestOf } from '../access/access.js';
import { headersFrom } from './operation.js';
import { Problem } from './problem.js';

/** Sends the `version` of what a handler returns as its ETag. */
export const WithETag = () =>
  UseInterceptors(
    headersFrom<{ version: number }>(({ version }, reply) => void reply.header('etag', `"${version}"`)),
  );

/**
 * Throws a 412 if the request's If-Match names another version than `current`, which is `undefined` if the resource
 * does not exist yet.
 */
export type VersionCheck = (current: number | undefined) => void;

export function versionCheck(ifMatch: string | undefined): VersionCheck {
  // Proxies that compress a reply mark its ETag as weak, and clients send it back that way.
  const accepted = ifMatch?.split(',').map((tag) => tag.trim().replace(/^W\//, '').replaceAll('"', ''));
  return (current) => {
    if (
      !accepted ||
      (current !== undefined && accepted.some((tag) => tag === '*' || tag === String(current)))
    )
      return;
    throw new Problem(
      412,
      'stale_version',
      'Someone changed this since you read it. Read it again, and then retry.',
    );
  };
}

const documentIfMatch: ParameterDecorator = (target, method = '') => {
  const description = 'The ETag that you last read. A stale one gives 412.';
  ApiHeader({ name: 'If-Match', required: false, description })(
    target,
    method,
    Object.getOwnPropertyDescriptor(target, method) ?? {},
  );
};

export const IfMatch = createParamDecorator(
  (_: unknown, context) => versionCheck(requestOf(context).headers['if-match']),
  [documentIfMatch],
);
