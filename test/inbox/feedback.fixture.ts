export default {
  needs: ['portal'],
  async create({ site, visitor }) {
    const { id } = await visitor.send('/feedback', { title: 'Help' });
    const reply = await site.ok('post', `/feedback/${id}/messages`, { message: 'With what?' });
    const own = await visitor.send(`/feedback/${id}/messages`, { message: 'With this.' });
    return { ids: { feedback: id, 'feedback-messages': reply.id, ownMessage: own.id } };
  },
  routes: {
    'PATCH /teams/{team}/sites/{site}/feedback/{id}': { body: () => ({ priority: 'high' }) },
    'POST /teams/{team}/sites/{site}/feedback/{id}/messages': { body: () => ({ message: 'Noted.' }) },
    'POST /teams/{team}/sites/{site}/feedback/{id}/roadmap-item': { body: () => ({}) },
    'POST /teams/{team}/sites/{site}/inbox/read': {
      body: () => ({}),
      notAudited: 'Reading changes nothing that people see.',
    },
    'PUT /teams/{team}/inbox/mail': { body: () => ({ types: [] }) },
    'PATCH /teams/{team}/sites/{site}/feedback-messages/{id}': { body: () => ({ message: 'With which?' }) },
    'PATCH /projects/{slug}/feedback/{id}/messages/{messageId}': { body: () => ({ message: 'With that.' }) },
    'POST /projects/{slug}/feedback': { body: () => ({ title: 'Another' }) },
    'POST /projects/{slug}/feedback/{id}/messages': { body: () => ({ message: 'More.' }) },
    'POST /projects/{slug}/feedback/{id}/close': { body: () => ({ action: 'resolve' }) },
  },
};
