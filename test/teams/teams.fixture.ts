import { newAddress } from '../support/copper.js';

export default {
  needs: ['auth'],
  async create({ copper, team }) {
    const member = await copper.join(team, 'owner');
    const invitation = await copper.invite(team, 'viewer');
    const ids = { members: member.user.id, invitations: invitation.id };
    return { member, invitation, ids, secrets: [invitation.token] };
  },
  routes: {
    'POST /auth/preview-invitation': {
      body: ({ invitation }) => ({ token: invitation.token }),
      notAudited: 'It changes nothing.',
    },
    'POST /account/accept-invitation': {
      body: async ({ copper, team }) => ({
        token: (await copper.invite(await copper.signUp(), 'viewer', team.login.email)).token,
      }),
    },
    'POST /teams': { body: () => ({ name: 'Another' }) },
    'PATCH /teams/{team}': { body: () => ({ name: 'Renamed' }) },
    'DELETE /teams/{team}': { endsAccess: true, notAudited: 'The audit log is deleted with the team.' },
    'POST /teams/{team}/leave': { endsAccess: true },
    'PATCH /teams/{team}/members/{id}': { body: () => ({ role: 'admin' }) },
    'POST /teams/{team}/members/{id}/confirm': {
      prepare: ({ copper, ids }) =>
        copper.database.query('UPDATE memberships SET suspended_at = now() WHERE user_id = $1', [
          ids.members,
        ]),
    },
    'POST /teams/{team}/invitations': { body: () => ({ email: newAddress() }) },
  },
};
