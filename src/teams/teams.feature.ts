import { defineFeature } from '../platform/features/feature.js';
import { type DerivedColumn, ERASED_WITH_TEAM } from '../platform/features/table.js';

const fromUser = (name: string): DerivedColumn => ({ name, from: { table: 'users', by: 'user_id' } });

export default defineFeature({
  // None of these is a scope, because only people manage the team and its members.
  permissions: {
    'team:read': { minRole: 'viewer' },
    'team:write': { minRole: 'admin' },
    'team:own': { minRole: 'owner' },
    'members:read': { minRole: 'viewer' },
    'members:write': { minRole: 'admin' },
  },
  auditActions: {
    'team.created': 'Created the team',
    'team.updated': "Changed the team's settings",
    'team.exported': "Exported the team's data",
    'team.quotas_changed': 'Changed the quotas',
    'member.joined': 'Joined the team',
    'member.updated': 'Changed a role',
    'member.removed': 'Removed a member',
    'member.suspended': 'Suspended a member',
    'member.confirmed': 'Confirmed a member',
    'invitation.created': 'Sent an invitation',
    'invitation.withdrawn': 'Withdrew an invitation',
  },
  quotas: {
    members: {
      label: 'Members',
      noun: 'members and invitations',
      description: 'Open invitations count too.',
      setting: 'COPPER_QUOTA_MEMBERS',
      default: 100,
      min: 1,
      count: async (tx, teamId, now) =>
        (await tx.membership.count({ where: { teamId } })) +
        (await tx.invitation.count({ where: { teamId, expiresAt: { gt: now } } })),
    },
  },
  rateLimits: {
    invitationsByUser: {
      max: 50,
      windowMinutes: 60,
      sharedAs: 'invitation',
      per: 'caller',
      message: 'Too many invitations in the last hour.',
    },
  },
  tables: {
    teams: {
      primaryKey: ['id'],
      export: { omitted: 'The team is at the head of its export, and is no list.' },
      erasure: ERASED_WITH_TEAM,
    },
    memberships: {
      primaryKey: ['team_id', 'user_id'],
      export: {
        list: 'members',
        columns: ['user_id', fromUser('email'), fromUser('name'), 'role', 'suspended_at', 'created_at'],
      },
      erasure: { team: 'cascade', account: 'cascade' },
    },
    invitations: {
      primaryKey: ['team_id', 'id'],
      export: {
        list: 'invitations',
        columns: ['id', 'email', 'role', 'invited_by_id', 'created_at', 'expires_at'],
      },
      erasure: {
        team: 'cascade',
        account: (tx, { email }) => tx.invitation.deleteMany({ where: { email } }),
      },
    },
  },
});
