import { setTimeout as sleep } from 'node:timers/promises';
import { MINUTE, SECOND } from '../../clock.js';
import { exponentialBackoff } from '../../due-work/retry-policy.js';
import type { AppLogger } from '../../logger.js';
import type { Cluster } from './cluster.js';

const CHECK_INTERVAL = SECOND;
const restartDelay = exponentialBackoff(SECOND / 2, 2, MINUTE / 2);
/** A Postgres that dies again sooner than this is waited for longer each time, like one that fails to start. */
const STABLE_AFTER = MINUTE;

/** Starts the cluster again whenever it dies. Gives a function that ends this, which must come before the cluster's stop. */
export function supervise(cluster: Cluster, log: Pick<AppLogger, 'info' | 'error'>): () => Promise<void> {
  const stopping = new AbortController();
  const pause = (ms: number) => sleep(ms, true, { signal: stopping.signal }).catch(() => false);

  let restarts = 0;

  async function restart(): Promise<void> {
    let failure: unknown;
    for (;;) {
      const delayMs = restartDelay(++restarts);
      log.error({ err: failure, delayMs }, 'the embedded Postgres is not running, and will be started again');
      if (!(await pause(delayMs))) return;
      try {
        await cluster.restart();
        return log.info('the embedded Postgres is running again');
      } catch (error) {
        failure = error;
      }
    }
  }

  async function watch(): Promise<void> {
    let restartedAt = 0;
    while (await pause(CHECK_INTERVAL)) {
      if (!(await cluster.hasDied())) continue;
      if (performance.now() - restartedAt > STABLE_AFTER) restarts = 0;
      await restart();
      restartedAt = performance.now();
    }
  }

  const watching = watch();
  return () => {
    stopping.abort();
    return watching;
  };
}
