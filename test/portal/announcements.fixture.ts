export default {
  needs: ['portal'],
  async create({ portal }) {
    const { id } = await portal.announce();
    await portal.visitor().send(`/announcements/${id}/dismiss`);
    return { ids: { announcements: id } };
  },
  routes: {
    'POST /teams/{team}/sites/{site}/announcements': { body: () => ({ title: 'Another' }) },
    'PATCH /teams/{team}/sites/{site}/announcements/{id}': { body: () => ({ title: 'Renamed' }) },
  },
};
