import DataLoader from 'dataloader';

/**
 * Gathers the calls of one turn of the event loop for one call of `work`, which gives a result for each input. An idle
 * process thus waits for nothing, and a busy one shares round trips and commits.
 */
export function batched<Input, Result>(
  work: (inputs: readonly Input[]) => Promise<Result[]>,
): (input: Input) => Promise<Result> {
  const loader = new DataLoader(work, { cache: false, maxBatchSize: 100, batchScheduleFn: setImmediate });
  return (input) => loader.load(input);
}
