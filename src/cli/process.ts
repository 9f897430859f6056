import { existsSync } from 'node:fs';
import type { Environment } from '../platform/config/environment.js';

/** The server's settings. A .env file in the working folder fills in what the environment leaves unset. */
export async function loadEnvironment(overrides: NodeJS.ProcessEnv = {}): Promise<Environment> {
  if (existsSync('.env')) process.loadEnvFile('.env');
  const { readEnvironment } = await import('../platform/config/environment.js');
  return readEnvironment({ ...process.env, ...overrides });
}

/**
 * Resolves when the process is asked to stop. Call it before starting anything, so that Ctrl-C during the
 * start does not leave Postgres running. Repeats are ignored: under npm, one Ctrl-C arrives twice.
 */
export function stopRequested(): Promise<void> {
  return new Promise((resolve) => {
    for (const signal of ['SIGINT', 'SIGTERM', 'SIGHUP']) process.on(signal, () => resolve());
  });
}

/** Like `stopRequested`, but as an `AbortSignal`. */
export function stopSignal(): AbortSignal {
  const stopping = new AbortController();
  void stopRequested().then(() => stopping.abort());
  return stopping.signal;
}
