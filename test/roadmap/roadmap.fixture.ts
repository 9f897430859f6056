const ITEMS = '/teams/{team}/sites/{site}/roadmap-items';

export default {
  needs: ['sites'],
  async create({ site }) {
    const item = await site.addItem({ description: '- [ ] Task', priority: 'low', phase: 1, tags: ['shop'] });
    await site.upload({ 'plan.csv': 'Ask,status\nShade,paused' }, 'columns={"Ask":"title"}').expect(200);
    const otherItem = await site.addItem({ title: 'Wish lists' });
    const view = await site.team.ok('post', '/saved-views', { name: 'Urgent', query: 'priority=critical' });
    return { item, otherItem, ids: { 'roadmap-items': item.id, 'saved-views': view.id } };
  },
  routes: {
    [`PATCH ${ITEMS}/{id}/planning`]: {
      body: ({ team }) => ({ assigneeId: team.user.id, notes: 'Ask the printer' }),
    },
    'POST /teams/{team}/roadmap-items/plan': {
      body: ({ item }) => ({ itemIds: [item.id], category: 'Checkout' }),
    },
    'POST /teams/{team}/roadmap-items/{id}/move': {
      body: ({ otherItem }) => ({ side: 'above', anchorId: otherItem.id }),
    },
    'POST /teams/{team}/sites/{site}/roadmap-snapshots': { body: () => ({}) },
    'POST /teams/{team}/saved-views': { body: () => ({ name: 'Mine', query: 'view=table' }) },
    'PATCH /teams/{team}/saved-views/{id}': { body: () => ({ name: 'Renamed' }) },
    [`POST ${ITEMS}`]: { body: () => ({ title: 'Another', status: 'paused' }) },
    [`POST ${ITEMS}/batch`]: { body: ({ item }) => ({ items: [{ id: item.id, phase: 2 }] }) },
    [`POST ${ITEMS}/preview`]: { body: () => ({ description: 'Text' }), notAudited: 'It stores nothing.' },
    [`PATCH ${ITEMS}/{id}`]: { body: () => ({ title: 'Renamed' }) },
    [`PATCH ${ITEMS}/{id}/tasks/{index}`]: { body: () => ({ done: true }) },
    [`POST ${ITEMS}/{id}/restore`]: { prepare: ({ site, item }) => site.delete(`/roadmap-items/${item.id}`) },
  },
};
