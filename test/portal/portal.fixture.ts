import { openPortal } from '../support/portal.js';

export default {
  needs: ['roadmap'],
  async create({ copper, site, item }) {
    const portal = await openPortal(copper, {}, site);
    const visitor = portal.visitor();
    await visitor.vote(item);
    return { portal, visitor, ids: { roadmap: item.id, items: item.id } };
  },
  routes: {
    'PUT /teams/{team}/sites/{site}/portal': { body: () => ({ hiddenTags: ['internal'] }) },
    'POST /projects/{slug}/roadmap/{id}/vote': { body: () => ({ vote_type: 'down' }) },
    'POST /projects/{slug}/notifications/read': { body: () => ({}) },
  },
};
