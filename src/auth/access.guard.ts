import { type ExecutionContext, Injectable } from '@nestjs/common';
import { Reflector } from '@nestjs/core';
import { AuthGuard } from '@nestjs/passport';
import { ACCESS_RULE, type AccessRule, requestOf } from '../platform/access/access.js';
import { forbidden, found, unauthorized } from '../platform/http/problem.js';
import { ScopeResolver } from './scope-resolver.js';

/** The one guard, on every route. It lets through only what a route's `@Access` allows. */
@Injectable()
export class AccessGuard extends AuthGuard('session-token') {
  constructor(
    private readonly reflector: Reflector,
    private readonly scopes: ScopeResolver,
  ) {
    super({ property: 'caller' });
  }

  override async canActivate(context: ExecutionContext): Promise<boolean> {
    const rule = this.reflector.get<AccessRule | undefined>(ACCESS_RULE, context.getHandler());
    if (rule === undefined) throw forbidden('This route does not declare who may call it.');
    if (rule === 'public') return true;

    await super.canActivate(context);
    const request = requestOf(context);
    const caller = found(request.caller, 'caller');
    if (rule !== 'caller' && rule !== 'user')
      request.scope = await this.scopes.resolve(request, caller, rule);
    return true;
  }

  override handleRequest<User>(error: Error | null, user: User | false): User {
    if (error) throw error;
    if (!user)
      throw unauthorized('Send a valid session token as "Authorization: Bearer". Log in to get one.');
    return user;
  }
}
