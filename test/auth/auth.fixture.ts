import { randomUUID } from 'node:crypto';
import { newAddress } from '../support/copper.js';
import { enableTwoFactor, setUpTwoFactor, totpCode, verifyEmail } from '../support/two-factor.js';

async function withCode({ copper }, fields = {}) {
  const email = newAddress();
  return { email, code: await copper.codeFor(email), ...fields };
}

/** Makes the next code of the authenticator usable, however soon it follows the last. */
async function withTwoFactorCode({ copper, team, totpSecret = 'A'.repeat(32) }) {
  await copper.database.query('UPDATE users SET last_totp_step = NULL WHERE id = $1', [team.user.id]);
  return { twoFactorCode: totpCode(copper, totpSecret) };
}

const withTwoFactor = async (tenant) => {
  await verifyEmail(tenant.copper, tenant.team);
  tenant.totpSecret = (await enableTwoFactor(tenant.copper, tenant.team)).secret;
};

export default {
  async create({ copper }) {
    const team = await copper.signUp();
    const { token } = await copper.api.ok('post', '/api/v1/auth/login', team.login);
    const [session] = await team.root.list('/account/sessions');
    const db = await copper.service('platform/database/database', 'Database');
    await db.ssoIdentity.create({
      data: {
        userId: team.user.id,
        issuer: 'https://id.example',
        subject: team.user.id,
        createdAt: new Date(),
      },
    });
    return { team, ids: { sessions: session.id }, secrets: [team.login.password, team.token, token] };
  },
  routes: {
    'POST /auth/signup': { body: () => ({ email: newAddress(), password: randomUUID() }) },
    'POST /auth/login': { body: ({ team }) => team.login, notAudited: 'It only opens a session.' },
    'POST /auth/logout': { endsAccess: true, notAudited: 'It only ends a session.' },
    'POST /auth/send-code': { body: () => ({ email: newAddress() }), notAudited: 'It changes no account.' },
    'POST /auth/code-login': { body: (tenant) => withCode(tenant) },
    'POST /auth/reset-password': { body: (tenant) => withCode(tenant, { password: randomUUID() }) },
    'POST /auth/key-login': { body: (tenant) => withCode(tenant) },
    'POST /auth/sso-login': {
      endsAccess: true,
      prepare: withTwoFactor,
      notAudited: 'It only opens a session.',
      body: async (tenant) => ({
        ticket: (await tenant.copper.service('auth/sso/sso.service', 'SsoService')).ticketFor(
          tenant.team.user,
        ),
        ...(await withTwoFactorCode(tenant)),
      }),
    },
    'POST /account/sessions/end-others': { endsAccess: true, notAudited: 'It only ends sessions.' },
    'DELETE /account/sessions/{id}': { endsAccess: true, notAudited: 'It only ends a session.' },
    'POST /account/two-factor/setup': {
      endsAccess: true,
      prepare: ({ copper, team }) => verifyEmail(copper, team),
      notAudited: 'Nothing changes until it is turned on.',
      body: ({ team }) => ({ currentPassword: team.login.password }),
    },
    'POST /account/two-factor/enable': {
      endsAccess: true,
      async prepare(tenant) {
        await verifyEmail(tenant.copper, tenant.team);
        tenant.totpSecret = (await setUpTwoFactor(tenant.team)).secret;
      },
      body: withTwoFactorCode,
    },
    'POST /account/two-factor/recovery-codes': {
      endsAccess: true,
      prepare: withTwoFactor,
      body: withTwoFactorCode,
    },
    'POST /account/two-factor/disable': { endsAccess: true, prepare: withTwoFactor, body: withTwoFactorCode },
    'PATCH /account': { body: () => ({ name: 'Renamed' }) },
    'DELETE /account': { body: ({ team }) => ({ currentPassword: team.login.password }), endsAccess: true },
    'POST /account/change-password': {
      body: ({ team }) => ({ currentPassword: team.login.password, newPassword: team.login.password }),
    },
    'POST /account/verify-email': {
      body: async ({ copper, team }) => ({ code: await copper.codeFor(team.login.email) }),
    },
  },
};
