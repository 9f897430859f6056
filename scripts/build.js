// Installs and builds whatever is missing or out of date. It needs nothing but Node and the npm registry.
import { spawnSync } from 'node:child_process';
import { createHash } from 'node:crypto';
import { chmodSync, existsSync, readdirSync, readFileSync, rmSync, statSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { fileURLToPath } from 'node:url';
import '../src/check-node.js';
import { listFeatures } from './list-features.js';

process.chdir(fileURLToPath(new URL('..', import.meta.url)));

const GENERATED = join('src', 'platform', 'database', 'generated');

if (!isInstalled()) {
  console.error('Installing…');
  // No dependency needs its install script, and Prisma's would download from outside npm.
  npm('ci', '--include=dev', '--ignore-scripts', '--no-audit', '--no-fund', '--loglevel=error');
}

await step(
  'Generating the database client',
  join(GENERATED, '.copper-stamp'),
  ['package-lock.json', 'prisma/schema'],
  () => {
    // Prisma insists that its schema engine exists, though generating does not use it.
    const env = { PRISMA_SCHEMA_ENGINE_BINARY: process.execPath, CHECKPOINT_DISABLE: '1' };
    run(process.execPath, ['node_modules/prisma/build/index.js', 'generate', '--no-hints'], env);
  },
);

listFeatures();

await step(
  'Building',
  join('dist', '.copper-stamp'),
  ['package-lock.json', 'tsconfig.json', 'tsconfig.build.json', 'scripts/bundle.js', 'src'],
  async () => {
    for (const name of existsSync('dist') ? readdirSync('dist') : [])
      if (name !== 'web') rmSync(join('dist', name), { recursive: true });
    // Types are checked by `npm run check`, so that a first start does not wait for that.
    run(process.execPath, [
      'node_modules/typescript/bin/tsc',
      '--project',
      'tsconfig.build.json',
      '--noCheck',
    ]);
    // Imported only now, because it needs the dependencies that this script installs.
    await (await import('./bundle.js')).bundleCommand();
    chmodSync('dist/main.js', 0o755);
  },
);

for (const [name, modes] of Object.entries({
  dashboard: ['production'],
  portal: ['production', 'similar', 'push-form', 'push-worker', 'bot-sign-in', 'form-guard', 'analytics'],
})) {
  const source = `web/${name}`;
  await step(
    `Building the ${name}`,
    join('dist', source, '.copper-stamp'),
    [
      'package-lock.json',
      source,
      'web/shared',
      'web/portal/public/markdown.css',
      'src/format/text/url-secrets.ts',
    ],
    () => {
      const env = { NODE_ENV: 'production' };
      for (const mode of modes)
        run(
          process.execPath,
          ['node_modules/vite/bin/vite.js', 'build', source, '--mode', mode, '--logLevel', 'warn'],
          env,
        );
    },
  );
}

/** npm lists what it has installed in a lock file of its own, which it writes last. */
function isInstalled() {
  /** @type {(path: string) => Record<string, { version: string, optional?: boolean }>} */
  const packagesIn = (path) => (existsSync(path) ? JSON.parse(readFileSync(path, 'utf8')).packages : {});
  const installed = packagesIn('node_modules/.package-lock.json');
  return Object.entries(packagesIn('package-lock.json')).every(
    ([path, { version, optional }]) => path === '' || optional || installed[path]?.version === version,
  );
}

/**
 * Does the work unless the stamp shows that it was done for these inputs. Contents are compared, and not times,
 * which a checkout or a copy changes.
 * @param {string} label
 * @param {string} stamp
 * @param {string[]} inputs
 * @param {() => unknown} work
 */
async function step(label, stamp, inputs, work) {
  const hash = createHash('sha256');
  for (const file of inputs.flatMap(filesIn)) hash.update(file).update(readFileSync(file));
  const fingerprint = hash.digest('hex');
  if (existsSync(stamp) && readFileSync(stamp, 'utf8') === fingerprint) return;
  console.error(`${label}…`);
  await work();
  writeFileSync(stamp, fingerprint);
}

/** @type {(path: string) => string[]} */
function filesIn(path) {
  if (!statSync(path).isDirectory()) return /\.(?:spec|d)\.ts$/.test(path) ? [] : [path];
  return readdirSync(path)
    .sort()
    .flatMap((name) => filesIn(join(path, name)));
}

/** @param {string[]} args */
function npm(...args) {
  // On Windows npm is a batch file, which only a shell can run.
  if (process.platform === 'win32') run('cmd.exe', ['/c', 'npm', ...args]);
  else run('npm', args);
}

/**
 * @param {string} command
 * @param {string[]} args
 * @param {NodeJS.ProcessEnv} [env]
 */
function run(command, args, env) {
  // All of it goes to stderr, so that a command's own output can be piped.
  const { status, error } = spawnSync(command, args, {
    stdio: ['ignore', 2, 2],
    env: { ...process.env, ...env },
  });
  if (error) throw error;
  if (status !== 0) process.exit(status ?? 1);
}
