import DataLoader from 'dataloader';

/**
 * Collects the calls made in one turn of the event loop, and passes them to `work` together. It must return one
 * result for each input. An idle process adds no delay, and a busy one saves round trips and commits.
 */
export function batched<Input, Result>(
  work: (inputs: readonly Input[]) => Promise<Result[]>,
): (input: Input) => Promise<Result> {
  const loader = new DataLoader(work, { cache: false, maxBatchSize: 100, batchScheduleFn: setImmediate });
  return (input) => loader.load(input);
}
