import { newImportFindings } from './import-findings.js';
import { readChangelog } from './keep-a-changelog.js';

function read(...blocks: string[]) {
  const findings = newImportFindings();
  const releases = readChangelog(blocks.join('\n\n'), findings.at('roadmaps', 'CHANGELOG.md:', 'file'));
  return { releases, codes: findings.list().map(({ code }) => code) };
}

test.each([
  ['##', '### [2.0.1](https://code.example/2.0.1) (2026-03-14)'],
  ['#', '## [2.0.1](https://code.example/2.0.1) (2026-03-14)'],
  ['##', '## <small>2.0.1 (2026-03-14)</small>'],
  ['#', '## 2.0.1 Hotfix\n\n2026-03-14'],
  ['##', '### 🐛 v2.0.1 (2026-03-14)'],
  ['#', '## shop-v2.0.1 (2026-03-14)'],
  ['#', '## @example/shop@2.0.1 (2026-03-14)'],
])('below a release with %s, %j is a release with its own changes', (marks, patch) => {
  const { releases, codes } = read(
    `${marks} 2.1.0 (2026-05-20)`,
    '### Features\n\n* Lamps',
    patch,
    '### Bug Fixes\n\n* Bulbs',
    `${marks} 2.0.0 (2026-02-01)`,
    '* Plugs',
  );
  expect(releases).toMatchObject([
    { version: '2.1.0', day: '2026-05-20', type: 'feature', content: '### Features\n\n* Lamps' },
    { version: '2.0.1', day: '2026-03-14', type: 'fix', content: '### Bug Fixes\n\n* Bulbs' },
    { version: '2.0.0', day: '2026-02-01', content: '* Plugs' },
  ]);
  expect(codes).toEqual([]);
});

test('a release keeps the kinds of change that have a heading of its own size, and no other section', () => {
  const { releases, codes } = read(
    '### 1.0.1 (2026-03-14)',
    '### Build System\n\n* Bulbs',
    '## 1.0.0 (2026-02-01)',
    'The first.',
    '## 🐛 Bug Fixes\n\n* Plugs',
    '## Notes for the team\n\nSecret',
  );
  expect(releases.map(({ content }) => content)).toEqual([
    '### Build System\n\n* Bulbs',
    'The first.\n\n## 🐛 Bug Fixes\n\n* Plugs',
  ]);
  expect(codes).toEqual(['release_unreadable']);
});

test('a topic that starts with a version is no release, and neither is a heading that only groups releases', () => {
  const { releases } = read('## 2.0', '### 2.0.0 - 2026-03-14', '#### 1.9 migration guide', 'Rename it.');
  expect(releases).toMatchObject([{ version: '2.0.0', content: '#### 1.9 migration guide\n\nRename it.' }]);
});

test.each([
  '## 1.0.0\n2026-03-14',
  '## 1.0.0\nReleased\u00a0on\u00a014\u00a0March\u00a02026',
  '## 1.0.0\n\n_Released on March 14th, 2026._',
  '## 1.0.0\n\n**Release date:** 14 March 2026',
  '## 1.0.0 - Lantern\n\n> Sat, 14 Mar 2026 18:52:33 GMT',
  '## 2026-03-14, Version 1.0.0',
  '## v.1.0.0 "Lantern" (2026-03-14)',
  '## 🚀 1.0.0 (2026-03-14)',
  '## 1.0.0\n\n<sub>2026-03-14</sub>',
  '## 1.0.0\n\n### 2026-03-14',
])('%j has a date', (heading) => {
  expect(read(heading, '- Lamps').releases).toMatchObject([{ day: '2026-03-14', content: '- Lamps' }]);
});

test('a sentence that starts with a date is not the date of the release', () => {
  const content = '2026-03-14 is the last day of the old API.';
  expect(read('## 1.0.0', content).releases).toMatchObject([{ day: null, content }]);
});

test('one clear date decides the order of day and month in the others', () => {
  const daysOf = (...headings: string[]) => read(...headings).releases.map(({ day }) => day);
  expect(daysOf('## 1.1.0 / 03.04.2026', '## 1.0.0 / 25.03.2026')).toEqual(['2026-04-03', '2026-03-25']);
  expect(daysOf('## 1.1.0 / 03.04.2026')).toEqual([null]);
});

test.each([
  '#### 1.9.x → 2.0.0',
  '#### 1.8.x',
  '### 1.9 → 2.0',
  '### 3.12 support for Python 3',
  '### Node 20.1',
])('%j within a release is one of its topics', (heading) => {
  const blocks = ['### Migration', heading, '- Rename it', '### Fixed', '- Bulbs'];
  const { releases, codes } = read('## 2.0.0 - 2026-02-01', ...blocks);
  expect([releases.map(({ content }) => content), codes]).toEqual([[blocks.join('\n\n')], []]);
});

test('no section is lost after a release that stands deep within another', () => {
  const { releases } = read(
    '## 2.0.0 - 2026-02-01',
    '### Added',
    '- Lamps',
    '#### 1.9.1 - 2026-01-01',
    '### Fixed',
    '- Bulbs',
  );
  expect(releases.map(({ content }) => content)).toEqual(['### Added\n\n- Lamps', '### Fixed\n\n- Bulbs']);
});

test('a date may follow a link that compares two versions', () => {
  const link = '[Full Changelog](https://code.example/compare)';
  expect(read('## 1.0.0', link, '2026-03-14', '- Lamps').releases).toMatchObject([
    { day: '2026-03-14', content: `${link}\n\n- Lamps` },
  ]);
});
