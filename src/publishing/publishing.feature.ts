import { defineFeature } from '../platform/features/feature.js';

export default defineFeature({ dependsOn: ['people'] });
