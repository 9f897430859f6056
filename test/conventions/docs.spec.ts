import { existsSync, readdirSync, readFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { FAILURE_CODES } from '../../src/format/failure.js';
import { RULES } from '../../src/format/findings/catalog.js';
import { tableRows } from '../support/docs.js';

const { ENVIRONMENT } = await importBuilt('platform/config/environment');
const filesIn = (folder, name) =>
  readdirSync(folder, { recursive: true })
    .filter((path) => name.test(path))
    .map((path) => join(folder, path));
const PAGES = [...readdirSync('.').filter((name) => name.endsWith('.md')), ...filesIn('docs', /\.md$/)];

test('docs/reference/warnings.md lists every warning code with its severity, and no other', () => {
  const listed = tableRows('docs/reference/warnings.md', 'Warning').map(([code, severity]) => [
    code,
    severity,
  ]);
  expect(listed.sort()).toEqual(
    Object.entries(RULES)
      .map(([code, { severity }]) => [code, severity])
      .sort(),
  );
});

test('docs/reference/warnings.md lists every code of a failed run, and no other', () => {
  expect(tableRows('docs/reference/warnings.md', 'Failure').map(([code]) => code)).toEqual([
    ...FAILURE_CODES,
  ]);
});

test('docs/reference/settings.md and .env.example list every setting, and no other', () => {
  const names = Object.keys(ENVIRONMENT.shape).sort();
  expect(
    tableRows('docs/reference/settings.md', 'Variable')
      .map(([name]) => name)
      .sort(),
  ).toEqual(names);
  expect(
    readFileSync('.env.example', 'utf8')
      .match(/\b[A-Z_]+(?==)/g)
      .sort(),
  ).toEqual([...names, 'POSTGRES_PASSWORD'].sort());
});

/** The anchors that GitHub makes of a page's headings. */
const anchorsOf = (page) =>
  (readFileSync(page, 'utf8').match(/(?<=^#+ ).*/gm) ?? []).map((heading) =>
    heading
      .toLowerCase()
      .replace(/[^\w -]/g, '')
      .replaceAll(' ', '-'),
  );

test.each(PAGES)('the links of %s lead to files and headings', (page) => {
  const links = [...readFileSync(page, 'utf8').matchAll(/\]\((?!https?:)([^)#]*)#?([^)]*)\)/g)];
  const broken = links.filter(([, path, anchor]) => {
    const target = path === '' ? page : join(dirname(page), path);
    return !existsSync(target) || (anchor !== '' && !anchorsOf(target).includes(anchor));
  });
  expect(broken.map(([link]) => link)).toEqual([]);
});

describe('a command that could download the package named copper, which is not ours,', () => {
  const DOWNLOADS =
    /\b(?:npx|bunx|pnpx|npm (?:exec|x)|(?:pnpm|yarn) dlx)\b|\b(?:npm|pnpm|yarn|bun) (?:global )?(?:i|install|add)(?: -\S+)* copper(?![\w.-])/;

  test.each([
    'npx copper push',
    'npm exec -- copper',
    'npm install --global copper',
    'yarn add copper@latest',
  ])('is recognized in "%s"', (command) => expect(command).toMatch(DOWNLOADS));

  test('is in no doc, screen or message', () => {
    const sources = ['src', 'web', 'examples'].flatMap((folder) => filesIn(folder, /\.(?:tsx?|js|html|md)$/));
    const files = [
      ...PAGES,
      ...sources.filter((path) => !path.includes('generated')),
      'openapi.json',
      '.env.example',
    ];
    expect(files.filter((path) => DOWNLOADS.test(readFileSync(path, 'utf8')))).toEqual([]);
  });
});
