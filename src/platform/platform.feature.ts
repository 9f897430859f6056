import { defineFeature } from './features/feature.js';

export default defineFeature({
  tables: {
    idempotency_keys: {
      primaryKey: ['id'],
      export: { omitted: 'It only repeats replies of the last 24 hours.' },
      erasure: { team: 'cascade', account: 'cascade' },
    },
    rate_limits: {
      primaryKey: ['key'],
      export: { omitted: 'It holds only counters under hashed keys.' },
      erasure: { team: 'unrelated', account: 'unrelated' },
    },
  },
});
