import { isDeepStrictEqual } from 'node:util';
import type { TeamScope } from '../access/scope.js';

export const ACTIONS = [
  'team.created',
  'team.updated',
  'team.exported',
  'team.quotas_changed',
  'member.joined',
  'member.updated',
  'member.removed',
  'invitation.created',
  'invitation.withdrawn',
  'api_key.created',
  'api_key.updated',
  'api_key.rotated',
  'api_key.revoked',
  'account.updated',
  'account.email_verified',
  'account.password_changed',
  'webhook.created',
  'webhook.updated',
  'webhook.deleted',
  'webhook.secret_rotated',
  'webhook.tested',
  'webhook.replayed',
  'member.alerts_changed',
  'site.created',
  'site.updated',
  'site.deleted',
  'integration.created',
  'integration.updated',
  'integration.deleted',
  'sync.requested',
  'sync.removal_confirmed',
  'item.created',
  'item.updated',
  'item.removed',
  'item.restored',
  'roadmap.imported',
  'portal.updated',
  'subscription.deleted',
  'changelog_entry.created',
  'changelog_entry.updated',
  'changelog_entry.deleted',
  'announcement.created',
  'announcement.updated',
  'announcement.deleted',
  'feedback.updated',
  'feedback.replied',
  'feedback.deleted',
] as const;

export type Action = (typeof ACTIONS)[number];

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
