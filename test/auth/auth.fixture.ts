import { randomUUID } from 'node:crypto';
import { newAddress } from '../support/copper.js';

async function withCode({ copper }, fields = {}) {
  const email = newAddress();
  return { email, code: await copper.codeFor(email), ...fields };
}

export default {
  async create({ copper }) {
    const team = await copper.signUp();
    return { team, secrets: [team.login.password, team.token] };
  },
  routes: {
    'POST /auth/signup': { body: () => ({ email: newAddress(), password: randomUUID() }) },
    'POST /auth/login': { body: ({ team }) => team.login, notAudited: 'It only opens a session.' },
    'POST /auth/logout': { endsAccess: true, notAudited: 'It only ends a session.' },
    'POST /auth/send-code': { body: () => ({ email: newAddress() }), notAudited: 'It changes no account.' },
    'POST /auth/code-login': { body: (tenant) => withCode(tenant) },
    'POST /auth/reset-password': { body: (tenant) => withCode(tenant, { password: randomUUID() }) },
    'POST /auth/key-login': { body: (tenant) => withCode(tenant) },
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
