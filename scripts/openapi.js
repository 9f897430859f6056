// Writes openapi.json from the routes. With --check, fails if the file is out of date.
import { readFile, writeFile } from 'node:fs/promises';
import { createApp } from '#dist/app.js';
import { readEnvironment } from '#dist/platform/config/environment.js';
import { openStorage } from '#dist/platform/database/open-storage.js';
import { buildOpenApi } from '#dist/platform/http/openapi.js';
import { createLogger } from '#dist/platform/logger.js';

// The application is put together but never started, so these are never used.
const unused = '0'.repeat(64);
const { settings } = await openStorage(
  readEnvironment({
    DATABASE_URL: 'postgresql://unused',
    COPPER_ENCRYPTION_KEYS: unused,
    COPPER_JWT_SECRET: unused,
  }),
);
const document = `${JSON.stringify(buildOpenApi(await createApp(settings, createLogger('error'))), null, 2)}\n`;

if (!process.argv.includes('--check')) {
  await writeFile('openapi.json', document);
} else if (document === (await readFile('openapi.json', 'utf8'))) {
  console.log('openapi.json matches the routes.');
} else {
  console.error('openapi.json is out of date. Run `npm run openapi`.');
  process.exitCode = 1;
}
