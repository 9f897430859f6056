import { declarationsOf } from '../features/declarations.js';
import { isAtLeast, type Role } from './roles.js';
import { TeamScope } from './scope.js';

export const PERMISSION_DECLARATIONS = declarationsOf('permissions');
export type Permission = keyof typeof PERMISSION_DECLARATIONS;
export const PERMISSIONS = Object.keys(PERMISSION_DECLARATIONS) as Permission[];

export const roleAllows = (role: Role, permission: Permission): boolean =>
  isAtLeast(role, PERMISSION_DECLARATIONS[permission].minRole);

export const isOpenToKeys = (permission: Permission): boolean =>
  'scopeLabel' in PERMISSION_DECLARATIONS[permission];

/** What every API key starts with. */
export const KEY_MARK = 'cpr_';

/** The scopes that an API key can be given. */
export const KEY_SCOPES = ['read', 'write', ...PERMISSIONS.filter(isOpenToKeys)];

/** A write scope includes reading the same resource, because every write answers with what it wrote. */
export function scopesAllow(scopes: string[], permission: Permission): boolean {
  const [resource, level] = permission.split(':');
  const sufficient = [permission, 'write', `${resource}:write`, ...(level === 'read' ? ['read'] : [])];
  return isOpenToKeys(permission) && scopes.some((scope) => sufficient.includes(scope));
}

/**
 * Whether a member may give a key this scope. Every role may give `read` and `write`. Below admin a member has only
 * personal keys, which never do more than the role allows.
 */
export const roleAllowsScope = (role: Role, scope: string): boolean =>
  scope === 'read' || scope === 'write' || roleAllows(role, scope as Permission);

/** A key needs the scope, and a personal key also its maker's role. */
export const keyAllows = (
  { scopes, roleLimit }: { scopes: string[]; roleLimit: Role | null },
  permission: Permission,
): boolean => scopesAllow(scopes, permission) && (!roleLimit || roleAllows(roleLimit, permission));

/** Whether the caller of a request has a further permission, besides the one that its route needs. */
export const callerAllows = (
  { role, key }: Pick<TeamScope, 'role' | 'key'>,
  permission: Permission,
): boolean => (key ? keyAllows(key, permission) : role !== null && roleAllows(role, permission));
