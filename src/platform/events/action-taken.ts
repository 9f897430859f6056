import { isDeepStrictEqual } from 'node:util';
import type { TeamScope } from '../access/scope.js';
import { declarationsOf } from '../features/declarations.js';

const DECLARED_ACTIONS = declarationsOf('auditActions');
export type Action = keyof typeof DECLARED_ACTIONS;
export const ACTIONS = Object.keys(DECLARED_ACTIONS) as Action[];

/** A person or a key changed something in a team. `details` must never hold a secret. */
export class ActionTaken {
  constructor(
    readonly scope: Omit<TeamScope, 'role'>,
    readonly action: Action,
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
