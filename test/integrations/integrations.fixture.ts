import { randomUUID } from 'node:crypto';
import { anItem, withModules } from '../support/replies.js';

export default {
  needs: ['sites'],
  async create({ site }) {
    const endpointToken = `token-${randomUUID()}`;
    const modules = {
      // The endpoint echoes the token, as a careless one would.
      roadmaps: [anItem({ slug: 'synced', status: 'odd', description: endpointToken })],
      blog: {
        totalArticles: 1,
        categories: [{ name: 'News', count: 1 }],
        allArticles: [{ slug: 'hello', title: 'Hello' }],
      },
    };
    await site.connect(withModules(modules), { authMode: 'query', token: endpointToken });
    return { endpointToken, modules, secrets: [endpointToken] };
  },
  routes: {
    'PUT /teams/{team}/sites/{site}/integration': {
      body: ({ site, endpointToken }) => ({
        url: site.endpoint.url,
        authMode: 'bearer',
        token: endpointToken,
        enabled: false,
      }),
    },
    'PATCH /teams/{team}/sites/{site}/integration': { body: () => ({ intervalMinutes: 60 }) },
  },
};
