import { once } from 'node:events';
import { createServer } from 'node:http';

/**
 * Serves on a free port, and does not keep the process alive.
 * @param {import('node:http').RequestListener} handle
 * @returns {Promise<string>} The server's origin.
 */
export async function serveOnLoopback(handle) {
  const server = createServer(handle).unref();
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());
  return `http://127.0.0.1:${port}`;
}
