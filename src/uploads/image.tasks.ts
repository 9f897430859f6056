import { type ImageType, stripMetadata } from '../format/images/strip-metadata.js';
import { KIB } from '../format/limits.js';
import { SECOND } from '../platform/clock.js';
import { asBuffer, defineTask } from '../platform/workers/task.js';

export const STRIP_METADATA = defineTask({
  module: import.meta.url,
  name: 'strip-metadata',
  inlineBytes: 16 * KIB,
  deadlineMs: 30 * SECOND,
  run: ({ type, content }: { type: ImageType; content: Uint8Array }): Uint8Array | null =>
    stripMetadata(type, asBuffer(content)),
});
