export const ROLES = ['owner', 'admin', 'editor', 'viewer'] as const;
export type Role = (typeof ROLES)[number];

/** Each permission, and the least role that has it. */
const LEAST_ROLE = {
  'sites:read': 'viewer',
  'sites:write': 'admin',
  'integrations:read': 'viewer',
  'integrations:write': 'admin',
  'sync:read': 'viewer',
  'sync:write': 'editor',
  'roadmap:read': 'viewer',
  'roadmap:write': 'editor',
  'blog:read': 'viewer',
  'audit:read': 'admin',
  'webhooks:read': 'admin',
  'webhooks:write': 'admin',
  'portal:read': 'viewer',
  'portal:write': 'admin',
  'changelog:read': 'viewer',
  'changelog:write': 'editor',
  'announcements:read': 'viewer',
  'announcements:write': 'editor',
  'feedback:read': 'viewer',
  'feedback:write': 'editor',
  'team:read': 'viewer',
  'team:write': 'admin',
  'team:own': 'owner',
  'members:read': 'viewer',
  'members:write': 'admin',
  'keys:manage': 'admin',
} as const satisfies Record<string, Role>;

export type Permission = keyof typeof LEAST_ROLE;

export const PERMISSIONS = Object.keys(LEAST_ROLE) as Permission[];

export const isAtLeast = (role: Role, least: Role): boolean => ROLES.indexOf(role) <= ROLES.indexOf(least);

export const roleAllows = (role: Role, permission: Permission): boolean =>
  isAtLeast(role, LEAST_ROLE[permission]);

/** What a key can be given. Keys, members and the team itself are managed only by people. */
const KEY_PERMISSIONS = PERMISSIONS.filter((permission) => !/^(?:keys|members|team):/.test(permission));

export const KEY_SCOPES = ['read', 'write', ...KEY_PERMISSIONS];

export const isOpenToKeys = (permission: Permission): boolean => KEY_PERMISSIONS.includes(permission);

/** Writing includes reading the same module, since every write answers with what it wrote. */
export function scopesAllow(scopes: string[], permission: Permission): boolean {
  const [module, level] = permission.split(':');
  const enough = ['write', `${module}:write`, ...(level === 'read' ? ['read', permission] : [])];
  return isOpenToKeys(permission) && scopes.some((scope) => enough.includes(scope));
}
