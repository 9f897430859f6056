import { connect } from 'node:net';
import { percentile } from './results.js';

const CONNECTIONS = 32;

/**
 * Keeps one request in flight on each connection. It only counts bytes, because on two cores a client that parsed the
 * responses would be slower than the baseline and would make the ratio look better than it is.
 * @type {(url: string, headers: Record<string, string>, seconds: number) => Promise<import('./results.js').Speed>}
 */
export async function load(url, headers, seconds) {
  const { host, hostname, port, pathname, search } = new URL(url);
  const lines = Object.entries({ host, ...headers }).map(([name, value]) => `${name}: ${value}\r\n`);
  const request = Buffer.from(`GET ${pathname}${search} HTTP/1.1\r\n${lines.join('')}\r\n`);
  /** @type {number[]} */
  const times = [];
  const start = performance.now();

  const keepAsking = () =>
    new Promise((resolve, reject) => {
      let sentAt = performance.now();
      let bytesToCome = 0;
      const socket = connect(Number(port), hostname).on('error', reject).on('close', resolve);
      socket.write(request);
      socket.on('data', (chunk) => {
        if (bytesToCome === 0) {
          const head = chunk.toString('latin1', 0, chunk.indexOf('\r\n\r\n') + 4);
          const length = /^HTTP\/1.1 200 .*\ncontent-length: (\d+)/is.exec(head)?.[1];
          if (!length) return void socket.destroy(new Error(`${url} gave ${head}`));
          bytesToCome = head.length + Number(length);
        }
        if ((bytesToCome -= chunk.length) > 0) return;
        const now = performance.now();
        times.push(now - sentAt);
        sentAt = now;
        if (now - start < 1000 * seconds) socket.write(request);
        else socket.destroy();
      });
    });
  await Promise.all(Array.from({ length: CONNECTIONS }, keepAsking));
  return { rate: (1000 * times.length) / (performance.now() - start), p99: percentile(times, 0.99) };
}
