import { setFlagsFromString } from 'node:v8';
import type { NestFastifyApplication } from '@nestjs/platform-fastify';
import type { DestinationStream, Logger } from 'pino';
import type { Environment } from './platform/config/environment.js';
import { migrate } from './platform/database/migrate.js';
import { type OpenStorage, openStorage, StorageOptions } from './platform/database/open-storage.js';
import { createLogger } from './platform/logger.js';
import { OperatorError } from './platform/operator-error.js';

export interface Server {
  url: string;
  databaseUrl: string;
  /** Finishes the requests under way, and then stops the workers and the embedded database. */
  stop: () => Promise<void>;
}

export async function startServer(env: Environment, logTo?: DestinationStream): Promise<Server> {
  // By default V8 lets the heap grow to four times its live size before collecting. This keeps the process smaller.
  setFlagsFromString('--heap-growing-percent=75');
  // V8 would learn from the start that some kinds of object live long, and then keep each request's copies for too long.
  setFlagsFromString('--no-allocation-site-pretenuring');
  const { app, databaseUrl, stop } = await openApp(env, { logTo });
  try {
    await listen(app, env);
    return { url: await app.getUrl(), databaseUrl, stop };
  } catch (error) {
    await stop();
    throw error;
  }
}

interface OpenOptions extends Omit<StorageOptions, 'log'> {
  logTo?: DestinationStream;
}

/** The settings of a running, migrated database. */
export async function openMigratedStorage(
  env: Environment,
  { logTo, ...options }: OpenOptions,
): Promise<OpenStorage & { log: Logger }> {
  const log = createLogger(env.COPPER_LOG_LEVEL, logTo);
  const storage = await openStorage(env, { ...options, log });
  try {
    await migrate(storage.settings.env.DATABASE_URL, log);
    return { ...storage, log };
  } catch (error) {
    await storage.close();
    throw error;
  }
}

/** The application on a migrated database, not yet started. */
export async function openApp(
  env: Environment,
  options: OpenOptions,
): Promise<Omit<Server, 'url'> & { app: NestFastifyApplication }> {
  // Loaded while the embedded Postgres starts, or after another has answered. So a fault in the settings is reported at once.
  const load = () => import('./app.js');
  const whileWaiting = () => void load().catch(() => undefined);
  const { settings, log, close } = await openMigratedStorage(env, { ...options, whileWaiting });
  try {
    const { createApp } = await load();
    const app = await createApp(settings, log);
    return { app, databaseUrl: settings.env.DATABASE_URL, stop: () => app.close().finally(close) };
  } catch (error) {
    await close();
    throw error;
  }
}

async function listen(app: NestFastifyApplication, { HOST, PORT }: Environment): Promise<void> {
  await app.init();
  try {
    await app.listen(PORT, HOST);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    if (code === 'EADDRINUSE')
      throw new OperatorError(`Port ${PORT} is in use. Stop what uses it, or set PORT to another.`);
    throw new OperatorError(`Copper cannot listen on that address (${code}). Check HOST and PORT.`);
  }
}
