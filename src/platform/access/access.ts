import { isIP } from 'node:net';
import { applyDecorators, createParamDecorator, type ExecutionContext, SetMetadata } from '@nestjs/common';
import { ApiExtension } from '@nestjs/swagger';
import type { FastifyRequest } from 'fastify';
import type { Permission } from './permissions.js';
import type { Origin } from './scope.js';

/** `public`: anyone. `caller`: a session or a key. `user`: a session. Otherwise a permission in `:team`. */
export type AccessRule = 'public' | 'caller' | 'user' | Permission;

export const ACCESS_RULE = Symbol('access rule');

/** Says who may call a route, for the guard and for OpenAPI. A route without it refuses everyone. */
export const Access = (rule: AccessRule) =>
  applyDecorators(SetMetadata(ACCESS_RULE, rule), ApiExtension('x-access', rule));

export const FURTHER_PERMISSION = Symbol('further permission');

/** For a route below a team that always reaches another feature's data too. */
export const AlsoNeeds = (permission: Permission) =>
  applyDecorators(SetMetadata(FURTHER_PERMISSION, permission), ApiExtension('x-also-needs', permission));

export const TEAM_PATH = 'api/v1/teams/:team';
export const SITE_PATH = `${TEAM_PATH}/sites/:site`;

export const requestOf = (context: ExecutionContext): FastifyRequest => context.switchToHttp().getRequest();

/** Injects the request's `TeamScope`. In a route below `SITE_PATH` it is a `SiteScope`. */
export const Scope = createParamDecorator((_: unknown, context) => requestOf(context).scope);

export const originOf = ({ id, ip }: FastifyRequest): Origin => ({ requestId: id, ip: isIP(ip) ? ip : null });

export const RequestOrigin = createParamDecorator((_: unknown, context) => originOf(requestOf(context)));

export const CurrentCaller = createParamDecorator((_: unknown, context) => requestOf(context).caller);
