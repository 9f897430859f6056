import type { INestApplicationContext } from '@nestjs/common';
import type { Settings } from '../platform/config/settings.js';
import type { Database } from '../platform/database/database.js';
import { loadEnvironment, stopSignal } from './process.js';

const QUIET = { COPPER_LOG_LEVEL: 'warn' };

/**
 * Runs an operator's command on the server's database, whether or not the server is running. The application is put
 * together but not started, so it takes no jobs and no requests. `signal` aborts on Ctrl-C.
 */
export async function withAppContext(
  work: (app: INestApplicationContext, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = stopSignal();
  const { openApp } = await import('../server.js');
  const { app, stop } = await openApp(await loadEnvironment(QUIET), { forCommand: true });
  await work(app, signal).finally(stop);
}

/** The same for a command that needs only the database, and so starts in half the time. */
export async function withDatabase(
  work: (db: Database, settings: Settings, signal: AbortSignal) => Promise<void>,
): Promise<void> {
  const signal = stopSignal();
  const { openMigratedStorage } = await import('../server.js');
  const { Database } = await import('../platform/database/database.js');
  const { settings, log, close } = await openMigratedStorage(await loadEnvironment(QUIET), {
    forCommand: true,
  });
  const db = new Database(settings, log);
  await work(db, settings, signal).finally(() => db.onApplicationShutdown().finally(close));
}
