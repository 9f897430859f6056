// Reads ordinary and hostile replies at a tenth of their limit and at the limit, each in a process with a capped heap.
// It fails if one runs out of memory, or if ten times the input takes more than 30 times as long.
import { spawnSync } from 'node:child_process';
import { fileURLToPath } from 'node:url';
import { ReadFailure } from '#dist/format/failure.js';
import { renderMarkdown } from '#dist/format/markdown/render.js';
import { openReply, readModules } from '#dist/format/reply/read-reply.js';

const HEAP_MIB = 256;
const WORST_RATIO = 30;
/** Below this, a ratio is mostly noise. */
const NOTICEABLE_MS = 200;
const MIB = 2 ** 20;

/** @type {(modules: object) => string} */
const envelope = (modules) => JSON.stringify({ site: 'a', fetchedAt: '2026-01-01', version: 1, modules });
/** @type {<Entry>(count: number, make: (index: number) => Entry) => Entry[]} */
const many = (count, make) => Array.from({ length: count }, (_, index) => make(index));
/** @type {(unit: string, bytes: number) => string} */
const fill = (unit, bytes) => unit.repeat(Math.floor(bytes / unit.length));
/** @type {(fields: object) => string} */
const oneItem = (fields) => envelope({ roadmaps: [{ slug: 'a', status: 'proposed', ...fields }] });
/** @type {(unit: string, start?: string) => (share: number) => string} */
const markdown =
  (unit, start = '') =>
  (share) =>
    oneItem({ description: `- [ ] a\n\n${start}${fill(unit, share * 2 * MIB - 2000)}` });

/** @type {Record<string, (share: number) => string>} */
const CASES = {
  '5,000 items of 2 KB': (share) =>
    envelope({
      roadmaps: many(share * 5000, (index) => ({
        slug: `item-${index}`,
        title: 'Title',
        status: 'Done',
        date: '2026-01-01',
        description: fill('Some *words* here.\n\n- [x] A task\n\n', 1700),
      })),
    }),
  '20,000 articles': (share) =>
    envelope({
      blog: {
        totalArticles: 1,
        allArticles: many(share * 20_000, (index) => ({
          slug: `post-${index}`,
          title: 'Title',
          publishedAt: '2026-01-01T10:00:00Z',
        })),
      },
    }),
  '10 MiB of empty objects': (share) => `{"modules":{"roadmaps":[${fill('{},', share * 10 * MIB - 99)}{}]}}`,
  '10 MiB of brackets': (share) => fill('[', share * 10 * MIB),
  '10 MiB of keys': (share) =>
    oneItem(Object.fromEntries(many(share * 750_000, (index) => [`k-${index}`, 0]))),
  '10 MiB of tags': (share) => oneItem({ tags: fill('a,b,', share * 10 * MIB - 200) }),
  '10 MiB of digits as a phase': (share) => oneItem({ phase: `${fill('1', share * 10 * MIB - 200)}x` }),
  '2 MiB of tasks': markdown('- [x] a\n'),
  '2 MiB of empty list items': markdown('-\n'),
  '2 MiB of nested lists': markdown(`${'- '.repeat(45)}[ ] a\n`),
  '2 MiB of nested quotes': markdown('>'),
  '2 MiB of lazy lines in quotes': markdown('a\n', `${'>'.repeat(90)} a\n`),
  '2 MiB of short quotes': markdown('> a\n>\nb\n'),
  '2 MiB of quotes that end early': markdown('> # a\nb\n'),
  '2 MiB of table rows': markdown('|a|b|\n', '|a|b|\n|-|-|\n'),
  '2 MiB of open brackets': markdown('[a'),
  '2 MiB of open labels': markdown('a\n', '['),
  '2 MiB of an open link title': markdown('a\n', '[a]: b "'),
  '2 MiB of link definitions': markdown('[a]: b\n'),
  '2 MiB of emphasis': markdown('*a _'),
  '2 MiB of backticks': markdown('`a``b'),
  '2 MiB of open comments': markdown('a <!--'),
  '2 MiB of open tags': markdown('a <a b="'),
  '2 MiB of URLs': markdown('http://a.example '),
  '2 MiB of addresses': markdown('a@b.example '),
  '2 MiB of www. links': markdown('www.a.example '),
  '2 MiB of footnotes': markdown('[^a] ', '[^a]: b\n\n'),
  '2 MiB of highlighted code': markdown('```js\nf(1, "a");\n```\n'),
  '2 MiB of styles left open': markdown('<b><i><p>a'),
  '2 MiB of open %% comments': markdown('a %%b {/* '),
  '2 MiB of a repeated link': markdown('[a] ', `[a]: /${'b'.repeat(1900)}\n\n`),
};

const [name, share] = process.argv.slice(2);
if (name) console.log(JSON.stringify(measure(CASES[name]?.(Number(share)) ?? '')));
else compareAll();

/** @param {string} text */
function measure(text) {
  const bytes = Buffer.from(text);
  const start = performance.now();
  let description = '';
  try {
    const { roadmaps } = readModules(openReply({ bytes }));
    if (roadmaps.state === 'read') description = roadmaps.content.items[0]?.description ?? '';
  } catch (error) {
    if (!(error instanceof ReadFailure)) throw error;
  }
  const readMs = performance.now() - start;
  renderMarkdown(description);
  return {
    readMs,
    renderMs: performance.now() - start - readMs,
    peakMib: process.resourceUsage().maxRSS / 1024,
  };
}

/** @type {(name: string, share: number) => ReturnType<typeof measure> | null} */
function measureApart(name, share) {
  const args = [`--max-old-space-size=${HEAP_MIB}`, fileURLToPath(import.meta.url), name, String(share)];
  const { status, stdout } = spawnSync(process.execPath, args, { encoding: 'utf8', timeout: 30_000 });
  return status === 0 ? JSON.parse(stdout) : null;
}

function compareAll() {
  console.log(
    '| Reply | Read at 1/10, ms | Read, ms | Render, ms | Peak RSS, MiB |\n| --- | --: | --: | --: | --: |',
  );
  for (const name of Object.keys(CASES)) {
    const tenth = measureApart(name, 0.1);
    const whole = measureApart(name, 1);
    const isLinear =
      tenth &&
      whole &&
      /** @type {const} */ (['readMs', 'renderMs']).every(
        (ms) => whole[ms] < Math.max(NOTICEABLE_MS, WORST_RATIO * tenth[ms]),
      );
    const figures = [tenth?.readMs, whole?.readMs, whole?.renderMs, whole?.peakMib].map(
      (formatNumber) => formatNumber?.toFixed(0) ?? 'failed',
    );
    console.log(`| ${name}${isLinear ? '' : ' (MISSED)'} | ${figures.join(' | ')} |`);
    if (!isLinear) process.exitCode = 1;
  }
}
