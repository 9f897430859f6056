import { STATUS_CODES } from 'node:http';
import { type ArgumentsHost, Catch, type ExceptionFilter, HttpException } from '@nestjs/common';
import type { FastifyReply } from 'fastify';
import { inMebibytes, LIMITS } from '../../format/limits.js';
import { isDatabaseUnavailable, isDiskFull, isDuplicate, isRowGone } from '../database/errors.js';
import { SpoolError } from '../spool.js';
import { TaskLimitExceeded } from '../workers/task.js';
import { conflict, databaseUnavailable, invalidField, Problem, tooLarge } from './problem.js';

@Catch()
export class ProblemFilter implements ExceptionFilter {
  catch(error: unknown, host: ArgumentsHost): void {
    sendProblem(host.switchToHttp().getResponse(), error);
  }
}

export function sendProblem(reply: FastifyReply, error: unknown): void {
  const problem = toProblem(error);
  const { status, code, message, extras } = problem;
  if (status >= 500) reply.log.error({ err: error }, 'request failed');
  // Closing the connection at once would reset a client that is still uploading, before it has read the error.
  if (status === 413) reply.removeHeader('connection');
  if (extras.retryAfterSeconds !== undefined) reply.header('retry-after', extras.retryAfterSeconds);

  const { id: requestId, routeGroup } = reply.request;
  if (routeGroup)
    return void reply
      .status(status)
      .type(
        typeof routeGroup.mediaType === 'string' ? routeGroup.mediaType : routeGroup.mediaType(reply.request),
      )
      .send(routeGroup.describe(problem, reply.request));

  if (status === 401) reply.header('www-authenticate', 'Bearer');
  const body = { type: 'about:blank', title: STATUS_CODES[status], status, code, detail: message, requestId };
  void reply
    .status(status)
    .header('x-request-id', requestId)
    .type('application/problem+json; charset=utf-8')
    .send(JSON.stringify({ ...body, errors: extras.errors }));
}

function toProblem(error: unknown): Problem {
  if (error instanceof Problem) return error;
  if (isRowGone(error))
    return new Problem(404, 'not_found', 'What this request refers to has just been deleted.');
  if (isDuplicate(error)) return conflict('conflict', 'Another request has just created the same thing.');
  if (isDatabaseUnavailable(error)) return databaseUnavailable();
  if (isDiskFull(error))
    return new Problem(
      503,
      'storage_full',
      "The database's disk is full, so nothing was changed. Try again once the operator has made room.",
      { retryAfterSeconds: 60 },
    );
  if (error instanceof TaskLimitExceeded)
    return tooLarge(`Processing this needs ${error.reason}. Make it smaller or simpler.`);
  if (error instanceof SpoolError)
    return new Problem(
      503,
      'temporary_storage_unavailable',
      'Copper cannot write a temporary file. Its log has the cause.',
      { retryAfterSeconds: 60 },
    );
  return (
    fromFramework(error) ??
    new Problem(500, 'internal_error', 'Copper failed. Its log has the cause, under this requestId.')
  );
}

/** Rewords Nest's and Fastify's own errors, because their messages quote the URL, whose query may contain secrets. */
function fromFramework(error: unknown): Problem | null {
  if (!(error instanceof Error)) return null;
  const status =
    error instanceof HttpException ? error.getStatus() : Number(Reflect.get(error, 'statusCode'));
  switch (status) {
    case 400:
    case 414:
      return invalidField('', 'The request is malformed: check the length and encoding of its URL and body.');
    case 404:
      return new Problem(404, 'not_found', 'There is no such route. /api-docs lists them all.');
    case 413:
      return tooLarge(`A request may hold at most ${inMebibytes(LIMITS.bytes)}.`);
    case 415:
      return new Problem(415, 'unsupported_media_type', 'Send the body as Content-Type: application/json.');
    default:
      return status >= 400 && status < 500 ? new Problem(status, 'refused', error.message) : null;
  }
}
