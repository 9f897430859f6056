/** @typedef {{ rate: number, p99: number }} Speed */

/**
 * @typedef {object} Result
 * @property {string} work
 * @property {string} copper
 * @property {string} [baseline]
 * @property {string} [ratio]
 * @property {string} [target]
 * @property {boolean} [holds]
 * @property {{ ratio: number, target: number | null, isRate: boolean }} [plotted] For the chart.
 */

/** @type {(values: number[], share: number) => number} */
export const percentile = (values, share) =>
  values.toSorted((a, b) => a - b)[Math.ceil(share * values.length) - 1] ?? NaN;

/** @type {(value: number) => string} */
export const formatNumber = (value) => value.toLocaleString('en', { maximumSignificantDigits: 3 });

/**
 * Alternates between Copper and the baseline, because a shared machine's speed drifts. Returns the pair with the
 * median ratio.
 * @type {(rounds: number, copper: () => Promise<Speed>, baseline: () => Promise<Speed>) => Promise<[Speed, Speed]>}
 */
export async function alternate(rounds, copper, baseline) {
  /** @type {Array<[Speed, Speed]>} */
  const pairs = [];
  for (let round = 0; round < rounds; round += 1) pairs.push([await copper(), await baseline()]);
  pairs.sort(([a, b], [c, d]) => a.rate / b.rate - c.rate / d.rate);
  return /** @type {[Speed, Speed]} */ (pairs[Math.floor(rounds / 2)]);
}

/** @type {(work: string, least: number | null, speeds: [Speed, Speed], processes: import('./child.js').Child[]) => Promise<Result>} */
export async function rateResult(work, least, speeds, processes) {
  const peaks = await Promise.all(processes.map((each) => each.ask('peakMemory')));
  const [copper = '', baseline] = speeds.map(
    ({ rate, p99 }, index) =>
      `${formatNumber(rate)}/s, p99 ${formatNumber(p99)} ms, ${formatNumber(peaks[index])} MB`,
  );
  const ratio = speeds[0].rate / speeds[1].rate;
  return {
    work,
    copper,
    baseline,
    ratio: `${ratio.toFixed(2)}×`,
    ...(least !== null && { target: `≥ ${least}×`, holds: ratio >= least }),
    plotted: { ratio, target: least, isRate: true },
  };
}

/** @type {(work: string, most: number, value: number, baselineValue: number, unit?: string) => Result} */
export function costResult(work, most, value, baselineValue, unit = 'ms') {
  const ratio = value / baselineValue;
  return {
    work,
    copper: `${formatNumber(value)} ${unit}`,
    baseline: `${formatNumber(baselineValue)} ${unit}`,
    ratio: `${ratio.toFixed(2)}×`,
    target: `≤ ${most}×`,
    holds: ratio <= most,
    plotted: { ratio, target: most, isRate: false },
  };
}

/** @param {Result[]} results */
export function printResults(results) {
  const rows = [
    ['Work', 'Copper', 'Baseline', 'Ratio', 'Target'],
    ['---', '---', '---', '---', '---'],
    ...results.map(({ work, copper, baseline = '', ratio = '', target = '', holds }) => [
      ...[work, copper, baseline, ratio],
      holds === false ? `${target}, MISSED` : target,
    ]),
  ];
  /** @type {(cell: string, column: number) => string} */
  const padded = (cell, column) => cell.padEnd(Math.max(...rows.map((row) => row[column]?.length ?? 0)));
  for (const row of rows) console.log(`| ${row.map(padded).join(' | ')} |`);
}
