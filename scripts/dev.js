// Runs the server and the dashboard for development, and reloads each when its source changes.
import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { existsSync, rmSync, watch } from 'node:fs';
import { join } from 'node:path';
import { createInterface } from 'node:readline';
import envPaths from 'env-paths';
import { createServer } from 'vite';
import { stopRequested } from '#dist/cli/process.js';
import { listFeatures } from './list-features.js';

if (existsSync('.env')) process.loadEnvFile('.env');
const { PORT = '3000', DASHBOARD_PORT = '5173', DEBUG_PORT = '9229' } = process.env;
// A folder of its own, so that an unfinished migration never touches the data of `npm start`.
const { COPPER_DATA_DIR = join(envPaths('copper', { suffix: '' }).data, 'dev') } = process.env;

/** @type {import('node:child_process').ChildProcess | undefined} */
let server;
let restarting = Promise.resolve();

/** Waits for the server to exit, because it holds the port and the data folder until then. */
async function stopServer() {
  if (server?.kill()) await once(server, 'exit');
}

async function restartServer() {
  await stopServer();
  const flags = [`--inspect=127.0.0.1:${DEBUG_PORT}`, '--enable-source-maps'];
  server = spawn(process.execPath, [...flags, 'dist/main.js', 'serve'], {
    stdio: 'inherit',
    env: { ...process.env, PORT, COPPER_DATA_DIR },
  });
}

const stopping = stopRequested();
const dashboard = await createServer({
  root: 'web/dashboard',
  clearScreen: false,
  server: { host: '127.0.0.1', port: Number(DASHBOARD_PORT), proxy: { '/api': `http://127.0.0.1:${PORT}` } },
});
await dashboard.listen();
console.log(`Dashboard with live reload: ${dashboard.resolvedUrls?.local[0]}`);

// The compiler is about to change dist, so the next `npm run build` must not take it for current.
rmSync('dist/.copper-stamp');
const features = watch(
  'src',
  { recursive: true },
  (_, file) => file?.endsWith('.feature.ts') && listFeatures(),
);
const compiler = spawn(
  process.execPath,
  [
    'node_modules/typescript/bin/tsc',
    '--project',
    'tsconfig.build.json',
    '--noCheck',
    '--watch',
    '--preserveWatchOutput',
  ],
  { stdio: ['ignore', 'pipe', 'inherit'] },
);
const compilerOutput = createInterface(compiler.stdout).on('line', (line) => {
  if (line !== '') console.log(line);
  if (line.includes('Found 0 errors')) restarting = restarting.then(restartServer);
});

await stopping;
compilerOutput.close();
compiler.kill();
features.close();
await Promise.all([dashboard.close(), restarting.then(stopServer)]);
