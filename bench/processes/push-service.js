// A push service on loopback that accepts everything, and counts the endpoints that it has been sent to.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { answerParent } from '../support/child.js';

let requests = 0;
const endpoints = new Set();
const server = createServer((request, response) => {
  requests += 1;
  endpoints.add(request.url);
  request.resume().on('end', () => response.writeHead(201).end());
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const { port } = /** @type {import('node:net').AddressInfo} */ (server.address());

answerParent({
  origin: () => `http://127.0.0.1:${port}`,
  /** Since the last call. */
  takeCounts() {
    const counts = { requests, endpoints: endpoints.size };
    requests = 0;
    endpoints.clear();
    return counts;
  },
});
