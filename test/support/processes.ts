import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { mkdtempSync, rmSync } from 'node:fs';
import { tmpdir } from 'node:os';
import { join, resolve } from 'node:path';
import { until } from './until.js';

/** A process that ends so soon gains nothing from V8's optimizers, or from resolving each module's real path. */
const SHORT_LIVED = ['--no-opt', '--liftoff-only', '--preserve-symlinks'];

const folders = [];
const running = new Set();
const cleanUps = [];

afterAll(async () => {
  await Promise.all([...running].map((each) => each.stop()));
  for (const cleanUp of cleanUps) await cleanUp();
  folders.forEach((folder) => rmSync(folder, { recursive: true, force: true }));
});

/** Runs after the processes have ended, and before the scratch folders go. */
export const afterProcesses = (cleanUp) => void cleanUps.push(cleanUp);

/** Its mode is 0700, which as root is the hard case for the embedded Postgres. */
export function scratchFolder() {
  folders.push(mkdtempSync(join(tmpdir(), 'copper-')));
  return folders.at(-1);
}

/** A real process with only the given variables, in an empty folder so that it finds no .env. */
export function startProcess(
  script,
  args,
  env = {},
  { input = '', cwd = scratchFolder(), isLongLived = false, stderr = 'pipe' } = {},
) {
  const child = spawn(process.execPath, [...(isLongLived ? [] : SHORT_LIVED), resolve(script), ...args], {
    cwd,
    stdio: ['pipe', 'pipe', stderr],
    env: { PATH: process.env.PATH, PORT: '0', ...env },
  });
  child.stdin.end(input);
  const self = {
    stdout: '',
    stderr: '',
    exited: once(child, 'close').then(([code]) => {
      running.delete(self);
      return { code, stdout: self.stdout, stderr: self.stderr };
    }),
    ready: () =>
      until(() => {
        if (!running.has(self)) throw new Error(`It exited: ${self.stderr}`);
        return /ready at (\S+)/.exec(self.stdout)?.[1];
      }),
    signal: (name) => child.kill(name),
    stop(signal = 'SIGINT') {
      child.kill(signal);
      return self.exited;
    },
  };
  for (const stream of ['stdout', 'stderr'])
    child[stream]?.setEncoding('utf8').on('data', (text) => (self[stream] += text));
  running.add(self);
  return self;
}

export const serve = (env) => startProcess('dist/main.js', ['serve'], env);

export const runCli = (args, env = {}, options = {}) =>
  startProcess('dist/main.js', args, env, options).exited;
