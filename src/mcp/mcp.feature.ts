import { defineFeature } from '../platform/features/feature.js';

// Its tools call the API's routes, so it has no permission of its own.
export default defineFeature({
  dependsOn: ['analytics', 'auth', 'inbox', 'portal', 'roadmap', 'sites', 'sync'],
});
