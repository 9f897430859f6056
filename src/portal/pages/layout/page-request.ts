import { createParamDecorator } from '@nestjs/common';
import type { FastifyRequest } from 'fastify';
import { requestOf } from '../../../platform/access/access.js';
import { Input } from '../../../platform/http/input.js';
import { IgnoresUnknownFields } from '../../../platform/http/validation.pipe.js';

/** A path below a portal's page. It cannot name another host, or lead out of the portal. */
const RETURN_PATH = /^(?:\/[\w-]+){1,4}$/;

@IgnoresUnknownFields()
export class ReturnQuery {
  @Input.text({ max: 200, query: 'one', pattern: [RETURN_PATH, 'must be a path within the portal'] })
  return?: string;
}

/** The path of the portal's page that a form was on, with its filters. */
function formPageOf({ headers, visit }: FastifyRequest): string {
  const home = visit?.portal.path ?? '';
  const from = URL.parse(headers.referer ?? '');
  const isWithin = from && `${from.pathname}/`.startsWith(`${home}/`) && !from.pathname.startsWith('//');
  return isWithin ? from.pathname + from.search : home || '/';
}

export const FormPage = createParamDecorator((_: unknown, context) => formPageOf(requestOf(context)));

/** The page to come back to after signing in: the one that was asked for, or that the form was on. */
export function returnPathOf(request: FastifyRequest): string {
  const below =
    request.method === 'GET'
      ? request.url.replace(/^\/p\/[^/?]+/, '')
      : formPageOf(request).slice(request.visit?.portal.path.length);
  const [path = ''] = below.split('?');
  return RETURN_PATH.test(path) && !path.startsWith('/sign-in') ? path : '';
}
