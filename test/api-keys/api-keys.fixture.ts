export default {
  needs: ['sites'],
  async create({ team }) {
    const key = await team.addKey({ scopes: ['read', 'write'] });
    const personal = await team.ok('post', '/personal-keys', { name: 'Laptop', scopes: ['read'] });
    return {
      key,
      ids: { 'api-keys': key.id, 'personal-keys': personal.id },
      secrets: [key.key, personal.key],
    };
  },
  routes: {
    // By then the fixture's password has been changed, which revokes personal keys.
    'DELETE /teams/{team}/personal-keys/{id}': { endsAccess: true },
    'POST /teams/{team}/personal-keys': { body: () => ({ name: 'Another', scopes: ['read'] }) },
    'PATCH /teams/{team}/personal-keys/{id}': { body: () => ({ name: 'Renamed' }) },
    'POST /teams/{team}/api-keys': {
      body: ({ site }) => ({ name: 'Another', scopes: ['read'], siteId: site.id }),
    },
    'PATCH /teams/{team}/api-keys/{id}': { body: () => ({ name: 'Renamed' }) },
    'POST /teams/{team}/api-keys/{id}/rotate': { body: () => ({}) },
  },
};
