import { once } from 'node:events';
import { connect, createServer } from 'node:net';
import { setTimeout as sleep } from 'node:timers/promises';
import { Worker } from 'node:worker_threads';
import { connectToAny } from './connect.js';

const onLinux = process.platform === 'linux' ? test : test.skip;
const NEVER = new AbortController().signal;

/** Listens on 127.0.0.1 with a full queue, so that Linux leaves new connections waiting until `accept` is called. */
async function stalledListener() {
  const gate = new Int32Array(new SharedArrayBuffer(4));
  const worker = new Worker(
    `const { parentPort, workerData } = require('node:worker_threads');
     const server = require('node:net').createServer((socket) => socket.on('error', () => {}));
     server.listen({ host: '127.0.0.1', port: 0, backlog: 1 }, () => {
       parentPort.postMessage(server.address().port);
       Atomics.wait(workerData, 0, 0);
     });`,
    { eval: true, workerData: gate },
  );
  const [port] = await once(worker, 'message');
  const fillers = Array.from({ length: 4 }, () => connect(port, '127.0.0.1').on('error', () => {}));
  await sleep(50);
  return {
    port,
    accept: () => (Atomics.store(gate, 0, 1), Atomics.notify(gate, 0)),
    stop: () => (fillers.forEach((socket) => socket.destroy()), worker.terminate()),
  };
}

onLinux('a slow first address is still waited for after the second has failed', async () => {
  const { port, accept, stop } = await stalledListener();
  const connecting = connectToAny(['127.0.0.1', '127.0.0.2'], port, NEVER);
  expect(await Promise.race([connecting, sleep(600, 'waiting')])).toBe('waiting');
  accept();
  const socket = await connecting;
  expect(socket.remoteAddress).toBe('127.0.0.1');
  socket.destroy();
  await stop();
});

onLinux('a silent first address does not keep the second waiting, and a deadline ends the wait', async () => {
  const { port, stop } = await stalledListener();
  const second = createServer().listen(port, '127.0.0.2');
  const socket = await connectToAny(['127.0.0.1', '127.0.0.2'], port, NEVER);
  expect(socket.remoteAddress).toBe('127.0.0.2');
  socket.destroy();
  second.close();

  await expect(connectToAny(['127.0.0.2', '127.0.0.3'], port, NEVER)).rejects.toMatchObject({
    code: 'ECONNREFUSED',
  });
  await expect(connectToAny(['127.0.0.1'], port, AbortSignal.timeout(20))).rejects.toMatchObject({
    name: 'TimeoutError',
  });
  await stop();
});
