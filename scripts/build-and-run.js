// Builds, and then runs a module in this same process, so that a signal sent to npm reaches it.
import { resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import './build.js';

// npm cannot forward a SIGKILL. Without this check the server would keep running unnoticed, and hold the data folder.
const npm = process.ppid;
setInterval(
  () => process.env.npm_command && process.ppid !== npm && process.kill(process.pid, 'SIGTERM'),
  250,
).unref();

process.argv.splice(1, 1);
await import(pathToFileURL(resolve(process.argv[1] ?? '')).href);
