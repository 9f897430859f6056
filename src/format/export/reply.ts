import { type Item, summaryOf } from '../roadmap/item.js';
import type { Batches, Encoder } from './writer.js';

/** Matches what comes before the first item. */
export const REPLY_OPENING =
  /^\{"site":"[^"]*","fetchedAt":"[^"]*","version":1,"modules":\{"roadmaps":\{"items":\[/;
export const REPLY_CLOSING = Buffer.from(']}}}\n');

/** An item as an endpoint sends it. */
export const toReplyItem = (item: Item) => ({
  slug: item.slug,
  title: item.title,
  status: item.status,
  sourceStatus: item.sourceStatus,
  date: item.date,
  priority: item.priority ?? undefined,
  phase: item.phase ?? undefined,
  tags: item.tags,
  description: item.description,
  summary: summaryOf(item.description),
  tasks: item.tasks,
  private: item.private,
  importedVotes: item.importedVotes ?? undefined,
});

/** The entries of a JSON list, without its brackets. */
export function encodeReplyItems(items: Item[]): Uint8Array {
  return Buffer.from(JSON.stringify(items.map(toReplyItem)).slice(1, -1));
}

/** A Copper reply, which can be served as an endpoint as it is. */
export async function* toReply(
  batches: Batches,
  site: string,
  now: Date,
  encode: Encoder<Item[], Uint8Array> = encodeReplyItems,
): AsyncGenerator<Uint8Array> {
  const empty = JSON.stringify({ site, fetchedAt: now, version: 1, modules: { roadmaps: { items: [] } } });
  yield Buffer.from(empty.slice(0, empty.lastIndexOf(']')));
  let isFirst = true;
  for await (const items of batches) {
    if (!isFirst) yield Buffer.from(',');
    yield await encode(items);
    isFirst = false;
  }
  yield REPLY_CLOSING;
}
