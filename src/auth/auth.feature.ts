import { defineFeature } from '../platform/features/feature.js';

export const totpSecretContext = (userId: string): string => `totp:${userId}`;

export default defineFeature({
  dependsOn: ['teams', 'api-keys'],
  auditActions: {
    'account.updated': 'Edited a profile',
    'account.email_verified': 'Verified an address',
    'account.password_changed': 'Changed a password',
    'account.two_factor_enabled': 'Turned on two-factor authentication',
    'account.two_factor_disabled': 'Turned off two-factor authentication',
    'account.recovery_codes_replaced': 'Replaced the recovery codes',
    'account.recovery_code_used': 'Used a recovery code',
    'account.sso_linked': 'Linked single sign-on',
    'account.sso_unlinked': 'Unlinked single sign-on',
  },
  rateLimits: {
    passwordsByAddress: {
      max: 10,
      windowMinutes: 15,
      sharedAs: 'password',
      message: 'Too many wrong passwords for this address. Sign in with a mailed code, or wait.',
    },
    twoFactorCodesByAddress: {
      max: 10,
      windowMinutes: 60,
      sharedAs: 'two-factor',
      message: 'Too many wrong authentication codes for this account.',
    },
    signInsByIp: {
      max: 60,
      windowMinutes: 15,
      sharedAs: 'sign-in',
      per: 'network',
      message: 'Too many sign-in attempts from this network.',
    },
    requestsByCaller: { max: 'COPPER_REQUESTS_PER_MINUTE', windowMinutes: 1, message: 'Too many requests.' },
  },
  tables: {
    users: {
      primaryKey: ['id'],
      export: { omitted: "Members' names and addresses are exported with their memberships." },
      erasure: { team: 'unrelated', account: 'cascade' },
      secrets: { encrypted_totp_secret: totpSecretContext },
    },
    sso_identities: {
      primaryKey: ['user_id', 'issuer'],
      export: { omitted: 'It belongs to a user, and not to a team.' },
      erasure: { team: 'unrelated', account: 'cascade' },
    },
    sessions: {
      primaryKey: ['id'],
      export: { omitted: 'A session belongs to a user, and is a credential.' },
      erasure: { team: 'unrelated', account: 'cascade' },
    },
    email_codes: {
      primaryKey: ['id'],
      export: { omitted: 'A code belongs to an address, and is a credential.' },
      erasure: {
        team: 'unrelated',
        account: (tx, { email }) => tx.emailCode.deleteMany({ where: { email } }),
      },
    },
  },
});
