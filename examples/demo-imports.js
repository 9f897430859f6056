// Imports made-up files into a site of the demo: the export of a feedback board, and a changelog.
import { openAsBlob } from 'node:fs';
import { call } from './demo-api.js';

const FILES = { 'roadmap-imports': 'feedback-board.csv', 'changelog-imports': 'CHANGELOG.md' };

/**
 * @param {string} siteUrl
 * @param {string} session
 */
export async function importExamples(siteUrl, session) {
  for (const [route, name] of Object.entries(FILES)) {
    const form = new FormData();
    form.append('files', await openAsBlob(new URL(`imports/${name}`, import.meta.url)), name);
    await call('POST', `${siteUrl}/${route}`, session, form);
  }
}
