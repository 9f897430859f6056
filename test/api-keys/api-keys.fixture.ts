export default {
  needs: ['sites'],
  async create({ team }) {
    const key = await team.addKey({ scopes: ['read', 'write'] });
    return { key, ids: { 'api-keys': key.id }, secrets: [key.key] };
  },
  routes: {
    'POST /teams/{team}/api-keys': {
      body: ({ site }) => ({ name: 'Another', scopes: ['read'], siteId: site.id }),
    },
    'PATCH /teams/{team}/api-keys/{id}': { body: () => ({ name: 'Renamed' }) },
    'POST /teams/{team}/api-keys/{id}/rotate': { body: () => ({}) },
  },
};
