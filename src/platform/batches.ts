export interface BatchLimits<Entry> {
  count?: number;
  bytes?: number;
  sizeOf?: (entry: Entry) => number;
}

/** Splits entries into batches that keep both limits. An entry that is larger than `bytes` is a batch of its own. */
export function* inBatches<Entry>(
  entries: Iterable<Entry>,
  { count = Infinity, bytes = Infinity, sizeOf = () => 0 }: BatchLimits<Entry>,
): Generator<Entry[]> {
  let batch: Entry[] = [];
  let size = 0;
  for (const entry of entries) {
    const entrySize = sizeOf(entry);
    if (batch.length >= count || (batch.length > 0 && size + entrySize > bytes)) {
      yield batch;
      batch = [];
      size = 0;
    }
    batch.push(entry);
    size += entrySize;
  }
  if (batch.length > 0) yield batch;
}
