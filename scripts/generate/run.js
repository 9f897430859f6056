// Writes the committed files that follow from the routes and the features. With --check, fails if one is out of date.
import { readFile, writeFile } from 'node:fs/promises';
import { format, resolveConfig } from 'prettier';
import { buildOpenApi } from '#dist/platform/http/openapi.js';
import { createUnstartedApp } from '../unstarted-app.js';
import { dashboardLabels } from './labels.js';
import { withRouteTable } from './route-table.js';

const LABELS = 'web/dashboard/src/api/labels.ts';
const SECURITY_PAGE = 'docs/security.md';

const openApi = buildOpenApi(await createUnstartedApp());
const files = {
  'openapi.json': `${JSON.stringify(openApi, null, 2)}\n`,
  [LABELS]: await formatted(LABELS, dashboardLabels()),
  [SECURITY_PAGE]: await formatted(
    SECURITY_PAGE,
    withRouteTable(await readFile(SECURITY_PAGE, 'utf8'), openApi),
  ),
};

for (const [path, content] of Object.entries(files)) {
  if (!process.argv.includes('--check')) {
    await writeFile(path, content);
  } else if (content === (await readFile(path, 'utf8'))) {
    console.log(`${path} is up to date.`);
  } else {
    console.error(`${path} is out of date. Run \`npm run generate\`.`);
    process.exitCode = 1;
  }
}

/** @type {(filepath: string, text: string) => Promise<string>} */
async function formatted(filepath, text) {
  return format(text, { ...(await resolveConfig(filepath)), filepath });
}
