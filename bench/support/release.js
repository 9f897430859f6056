import { execFileSync, spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, mkdirSync, rmSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { createInterface } from 'node:readline';
import { BENCH_SETTINGS } from './settings.js';

const FIRST_RELEASE = 'dbc9d41';

/** Builds version 0.1.0 from the repository's history, once, and gives its folder. */
export function installFirstRelease() {
  const folder = resolve('node_modules/.cache/copper-0.1.0');
  if (existsSync(join(folder, 'dist/web/portal/.copper-stamp'))) return folder;
  rmSync(folder, { recursive: true, force: true });
  mkdirSync(folder, { recursive: true });
  execFileSync('git', ['archive', '--output', join(folder, 'source.tar'), FIRST_RELEASE]);
  execFileSync('tar', ['-xf', 'source.tar'], { cwd: folder });
  execFileSync(process.execPath, ['scripts/build.js'], { cwd: folder, stdio: 'pipe' });
  return folder;
}

/**
 * Runs `copper serve` of the package in `folder`, with its embedded Postgres.
 * @param {string} folder
 * @param {string} dataDir
 */
export function serveCommand(folder, dataDir) {
  const start = performance.now();
  const child = spawn(process.execPath, ['--v8-pool-size=1', join(folder, 'dist/main.js'), 'serve'], {
    cwd: dataDir,
    env: { PATH: process.env.PATH, ...BENCH_SETTINGS, COPPER_DATA_DIR: dataDir },
    stdio: ['ignore', 'pipe', 'pipe'],
  });
  const exited = once(child, 'exit');
  /** @type {string[]} */
  const log = [];
  createInterface(child.stderr).on('line', (line) => line.includes('"msg":"request"') || log.push(line));
  const firstLine = once(createInterface(child.stdout), 'line');
  return {
    log,
    async ready() {
      const [line] = await Promise.race([firstLine, exited]);
      const url = /http\S+/.exec(String(line))?.[0];
      if (!url) throw new Error(`Copper did not start: ${log.join('\n')}`);
      return { url, ms: performance.now() - start };
    },
    megabytes: () => Number(execFileSync('ps', ['-o', 'rss=', '-p', String(child.pid)])) * 0.001024,
    stop: (/** @type {NodeJS.Signals} */ signal = 'SIGINT') => (child.kill(signal), exited),
  };
}
