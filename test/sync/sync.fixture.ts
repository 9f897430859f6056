import { withModules } from '../support/replies.js';

export default {
  needs: ['integrations'],
  create: async ({ site }) => ({ ids: { 'sync-runs': (await site.sync()).id } }),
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
