import { isUtf8 } from 'node:buffer';
import { KIB, withCommas } from '../../format/limits.js';
import { isList, isObject } from '../../format/text/json.js';
import { SECOND } from '../../platform/clock.js';
import { asBuffer, defineTask } from '../../platform/workers/task.js';
import { MAX_BUNDLE_ID_LENGTH } from '../apps/app.js';
import type { SentEvent } from '../events/event.js';
import { readEvent, type ReadingRules } from './read-event.js';
import { readText } from './read-values.js';

export interface BatchInput extends ReadingRules {
  bytes: Uint8Array;
  maxEvents: number;
}

export interface Batch {
  bundleId: unknown;
  events: SentEvent[];
  errors: Array<{ index: number; message: string }>;
}

/** Gives the batch, or the reason why all of it is refused. */
function readBatch({ bytes, maxEvents, ...rules }: BatchInput): Batch | string {
  // A script can convert its file and run again. An app cannot, so its stray bytes are replaced and cost no event.
  if (rules.earliest === null && !isUtf8(bytes)) return 'The body must be UTF-8';
  let body: unknown;
  try {
    body = JSON.parse(
      asBuffer(bytes)
        .toString()
        .replace(/^\uFEFF/, ''),
    );
  } catch {
    return 'The body is not valid JSON';
  }
  if (!isObject(body) || !isList(body.events) || body.events.length === 0)
    return 'events must be a list of at least one event';
  if (body.events.length > maxEvents) return `events must have at most ${withCommas(maxEvents)} events`;

  const batch: Batch = {
    bundleId: readText(body.bundle_id, MAX_BUNDLE_ID_LENGTH + 1),
    events: [],
    errors: [],
  };
  for (const [index, sent] of body.events.entries()) {
    const event = readEvent(sent, rules);
    if (typeof event === 'string') batch.errors.push({ index, message: `events[${index}]: ${event}` });
    else batch.events.push(event);
  }
  return batch;
}

export const READ_BATCH = defineTask({
  module: import.meta.url,
  name: 'readBatch',
  inlineBytes: 128 * KIB,
  deadlineMs: 30 * SECOND,
  run: readBatch,
});
