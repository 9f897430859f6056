// Compares Copper with a minimal baseline for each kind of work. docs/performance.md describes the method.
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
import { measureSyncs } from './syncs.js';
import { printResults } from './support/results.js';
import { withTestbed } from './support/testbed.js';

const PARTS = {
  syncs: () => withTestbed(measureSyncs),
  requests: () => withTestbed(measureRequests),
  mail: () => withTestbed(measureMail, { COPPER_ROLE: 'api' }),
  'large-team': () => withTestbed(measureLargeTeam),
  people: () => withTestbed(measurePeople),
  broadcast: () => withTestbed(measureBroadcast, { COPPER_SYNCS_PER_MINUTE: '1000' }),
  neighbour: () => withTestbed(measureNeighbour, { COPPER_SYNCS_PER_MINUTE: '1000' }),
  ingest: () => withTestbed(measureIngest),
  metrics: () => withTestbed(measureMetrics),
  'ten-million': () => withTestbed(measureTenMillion),
  imports: () => withTestbed(measureImports),
  round: () => withTestbed(measureRound),
};

/** @type {{ check?: boolean, only: Array<keyof typeof PARTS> }} */
const { check, only } = program
  .name('npm run bench --')
  .option('--check', 'exit with 1 if a target is missed')
  .addOption(
    new Option(
      '--only <parts...>',
      'the parts to run; the long ones are "round", with 100,000 sites, and "ten-million", with that many events',
    )
      .choices(Object.keys(PARTS))
      .default([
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
const results = [];
for (const part of only) {
  console.error(`Measuring ${part}…`);
  results.push(...(await PARTS[part]()));
}
printResults(results);
if (check && results.some(({ holds }) => holds === false)) process.exitCode = 1;
