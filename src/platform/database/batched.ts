import DataLoader from 'dataloader';

/**
 * Collects the calls made in one turn of the event loop, and passes them to `work` together. It must return one
 * result for each input. An idle process adds no delay, and a busy one saves round trips and commits. Work that is in
 * no hurry can collect calls for `waitMs` instead.
 */
export function batched<Input, Result>(
  work: (inputs: readonly Input[]) => Promise<Result[]>,
  waitMs = 0,
): (input: Input) => Promise<Result> {
  const batchScheduleFn = (send: () => void) => (waitMs > 0 ? setTimeout(send, waitMs) : setImmediate(send));
  const loader = new DataLoader(work, { cache: false, maxBatchSize: 100, batchScheduleFn });
  return (input) => loader.load(input);
}
