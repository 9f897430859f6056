import type { TeamScope } from '../platform/access/scope.js';

export class MemberRemoved {
  constructor(
    readonly scope: Omit<TeamScope, 'role'>,
    readonly userId: string,
  ) {}
}

/** The user's row is about to go. Whatever else names them should forget them. */
export class AccountDeleted {
  constructor(
    readonly userId: string,
    readonly email: string,
  ) {}
}
