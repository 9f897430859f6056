// For long loops of cheap steps, whose data would cost more to send to a worker thread than to process here.
import { setImmediate as nextTurn } from 'node:timers/promises';

/** How long all such loops together may run before the event loop serves other requests. */
const SLICE_MS = 2;

let sliceStartedAt: number | null = null;

function isSliceUsedUp(): boolean {
  if (sliceStartedAt !== null) return performance.now() - sliceStartedAt > SLICE_MS;
  sliceStartedAt = performance.now();
  setImmediate(() => (sliceStartedAt = null));
  return false;
}

/** Await it between steps. It lets other requests run if this turn of the event loop has already been long. */
export async function yieldIfBusy(): Promise<void> {
  if (isSliceUsedUp()) await nextTurn();
}

export async function forEachInSlices<Entry>(
  entries: Iterable<Entry>,
  step: (entry: Entry) => void,
): Promise<void> {
  for (const entry of entries) {
    if (isSliceUsedUp()) await nextTurn();
    step(entry);
  }
}

export async function mapInSlices<Entry, Mapped>(
  entries: Iterable<Entry>,
  map: (entry: Entry) => Mapped,
): Promise<Mapped[]> {
  const mapped: Mapped[] = [];
  await forEachInSlices(entries, (entry) => mapped.push(map(entry)));
  return mapped;
}
