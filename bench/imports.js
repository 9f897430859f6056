import { zipSync } from 'fflate';
import writeWorkbook from 'write-excel-file/node';
import { ApiRefusal } from '#dist/cli/api-client.js';
import { formatNumber, percentile, costResult } from './support/results.js';
import { createTeam } from './support/team.js';

const ROUNDS = 3;
/** Ten times the rows, with a fifth more for noise. */
const WORST_RATIO = 12;
const REFUSAL_MS = 2_000;
const MIB = 2 ** 20;
const TEXT = 'Some words about the work. '.repeat(20);

/** @type {<Entry>(count: number, make: (index: number) => Entry) => Entry[]} */
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** @type {(files: Array<[string, string]>) => Uint8Array} */
const zip = (files) => zipSync(Object.fromEntries(files.map(([name, text]) => [name, Buffer.from(text)])));
/** @type {(number: number) => string} */
const notionId = (number) => number.toString(16).padStart(32, '0');

/** @type {Record<string, [name: string, make: (rows: number) => string | Uint8Array | Promise<Uint8Array>]>} */
const FILES = {
  'Jira CSV, all with one title': [
    'Jira.csv',
    (rows) =>
      `Summary,Issue key,Status,Labels,Created,Description\n${many(rows, (row) => `Write docs,A-${row},Done,web,04/Mar/26 9:12 AM,"h2. Steps\n# *${TEXT}*"`).join('\n')}`,
  ],
  'GitHub JSON': [
    'issues.json',
    (rows) =>
      JSON.stringify(
        many(rows, (number) => ({
          number,
          title: `Item ${number}`,
          state: 'OPEN',
          body: `[Guide](/a) ${TEXT}`,
        })),
      ),
  ],
  Workbook: [
    'plan.xlsx',
    (rows) =>
      writeWorkbook([
        ['Title', 'Status', 'Notes'],
        ...many(rows, (row) => [`Item ${row}`, 'Done', TEXT + row]),
      ]).toBuffer(),
  ],
  'Notion zip': [
    'Export.zip',
    (rows) =>
      zip([
        [`Plan ${notionId(0)}.csv`, `Name,Status\n${many(rows, (row) => `Item ${row},Done`).join('\n')}`],
        ...many(
          rows,
          (row) =>
            /** @type {[string, string]} */ ([
              `Plan/Item ${row} ${notionId(row)}.md`,
              `# Item ${row}\n\nStatus: Done\n\n${TEXT}`,
            ]),
        ),
      ]),
  ],
  'Hugo zip': [
    'site.zip',
    (rows) =>
      zip(
        many(rows, (row) => [
          `content/item-${row}/index.md`,
          `+++\ntitle = "Item ${row}"\nstatus = "done"\n+++\n${TEXT}`,
        ]),
      ),
  ],
};

/** @type {Record<string, [name: string, make: () => string | Uint8Array]>} */
const PAST_A_LIMIT = {
  '200 MiB unzipped': ['a.zip', () => zip([['a.md', 'a'.repeat(200 * MIB)]])],
  'a workbook of 200 MiB unzipped': [
    'a.xlsx',
    () => zip([['xl/worksheets/sheet1.xml', ' '.repeat(200 * MIB)]]),
  ],
  'four million rows': ['a.csv', () => `title\n${'a\n'.repeat(4 * MIB)}`],
  'nine million empty rows': ['a.csv', () => `title,status\n${'\n'.repeat(9 * MIB)}a`],
  'four million columns': ['a.csv', () => `title${',a'.repeat(4 * MIB)}\na`],
  'nine million levels of JSON': ['a.json', () => '['.repeat(9 * MIB)],
};

/**
 * Compares an import of 5,000 rows with one of 500, and times the refusal of files that are past a limit.
 * @type {(testbed: import('./support/testbed.js').Testbed) => Promise<import('./support/results.js').Result[]>}
 */
export async function measureImports(testbed) {
  const team = await createTeam(testbed, 'imports');
  let sites = 0;
  const newSite = async () => (await team.send('POST', '/sites', { name: `site-${(sites += 1)}` })).slug;
  /** @type {(site: string, content: string | Uint8Array, name: string) => Promise<{ ms: number, report: any }>} */
  async function timeUpload(site, content, name) {
    const start = performance.now();
    const report = await team
      .upload(site, new Blob([/** @type {string} */ (content)]), name)
      .catch((error) => {
        if (!(error instanceof ApiRefusal) || error.code !== 'too_large') throw error;
        return { created: 0 };
      });
    return { ms: performance.now() - start, report };
  }

  const results = [];
  for (const [work, [name, make]] of Object.entries(FILES)) {
    const sizes = await Promise.all(
      [500, 5_000].map(async (rows) => ({
        rows,
        content: await make(rows),
        times: /** @type {number[]} */ ([]),
      })),
    );
    for (let round = 0; round < ROUNDS; round += 1) {
      for (const { rows, content, times } of sizes) {
        const { ms, report } = await timeUpload(await newSite(), content, name);
        if (report.created !== rows) throw new Error(`${work} gave ${report.created} of ${rows} items.`);
        times.push(ms);
      }
    }
    const [small = NaN, large = NaN] = sizes.map(({ times }) => percentile(times, 0.5));
    results.push(costResult(`${work}: 5,000 rows against 500`, WORST_RATIO, large, small));
  }
  for (const [work, [name, make]] of Object.entries(PAST_A_LIMIT)) {
    const { ms, report } = await timeUpload(await newSite(), make(), name);
    if (report.created > 0) throw new Error(`The file with ${work} was imported.`);
    results.push({
      work: `Refusing ${work}`,
      copper: `${formatNumber(ms)} ms`,
      target: '≤ 2,000 ms',
      holds: ms <= REFUSAL_MS,
    });
  }
  return results;
}
