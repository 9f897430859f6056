import { createApp } from '#dist/app.js';
import { readEnvironment } from '#dist/platform/config/environment.js';
import { openStorage } from '#dist/platform/database/open-storage.js';
import { createLogger } from '#dist/platform/logger.js';

/** The application, for reading its routes and metrics. It is never started, so it needs no database. */
export async function createUnstartedApp() {
  const unused = '0'.repeat(64);
  const { settings } = await openStorage(
    readEnvironment({
      DATABASE_URL: 'postgresql://unused',
      COPPER_ENCRYPTION_KEYS: unused,
      COPPER_JWT_SECRET: unused,
      COPPER_METRICS_TOKEN: unused,
    }),
  );
  return createApp(settings, createLogger('error'));
}
