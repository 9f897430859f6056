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
    await copper.database.query('INSERT INTO upstream_boards VALUES ($1, $2, $3, now())', [
      team.id,
      site.id,
      board,
    ]);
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
