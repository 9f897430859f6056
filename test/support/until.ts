import { setTimeout as sleep } from 'node:timers/promises';

/** Waits for a truthy result. The limit only keeps a broken test from hanging. */
export async function until(check, limitMs = 40_000) {
  for (const end = Date.now() + limitMs; Date.now() < end; await sleep(20)) {
    const result = await check();
    if (result) return result;
  }
  throw new Error(`It never came true: ${check}`);
}
