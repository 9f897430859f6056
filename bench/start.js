import { mkdtemp, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { setTimeout as sleep } from 'node:timers/promises';
import { installFirstRelease, serveCommand } from './support/release.js';
import { percentile, costResult } from './support/results.js';

const MOST = 1.1;
const STARTS = 5;
const IDLE_SERVERS = 3;
/** V8 gives the memory of the start back within this time. */
const IDLE_MS = 40_000;

/** @type {() => Promise<import('./support/results.js').Result[]>} */
export async function measureStart() {
  const versions = [resolve('.'), installFirstRelease()];
  const parent = await mkdtemp(join(tmpdir(), 'copper-bench-'));
  /** @type {Array<ReturnType<typeof serveCommand>>} */
  const started = [];
  /** @type {(folder: string, dataDir: string) => Promise<ReturnType<typeof serveCommand> & { ms: number }>} */
  async function serve(folder, dataDir) {
    const server = serveCommand(folder, dataDir);
    started.push(server);
    return { ...server, ...(await server.ready()) };
  }
  /** Data folders that exist, because a first start also creates the database. */
  const prepare = () =>
    Promise.all(
      versions.map(async (folder) => {
        const dataDir = await mkdtemp(join(parent, 'data-'));
        await (await serve(folder, dataDir)).stop();
        return { folder, dataDir };
      }),
    );

  try {
    const pairs = await Promise.all(Array.from({ length: IDLE_SERVERS }, prepare));
    const times = versions.map(() => /** @type {number[]} */ ([]));
    for (let turn = 0; turn < STARTS; turn += 1) {
      for (const [index, { folder, dataDir }] of pairs[0]?.entries() ?? []) {
        const server = await serve(folder, dataDir);
        times[index]?.push(server.ms);
        await server.stop();
      }
    }
    const idle = versions.map(() => /** @type {typeof started} */ ([]));
    for (const pair of pairs)
      for (const [index, { folder, dataDir }] of pair.entries())
        idle[index]?.push(await serve(folder, dataDir));
    await sleep(IDLE_MS);

    const [ms = NaN, formerMs = NaN] = times.map((each) => percentile(each, 0.5));
    const [size = NaN, formerSize = NaN] = idle.map((servers) =>
      percentile(
        servers.map(({ megabytes }) => megabytes()),
        0.5,
      ),
    );
    return [
      costResult('Time to ready, against 0.1.0', MOST, ms, formerMs),
      costResult('Idle memory, against 0.1.0', MOST, size, formerSize, 'MB'),
    ];
  } finally {
    await Promise.all(started.map(({ stop }) => stop()));
    await rm(parent, { recursive: true });
  }
}
