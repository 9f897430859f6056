// Compares Copper with a minimal baseline for each kind of work. docs/performance.md describes the method.
import { writeFileSync } from 'node:fs';
import { cpus } from 'node:os';
import { Option, program } from 'commander';
import { measureIngest, measureMetrics, measureTenMillion } from './analytics.js';
import { measureBroadcast } from './broadcast.js';
import { measureImports } from './imports.js';
import { measureLargeTeam } from './large-team.js';
import { measureMail } from './mail.js';
import { measureNeighbour } from './neighbour.js';
import { measurePeople } from './people.js';
import { measureRequests } from './requests.js';
import { measureRound } from './round.js';
import { measureStart } from './start.js';
import { measureSyncs } from './syncs.js';
import { measureUpgrade } from './upgrade.js';
import { drawChart } from './support/chart.js';
import { printResults } from './support/results.js';
import { withTestbed } from './support/testbed.js';

const PARTS = {
  start: measureStart,
  syncs: () => withTestbed(measureSyncs),
  requests: () => withTestbed(measureRequests),
  mail: () => withTestbed(measureMail, { COPPER_ROLE: 'api' }),
  'large-team': measureLargeTeam,
  people: measurePeople,
  broadcast: () => withTestbed(measureBroadcast, { COPPER_SYNCS_PER_MINUTE: '1000' }),
  neighbour: () => withTestbed(measureNeighbour, { COPPER_SYNCS_PER_MINUTE: '1000' }),
  ingest: () => withTestbed(measureIngest),
  metrics: () => withTestbed(measureMetrics),
  'ten-million': () => withTestbed(measureTenMillion),
  imports: () => withTestbed(measureImports),
  upgrade: measureUpgrade,
  round: () => withTestbed(measureRound),
};

/** @type {{ check?: boolean, chart?: string, only: Array<keyof typeof PARTS> }} */
const { check, chart, only } = program
  .name('npm run bench --')
  .option('--check', 'exit with 1 if a target is missed')
  .option('--chart <file>', 'draw the ratios as SVG')
  .addOption(
    new Option(
      '--only <parts...>',
      'the parts to run; the long ones are "round", with 500,000 sites, and "ten-million", with that many events',
    )
      .choices(Object.keys(PARTS))
      .default([
        'start',
        'syncs',
        'requests',
        'mail',
        'large-team',
        'people',
        'broadcast',
        'neighbour',
        'ingest',
        'metrics',
      ]),
  )
  .parse()
  .opts();

console.log(`${cpus().length} cores of ${cpus()[0]?.model}, Node ${process.version}`);
/** @type {Partial<Record<keyof typeof PARTS, import('./support/results.js').Result[]>>} */
const byPart = {};
try {
  for (const part of only) {
    const start = performance.now();
    console.error(`Measuring ${part}…`);
    byPart[part] = await PARTS[part]();
    console.error(`That took ${Math.round((performance.now() - start) / 1_000)} s.`);
  }
} finally {
  // A part that fails should not cost the figures of those before it.
  printResults(Object.values(byPart).flat());
}
const results = Object.values(byPart).flat();
if (chart) {
  const panels = [
    {
      title: "Rate, as a multiple of the baseline's. More is better",
      results: results.filter(({ plotted }) => plotted?.isRate),
    },
    { title: "Start, as a multiple of 0.1.0's. Less is better", results: byPart.start ?? [] },
    { title: 'Time with ten times the items. Less is better', results: byPart['large-team'] ?? [] },
    { title: 'Time with ten times the people and ideas. Less is better', results: byPart.people ?? [] },
  ];
  writeFileSync(chart, drawChart(panels));
}
if (check && results.some(({ holds }) => holds === false)) process.exitCode = 1;
