import { callerAllows } from '../../platform/access/permissions.js';
import type { SiteScope } from '../../platform/access/scope.js';

/** A provider's reason often quotes the address or the number, so only those who may read people see it. */
export const reasonShownTo = (scope: SiteScope, reason: string): string =>
  callerAllows(scope, 'people:read') ? reason : 'Reading the reason needs people:read.';
