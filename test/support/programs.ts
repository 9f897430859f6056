import { spawn } from 'node:child_process';
import { once } from 'node:events';
import { chmodSync, existsSync, writeFileSync } from 'node:fs';
import { connect, createServer } from 'node:net';
import { delimiter, join } from 'node:path';
import { afterProcesses, scratchFolder } from './processes.js';
import { until } from './until.js';

export async function freePort() {
  const server = createServer();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = server.address();
  await once(server.close(), 'close');
  return port;
}

/** Starts a server program that the machine must have, with a configuration file, and waits until it listens. */
export async function startProgram(name, port, configuration, argsFor) {
  const path = [...process.env.PATH.split(delimiter), '/usr/sbin']
    .map((folder) => join(folder, name))
    .find(existsSync);
  if (!path) throw new Error(`This test needs ${name}. Install it, and put it on PATH.`);
  const folder = scratchFolder();
  // As root, these programs switch to another user.
  chmodSync(folder, 0o755);
  const file = join(folder, 'configuration');
  writeFileSync(file, configuration);
  const child = spawn(path, argsFor(file, folder), { stdio: ['ignore', 'ignore', 'pipe'] });
  const exited = once(child, 'exit');
  let output = '';
  child.stderr.on('data', (text) => (output += text));
  afterProcesses(() => (child.kill('SIGQUIT'), exited));

  await until(async () => {
    if (child.exitCode !== null) throw new Error(`${name} exited: ${output}`);
    const socket = connect(port, '127.0.0.1');
    const isListening = await once(socket, 'connect').catch(() => false);
    socket.destroy();
    return isListening;
  });
}
