import { percentile, costResult } from './results.js';
import { withTestbed } from './testbed.js';

const WARM_UP_MS = 300;
const MAX_TURNS = 41;
const MIN_TURNS = 9;
const MAX_MS = 1_000;

/** @typedef {(request: string) => Promise<number>} Timer */

/**
 * Compares the time of requests at two sizes of data, each in a Copper and a Postgres of its own. Both are warmed up, and
 * then take turns, so that neither unoptimized code nor the machine's drift favours one.
 * @param {Record<string, number>} requests How many times as long each may take with ten times the data.
 * @param {number} smallSize
 * @param {(testbed: import('./testbed.js').Testbed, size: number) => Promise<Timer>} prepare
 */
export function compareSizes(requests, smallSize, prepare) {
  return withTestbed((small) =>
    withTestbed(async (large) => {
      const timers = await Promise.all([prepare(large, 10 * smallSize), prepare(small, smallSize)]);
      // Autovacuum would do this within a minute.
      for (const { query } of [small, large]) await query('VACUUM ANALYZE');
      const [first = ''] = Object.keys(requests);
      for (let count = 0; count < 500; count += 1) for (const time of timers) await time(first);

      const results = [];
      for (const [request, most] of Object.entries(requests)) {
        const [largeMs = NaN, smallMs = NaN] = await medianTimes(timers, request);
        results.push(costResult(request.replace(/^[^,]+/, '`$&`'), most, largeMs, smallMs));
      }
      return results;
    }),
  );
}

/** @type {(timers: Timer[], request: string) => Promise<number[]>} */
async function medianTimes(timers, request) {
  for (const end = performance.now() + WARM_UP_MS; performance.now() < end;)
    for (const time of timers) await time(request);
  const times = timers.map(() => /** @type {number[]} */ ([]));
  const end = performance.now() + MAX_MS;
  for (let turn = 0; turn < (performance.now() < end ? MAX_TURNS : MIN_TURNS); turn += 1)
    for (const [index, time] of timers.entries()) times[index]?.push(await time(request));
  return times.map((each) => percentile(each, 0.5));
}
