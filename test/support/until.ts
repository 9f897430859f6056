import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for a truthy result. The limit only keeps a broken test from hanging. */
export async function until(check, limitMs = 40_000) {
  const start = Date.now();
  for (let waitedMs = 0; waitedMs < limitMs; waitedMs = Date.now() - start) {
    const result = await check();
    if (result) return result;
    // A check is often a request, and frequent ones would slow down the work that is being waited for.
    await sleep(Math.min(20 + waitedMs / 10, 100));
  }
  throw new Error(`It never came true: ${check}`);
}
