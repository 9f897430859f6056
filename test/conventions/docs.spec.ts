import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FAILURE_CODES } from '../../src/format/failure.js';
import { RULES } from '../../src/format/findings/catalog.js';
import { tableRows } from '../support/docs.js';

const { ENVIRONMENT } = await importBuilt('platform/config/environment');
const PAGES = [
  'README.md',
  ...readdirSync('docs')
    .filter((name) => name.endsWith('.md'))
    .map((name) => `docs/${name}`),
];

test('docs/warnings.md lists every warning code with its severity, and no other', () => {
  const listed = tableRows('docs/warnings.md', 'Warning').map(([code, severity]) => [code, severity]);
  expect(listed.sort()).toEqual(
    Object.entries(RULES)
      .map(([code, { severity }]) => [code, severity])
      .sort(),
  );
});

test('docs/warnings.md lists every code of a failed run, and no other', () => {
  expect(tableRows('docs/warnings.md', 'Failure').map(([code]) => code)).toEqual([...FAILURE_CODES]);
});

test('docs/settings.md and .env.example list every setting, and no other', () => {
  const names = Object.keys(ENVIRONMENT.shape).sort();
  expect(
    tableRows('docs/settings.md', 'Variable')
      .map(([name]) => name)
      .sort(),
  ).toEqual(names);
  expect(
    readFileSync('.env.example', 'utf8')
      .match(/\b[A-Z_]+(?==)/g)
      .sort(),
  ).toEqual([...names, 'POSTGRES_PASSWORD'].sort());
});

test.each(PAGES)('the links of %s lead to files', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:|#)([^)#]+)/g)].map(([, path]) =>
    join(dirname(page), path),
  );
  expect(links.filter((path) => !existsSync(path))).toEqual([]);
});
