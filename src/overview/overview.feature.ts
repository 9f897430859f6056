import { defineFeature } from '../platform/features/feature.js';

export default defineFeature({
  dependsOn: ['inbox', 'roadmap', 'sites'],
  // It is no scope, because its routes span all features, and leave out what the caller's role may not read.
  permissions: { 'overview:read': { minRole: 'viewer' } },
});
