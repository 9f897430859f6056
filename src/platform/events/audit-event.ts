import { isDeepStrictEqual } from 'node:util';
import type { TeamScope } from '../access/scope.js';
import { declarationsOf } from '../features/declarations.js';

const DECLARED_ACTIONS = declarationsOf('auditActions');
export type AuditAction = keyof typeof DECLARED_ACTIONS;
export const AUDIT_ACTIONS = Object.keys(DECLARED_ACTIONS) as AuditAction[];

/** A person or a key changed something in a team. `details` must never hold a secret. */
export class AuditEvent {
  constructor(
    readonly scope: Omit<TeamScope, 'role'>,
    readonly action: AuditAction,
    readonly targetId: string,
    readonly details: object = {},
  ) {}
}

/** `{ field: { from, to } }` for each field of `after` that is given and differs. */
export function changedFields(before: object, after: object): Record<string, { from: unknown; to: unknown }> {
  const changes = Object.entries(after).map(([field, to]: [string, unknown]) => {
    return [field, { from: Reflect.get(before, field) as unknown, to }] as const;
  });
  return Object.fromEntries(
    changes.filter(([, { from, to }]) => to !== undefined && !isDeepStrictEqual(from, to)),
  );
}
