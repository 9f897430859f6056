import type { TeamScope } from '../platform/access/scope.js';

export class MemberRemoved {
  constructor(
    readonly scope: Omit<TeamScope, 'role'>,
    readonly userId: string,
  ) {}
}

/**
 * The owner of an address has taken over the unverified account that owns this team. A stranger may have set the team
 * up, so each feature stops what gives access to its data, until the owner confirms it.
 */
export class TeamTakenOver {
  constructor(readonly scope: Omit<TeamScope, 'role'>) {}
}
