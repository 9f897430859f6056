import { readBoard } from '../../src/format/featurebase/board.js';
import { withModules } from '../support/replies.js';

export default {
  needs: ['integrations'],
  async create({ copper, team, site }) {
    // A sync writes this row only for a Featurebase portal, and a site has only one source.
    const board = readBoard(
      { postStatuses: [{ id: 'next' }], roadmaps: [{ items: [{}] }] },
      'https://feedback.example',
    );
    const db = await copper.service('platform/database/database', 'Database');
    await db.upstreamBoard.create({
      data: { teamId: team.id, siteId: site.id, content: board, updatedAt: new Date() },
    });
    return { ids: { 'sync-runs': (await site.sync()).id } };
  },
  routes: {
    'POST /teams/{team}/sites/{site}/integration/test': {
      body: () => ({}),
      notAudited: 'It stores nothing.',
    },
    'POST /teams/{team}/sites/{site}/sync/confirm-removal': {
      prepare: ({ site }) => site.sync(withModules({})),
    },
  },
};
