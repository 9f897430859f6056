import {
  applyDecorators,
  type CanActivate,
  createParamDecorator,
  type ExecutionContext,
  HttpCode,
  Injectable,
  SetMetadata,
  UseGuards,
} from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import type { FastifyRequest } from 'fastify';
import { LAST_USE_PRECISION } from '../../api-keys/key-authenticator.js';
import { credentialOf } from '../../auth/sessions/credential.js';
import { Access, requestOf } from '../../platform/access/access.js';
import { KEY_MARK } from '../../platform/access/permissions.js';
import { addMs, Clock } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { sha256 } from '../../platform/hash.js';
import { forbidden, unauthorized } from '../../platform/http/problem.js';
import { networkOf, RateLimitService } from '../../platform/limits/rate-limit.service.js';
import type { AppKeyType, CallingApp } from './app.js';
import { findAppByKey, recordKeyUse } from './apps.store.js';

const KEY_TYPE = Symbol('app key type');

declare module 'fastify' {
  interface FastifyRequest {
    callingApp?: CallingApp;
  }
}

/** A beacon, which a page sends as it closes, cannot have headers. So a client key may also be in the query. */
function keyOf(request: FastifyRequest): string {
  const { key } = request.query as { key?: unknown };
  if (typeof key === 'string' && key.startsWith('owl_client_')) return key;
  return credentialOf(request)?.value ?? '';
}

@Injectable()
export class AppKeyGuard implements CanActivate {
  constructor(
    private readonly reflector: Reflector,
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
  ) {}

  async canActivate(context: ExecutionContext): Promise<boolean> {
    const request = requestOf(context);
    const type = this.reflector.get<AppKeyType>(KEY_TYPE, context.getHandler());
    const key = keyOf(request);
    const keyHash = sha256(key);
    const wrongKey = `This route takes an app's ${type} key, which starts with owl_${type}_.`;
    if (key.startsWith(KEY_MARK)) throw forbidden(wrongKey, 'missing_permission');
    const found = await findAppByKey(this.db, keyHash);
    if (!found) throw unauthorized(`The key is missing, unknown or revoked. ${wrongKey}`);
    if (found.keyType !== type) throw forbidden(wrongKey, 'missing_permission');

    const { lastUsedAt, ...app } = found;
    if (type === 'client')
      await this.limits.consume('appRequestsByIp', `${app.keyId} ${networkOf(request.ip)}`);
    const now = this.clock.now();
    if (!lastUsedAt || lastUsedAt < addMs(now, -LAST_USE_PRECISION))
      await recordKeyUse(this.db, keyHash, now);
    request.callingApp = app;
    return true;
  }
}

/** A route that an app calls with one of its keys. No account or API key gets in. */
export const AppRoute = (keyType: AppKeyType, status = 200) =>
  applyDecorators(Access('public'), SetMetadata(KEY_TYPE, keyType), UseGuards(AppKeyGuard), HttpCode(status));

export const CurrentApp = createParamDecorator((_: unknown, context) => requestOf(context).callingApp);
