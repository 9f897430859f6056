import type { Item } from '../roadmap/item.js';

/** A site's items, a few at a time, because all of them may not fit into memory. */
export type Batches = AsyncIterable<Item[]> | Iterable<Item[]>;

/** The costly step of writing a format, which the server replaces with one that runs on a worker thread. */
export type Encoder<Input, Output> = (input: Input) => Output | Promise<Output>;
