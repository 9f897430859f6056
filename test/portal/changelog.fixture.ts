export default {
  needs: ['portal'],
  async create({ portal, visitor, item }) {
    const entry = await portal.publish({ itemId: item.id });
    await visitor.send(`/changelog/${entry.id}/viewed`);
    await portal
      .post('/changelog-imports')
      .attach('files', Buffer.from('## 0.9.0\n\n- Plugs'), 'CHANGELOG.md')
      .expect(200);
    return { ids: { 'changelog-entries': entry.id, changelog: entry.id } };
  },
  routes: {
    'POST /teams/{team}/sites/{site}/changelog-imports': { file: '## 1.0.0 - 2026-03-10\n\n- Lamps' },
    'POST /teams/{team}/sites/{site}/changelog-entries': { body: () => ({ title: 'Another' }) },
    'PATCH /teams/{team}/sites/{site}/changelog-entries/{id}': { body: () => ({ title: 'Renamed' }) },
  },
};
