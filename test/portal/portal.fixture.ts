import { openBoard } from '../support/portal.js';

export default {
  needs: ['roadmap'],
  async create({ copper, site, item }) {
    const portal = await openBoard(copper, { attachments: true }, site);
    const visitor = portal.visitor();
    await visitor.vote(item);
    await site.team.ok('put', '/portal', { siteIds: [site.id] });
    return { portal, visitor, secrets: [portal.secret], ids: { roadmap: item.id, items: item.id } };
  },
  routes: {
    'PUT /teams/{team}/sites/{site}/portal': { body: () => ({ hiddenTags: ['internal'] }) },
    'POST /teams/{team}/sites/{site}/portal/identity-secret': { body: () => ({ graceHours: 1 }) },
    'PUT /teams/{team}/portal': { body: ({ site }) => ({ name: 'All our sites', siteIds: [site.id] }) },
    'POST /projects/{slug}/roadmap/{id}/vote': { body: () => ({ vote_type: 'down' }) },
    'POST /projects/{slug}/notifications/read': { body: () => ({}) },
  },
};
