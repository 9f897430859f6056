// Writes openapi.json from the routes. With --check, fails if the file is out of date.
import { readFile, writeFile } from 'node:fs/promises';
import { buildOpenApi } from '#dist/platform/http/openapi.js';
import { createUnstartedApp } from './unstarted-app.js';

const document = `${JSON.stringify(buildOpenApi(await createUnstartedApp()), null, 2)}\n`;

if (!process.argv.includes('--check')) {
  await writeFile('openapi.json', document);
} else if (document === (await readFile('openapi.json', 'utf8'))) {
  console.log('openapi.json matches the routes.');
} else {
  console.error('openapi.json is out of date. Run `npm run openapi`.');
  process.exitCode = 1;
}
