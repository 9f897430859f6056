import { KIB } from '../../format/limits.js';
import { SECOND } from '../../platform/clock.js';
import { defineTask } from '../../platform/workers/task.js';
import { feedDocument } from './feed-document.js';

export const WRITE_FEED = defineTask({
  module: import.meta.url,
  name: 'write-feed',
  inlineBytes: 32 * KIB,
  deadlineMs: 10 * SECOND,
  run: (input: Parameters<typeof feedDocument>) => feedDocument(...input),
});
