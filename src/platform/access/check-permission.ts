import { forbidden } from '../http/problem.js';
import { callerAllows, type Permission } from './permissions.js';
import type { TeamScope } from './scope.js';

/** For a request that also reaches another feature's data. `subject` starts the sentence of the refusal. */
export function checkPermission(scope: TeamScope, permission: Permission, subject = 'This'): void {
  if (!callerAllows(scope, permission))
    throw forbidden(`${subject} also needs ${permission}.`, 'missing_permission');
}
