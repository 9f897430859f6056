const ITEMS = '/teams/{team}/sites/{site}/roadmap-items';

export default {
  needs: ['sites'],
  async create({ site }) {
    const item = await site.addItem({ description: '- [ ] Task', priority: 'low', phase: 1, tags: ['shop'] });
    await site.upload({ 'plan.csv': 'Ask,status\nShade,paused' }, 'columns={"Ask":"title"}').expect(200);
    return { item, ids: { 'roadmap-items': item.id } };
  },
  routes: {
    [`POST ${ITEMS}`]: { body: () => ({ title: 'Another', status: 'paused' }) },
    [`POST ${ITEMS}/batch`]: { body: ({ item }) => ({ items: [{ id: item.id, phase: 2 }] }) },
    [`POST ${ITEMS}/preview`]: { body: () => ({ description: 'Text' }), notAudited: 'It stores nothing.' },
    [`PATCH ${ITEMS}/{id}`]: { body: () => ({ title: 'Renamed' }) },
    [`PATCH ${ITEMS}/{id}/tasks/{index}`]: { body: () => ({ done: true }) },
    [`POST ${ITEMS}/{id}/restore`]: { prepare: ({ site, item }) => site.delete(`/roadmap-items/${item.id}`) },
  },
};
