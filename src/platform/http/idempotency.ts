import assert from 'node:assert';
import {
  applyDecorators,
  type CallHandler,
  type ExecutionContext,
  Injectable,
  type NestInterceptor,
  type Type,
  UseInterceptors,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { ApiHeader } from '@nestjs/swagger';
import type { FastifyReply } from 'fastify';
import { from, lastValueFrom, type Observable } from 'rxjs';
import { stringify } from 'safe-stable-stringify';
import { requestOf } from '../access/access.js';
import { Clock, DAY, addMs } from '../clock.js';
import { Database, type Tx } from '../database/database.js';
import { advisoryLock } from '../database/sql.js';
import { sha256 } from '../hash.js';
import { ResponseDto } from './operation.js';
import { invalidField, Problem } from './problem.js';
import { withoutShownOnce } from './shown-once.js';
import { replyErased } from './stored-replies.js';
import { idsIn } from '../copies/ties.js';

const MAX_KEY_LENGTH = 255;

/**
 * Runs the handler and stores its reply in one transaction, so a crash leaves either both or neither. The
 * handler must therefore do all of its database work through `Database.transaction`.
 */
@Injectable()
export class IdempotencyInterceptor implements NestInterceptor {
  constructor(
    private readonly reflector: Reflector,
    private readonly db: Database,
    private readonly clock: Clock,
  ) {}

  intercept(context: ExecutionContext, next: CallHandler<object>): Observable<object> {
    const key = requestOf(context).headers['idempotency-key'];
    if (typeof key !== 'string') return next.handle();
    if (key === '' || key.length > MAX_KEY_LENGTH) {
      throw invalidField('Idempotency-Key', `Idempotency-Key must have 1 to ${MAX_KEY_LENGTH} characters`);
    }
    // Without the DTO there is no telling which fields are secret, so nothing may be stored.
    const dto = this.reflector.get(ResponseDto, context.getHandler())?.type;
    assert(dto, 'An idempotent route must declare the DTO that it returns.');
    return from(this.runOnce(key, dto, context.switchToHttp().getResponse(), next));
  }

  private runOnce(key: string, dto: Type, reply: FastifyReply, next: CallHandler<object>): Promise<object> {
    const { caller, scope, routeOptions, params, body } = reply.request;
    const id = sha256(`${caller?.id}:${scope?.teamId}:${key}`);
    const recordId = (params as { id?: string }).id;
    const requestHash = sha256(stringify([routeOptions.url, scope?.siteId, recordId, body]));

    const replayOrRun = async (tx: Tx) => {
      await advisoryLock(tx, `idempotency:${id}`);
      const now = this.clock.now();
      const earlier = await tx.idempotencyKey.findUnique({ where: { id, expiresAt: { gt: now } } });
      if (earlier && earlier.requestHash !== requestHash) {
        throw new Problem(
          422,
          'idempotency_key_reused',
          'This Idempotency-Key was used for another request. Send a new one.',
        );
      }
      if (earlier) {
        if (earlier.reply === null) throw replyErased();
        reply.header('idempotent-replayed', 'true');
        return JSON.parse(earlier.reply) as object;
      }
      const created = await lastValueFrom(next.handle());
      const stored = JSON.stringify(withoutShownOnce(dto, created));
      const owner = { teamId: scope?.teamId, userId: caller?.type === 'user' ? caller.id : null };
      const ties = idsIn([scope?.siteId, recordId?.toLowerCase(), stored].join());
      const row = { ...owner, requestHash, reply: stored, ties, expiresAt: addMs(now, DAY) };
      await tx.idempotencyKey.upsert({ where: { id }, create: { id, ...row }, update: row });
      return created;
    };
    return scope ? this.db.teamTransaction(scope, replayOrRun) : this.db.transaction(replayOrRun);
  }
}

/**
 * Makes a route honour `Idempotency-Key`. Write it above `@WithETag()`, so that a replayed response also gets an
 * ETag.
 */
export const Idempotent = () =>
  applyDecorators(
    ApiHeader({
      name: 'Idempotency-Key',
      required: false,
      description: 'A retry with the same key within 24 hours gets the first reply, and creates nothing.',
    }),
    UseInterceptors(IdempotencyInterceptor),
  );
