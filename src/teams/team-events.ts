import type { TeamScope } from '../platform/access/scope.js';

export class MemberRemoved {
  constructor(
    readonly scope: Omit<TeamScope, 'role'>,
    readonly userId: string,
  ) {}
}
