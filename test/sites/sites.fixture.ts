export default {
  needs: ['auth'],
  create: async ({ team }) => ({ site: await team.addSite() }),
  routes: {
    'POST /teams/{team}/sites': { body: () => ({ name: 'Another' }) },
    'PATCH /teams/{team}/sites/{site}': { body: () => ({ name: 'Renamed' }) },
  },
};
