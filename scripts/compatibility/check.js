// Fails if this version breaks a program that was written against a release in test/releases.
// With --record, saves this version's interface there as a new release.
import { mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { buildOpenApi } from '#dist/platform/http/openapi.js';
import { VERSION } from '#dist/platform/package-info.js';
import { createUnstartedApp } from '../unstarted-app.js';
import { describeInterface } from './describe-interface.js';
import { findApiBreaks, findInterfaceBreaks } from './find-breaks.js';

const RELEASES = process.env.TEST_RELEASES ?? 'test/releases';

const app = await createUnstartedApp();
const openApi = JSON.stringify(buildOpenApi(app), null, 2);
const publicInterface = JSON.stringify(describeInterface(app), null, 2);

if (process.argv.includes('--record')) {
  mkdirSync(`${RELEASES}/${VERSION}`, { recursive: true });
  // The flag refuses to overwrite, because a release's record must never change.
  writeFileSync(`${RELEASES}/${VERSION}/interface.json`, `${publicInterface}\n`, { flag: 'wx' });
  writeFileSync(`${RELEASES}/${VERSION}/openapi.json`, `${openApi}\n`, { flag: 'wx' });
}

for (const release of readdirSync(RELEASES).filter((name) => /^\d/.test(name))) {
  const read = (/** @type {string} */ file) =>
    JSON.parse(readFileSync(`${RELEASES}/${release}/${file}`, 'utf8'));
  const breaks = [
    ...findApiBreaks(read('openapi.json'), JSON.parse(openApi)),
    ...findInterfaceBreaks(read('interface.json'), JSON.parse(publicInterface)),
  ];
  if (breaks.length === 0) {
    console.log(`Programs written against ${release} keep working.`);
  } else {
    console.error([`This breaks programs written against ${release}:`, ...breaks].join('\n  '));
    process.exitCode = 1;
  }
}
