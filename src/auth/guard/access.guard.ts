import { Injectable, type ExecutionContext } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import { KeyAuthenticator } from '../../api-keys/key-authenticator.js';
import { ACCESS_RULE, FURTHER_PERMISSION, requestOf, type AccessRule } from '../../platform/access/access.js';
import type { Caller } from '../../platform/access/scope.js';
import { Settings } from '../../platform/config/settings.js';
import { forbidden, unauthorized } from '../../platform/http/problem.js';
import { requestSource } from '../../platform/http/same-origin.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { credentialOf } from '../sessions/credential.js';
import { SessionsService, type SessionClaims } from '../sessions/sessions.service.js';
import { ScopeResolver, twoFactorSetupRequired } from './scope-resolver.js';
import { checkPermission } from '../../platform/access/check-permission.js';
import { Permission } from '../../platform/access/permissions.js';

const notSignedIn = () => unauthorized('Send a valid session token or API key as "Authorization: Bearer".');

/** The one guard, on every route. It lets through only what a route's `@Access` allows. */
@Injectable()
export class AccessGuard extends AuthGuard('session-token') {
  constructor(
    private readonly reflector: Reflector,
    private readonly settings: Settings,
    private readonly keys: KeyAuthenticator,
    private readonly sessions: SessionsService,
    private readonly scopes: ScopeResolver,
    private readonly limits: RateLimitService,
  ) {
    super({ property: 'claims' });
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (rule === undefined) throw forbidden('This route does not declare who may call it.');

    const request = requestOf(context);
    if (rule !== 'public') {
      const caller = (request.caller = await this.authenticate(context));
      await this.limits.consume('requestsByCaller', caller.id);
      if (rule === 'user' && caller.type !== 'user')
        throw forbidden('This needs a session, not an API key.', 'missing_permission');
      if (rule !== 'caller' && rule !== 'user') {
        request.scope = await this.scopes.resolve(request, caller, rule);
        const further = this.reflector.get<Permission | undefined>(FURTHER_PERMISSION, context.getHandler());
        if (further) checkPermission(request.scope, further);
      }
    }
    await this.limits.consumeForRoute(context);
    return true;
  }

  override handleRequest<User>(error: Error | null, user: User | false): User {
    if (error) throw error;
    if (!user) throw notSignedIn();
    return user;
  }

  private async authenticate(context: ExecutionContext): Promise<Caller> {
    const request = requestOf(context);
    const credential = credentialOf(request);
    if (credential?.kind === 'key') {
      const key = await this.keys.authenticate(credential.value);
      if (!key) throw unauthorized('This API key is unknown, expired or revoked.');
      if (key.makerLacksTwoFactor) throw twoFactorSetupRequired();
      return key;
    }
    await super.canActivate(context);
    const user = await this.sessions.find(Reflect.get(request, 'claims') as SessionClaims);
    if (!user) throw notSignedIn();
    const isChange = request.method !== 'GET' && request.method !== 'HEAD';
    const sender = requestSource(request, this.settings.env.COPPER_PUBLIC_URL);
    if (credential?.kind === 'cookie' && isChange && sender !== 'own page') {
      throw forbidden(
        "The session cookie makes changes only from Copper's own pages. Send the token instead.",
        'cross_site_request',
      );
    }
    return user;
  }
}
