import { defineFeature } from '../../platform/features/feature.js';
import { ERASED_WITH_TEAM } from '../../platform/features/table.js';

export default defineFeature({
  tables: {
    vote_tallies: {
      primaryKey: ['team_id', 'item_id'],
      export: { list: 'voteTallies', columns: ['item_id', 'site_id', 'upvotes', 'downvotes'] },
      erasure: ERASED_WITH_TEAM,
    },
    votes: {
      primaryKey: ['team_id', 'item_id', 'visitor_key'],
      export: { list: 'votes', columns: ['item_id', 'visitor_key', 'type', 'created_at'] },
      erasure: ERASED_WITH_TEAM,
    },
  },
});
