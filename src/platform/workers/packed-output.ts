// A thread's message is deserialized in one step, which for thousands of items would hold the event loop. So long lists
// travel as bytes, and are deserialized a batch at a time.
import { deserialize, serialize } from 'node:v8';
import { inBatches } from '../batches.js';
import { forEachInSlices } from '../concurrency/time-slices.js';

const BATCH_LENGTH = 100;

export interface PackedOutput {
  output: unknown;
  /** Each `list` is an empty list in `output`. A message keeps such references. */
  lists: Array<{ list: unknown[]; batches: Array<Buffer<ArrayBuffer>> }>;
}

export function packOutput(output: unknown): PackedOutput {
  const lists: PackedOutput['lists'] = [];
  function pack(value: unknown): unknown {
    if (isPlainObject(value))
      return Object.fromEntries(Object.entries(value).map(([name, entry]) => [name, pack(entry)]));
    if (!Array.isArray(value) || value.length <= BATCH_LENGTH) return value;
    const batches = [...inBatches(value, { count: BATCH_LENGTH })].map((batch) => serialize(batch));
    const list: unknown[] = [];
    lists.push({ list, batches });
    return list;
  }
  return { output: pack(output), lists };
}

export async function unpackOutput({ output, lists }: PackedOutput): Promise<unknown> {
  for (const { list, batches } of lists)
    await forEachInSlices(batches, (batch) => list.push(...(deserialize(batch) as unknown[])));
  return output;
}

const isPlainObject = (value: unknown): value is object =>
  typeof value === 'object' && value !== null && Object.getPrototypeOf(value) === Object.prototype;
