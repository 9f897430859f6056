import { isMainThread } from 'node:worker_threads';

const task = (name, run, deadlineMs = 50_000) => ({
  module: import.meta.url,
  name,
  inlineBytes: 10,
  deadlineMs,
  run,
});

export const ECHO = task('echo', (input) => ({ input, isMainThread }));

/** `flags` are shared: the task counts itself in the first, and waits until the second is set. */
export const WAIT = task('wait', (flags) => {
  Atomics.add(flags, 0, 1);
  Atomics.wait(flags, 1, 0);
});

export const SPIN = task(
  'spin',
  () => {
    for (;;);
  },
  500,
);

export const HOARD = task('hoard', () => {
  for (const kept = []; ;) kept.push(Array.from({ length: 100_000 }, () => 0.5));
});

export const THROW = task('throw', () => {
  throw new Error('A bug');
});
