import { once } from 'node:events';
import { createServer } from 'node:http';
import { answer } from './replies.js';

const servers = [];

afterAll(() => servers.splice(0).forEach((server) => server.close().closeAllConnections()));

/** A site on loopback. Its `reply` is a JSON value or a request handler, and may be replaced at any time. */
export async function startEndpoint(reply) {
  const server = createServer((request, response) => {
    endpoint.requests.push({ url: request.url, headers: request.headers });
    const handle =
      typeof endpoint.reply === 'function' ? endpoint.reply : answer(200, {}, JSON.stringify(endpoint.reply));
    handle(request, response);
  });
  servers.push(server);
  await once(server.listen(0, '127.0.0.1'), 'listening');
  const origin = `http://127.0.0.1:${server.address().port}`;
  const endpoint = { reply, requests: [], origin, url: `${origin}/api/copper`, server };
  return endpoint;
}

/** A handler that keeps each request waiting until the test answers it. */
export function heldReplies() {
  const waiting = [];
  const handler = (request, response) =>
    void waiting.push((body) => answer(200, {}, JSON.stringify(body))(request, response));
  return Object.assign(handler, { waiting });
}
