import type { INestApplicationContext } from '@nestjs/common';
import { loadEnvironment, stopSignal } from './process.js';

/**
 * Runs an operator's command on the server's database, whether or not the server is running. The application is put
 * together but not started, so it takes no jobs and no requests. `signal` aborts on Ctrl-C.
 */
export async function withAppContext(
  work: (app: INestApplicationContext, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = stopSignal();
  const { openApp } = await import('../server.js');
  const { app, stop } = await openApp(await loadEnvironment({ COPPER_LOG_LEVEL: 'warn' }), {
    forCommand: true,
  });
  await work(app, signal).finally(stop);
}
