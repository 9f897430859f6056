const S = '/teams/{team}/sites/{site}';

export default {
  needs: ['feedback'],
  async create({ copper, team, site, ids }) {
    const db = await copper.service('platform/database/database', 'Database');
    await site.ok('put', '/helpdesk', { enabled: true });
    await db.feedback.updateMany({ where: { id: ids.feedback }, data: { source: 'api' } });
    const type = await site.ok('post', '/ticket-types', { name: 'Billing' });
    const reply = await site.ok('post', '/saved-replies', { title: 'Thanks', text: 'Thank you, {name}.' });
    const file = { name: 'film.mp4', reference: 'file-id', error: 'It is too big.', createdAt: new Date() };
    await db.chatFile.create({
      data: { teamId: team.id, siteId: site.id, feedbackId: ids.feedback, ...file },
    });
    return { ids: { 'ticket-types': type.id, 'saved-replies': reply.id } };
  },
  routes: {
    [`PUT ${S}/helpdesk`]: { body: () => ({ showsAgentNames: true }) },
    [`POST ${S}/feedback`]: { body: () => ({ message: 'Where is my order?', externalId: 'customer' }) },
    [`POST ${S}/feedback/{id}/customer-messages`]: {
      prepare: ({ copper, ids }) =>
        copper.database.query("UPDATE feedback SET status = 'new' WHERE id = $1", [ids.feedback]),
      body: () => ({ message: 'It has come.' }),
    },
    [`POST ${S}/ticket-types`]: { body: () => ({ name: 'Shipping' }) },
    [`PATCH ${S}/ticket-types/{id}`]: { body: () => ({ resolutionMinutes: 600 }) },
    [`POST ${S}/saved-replies`]: { body: () => ({ title: 'Sorry', text: 'We are sorry.' }) },
    [`PATCH ${S}/saved-replies/{id}`]: { body: () => ({ title: 'Thank you' }) },
  },
};
