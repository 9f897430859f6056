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
} as const satisfies Record<string, Role>;

export type Permission = keyof typeof LEAST_ROLE;

export const isAtLeast = (role: Role, least: Role): boolean => ROLES.indexOf(role) <= ROLES.indexOf(least);

export const roleAllows = (role: Role, permission: Permission): boolean =>
  isAtLeast(role, LEAST_ROLE[permission]);
