// Copper, the baselines and the sites each run in their own process, so that each has its own thread and memory.
import { fork } from 'node:child_process';
import { once } from 'node:events';

/** @typedef {{ ask: (name: string, input?: unknown) => Promise<any>, stop: () => Promise<unknown> }} Child */

/** @type {(script: string, variables: NodeJS.ProcessEnv) => Promise<Child>} */
export async function startChild(script, variables) {
  const child = fork(new URL(`../processes/${script}.js`, import.meta.url), {
    serialization: 'advanced',
    env: { ...process.env, ...variables },
  });
  const exited = once(child, 'exit');
  async function nextMessage() {
    const [message] = await Promise.race([once(child, 'message'), exited]);
    if (child.exitCode !== null || child.signalCode !== null)
      throw new Error(`The process ${script} has ended.`);
    return message.result;
  }
  await nextMessage();
  return {
    ask: (name, input) => (child.send({ name, input }), nextMessage()),
    stop: () => (child.connected && child.disconnect(), exited),
  };
}

/**
 * The child's side of `startChild`. The process exits when its parent does.
 * @param {Record<string, (input: any) => unknown>} handlers
 */
export function answerParent(handlers) {
  // Sampled, because the kernel's own peak is inherited from the parent and cannot be reset.
  let peak = 0;
  setInterval(() => (peak = Math.max(peak, process.memoryUsage.rss())), 50);
  /** The peak RSS in MB since the last call. */
  function peakMemory() {
    const megabytes = peak / 1e6;
    peak = 0;
    return megabytes;
  }
  /** @type {typeof handlers} */
  const all = { ...handlers, peakMemory };
  process.on('message', async (/** @type {{ name: string, input: unknown }} */ { name, input }) =>
    process.send?.({ result: await all[name]?.(input) }),
  );
  process.on('disconnect', () => process.exit());
  process.send?.({});
}
