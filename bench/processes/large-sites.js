// Endpoints that each answer with 5,000 items in nearly 10 MiB. Each port counts as a host.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { answerParent } from '../support/child.js';
import { standardItems } from '../support/standard-site.js';

const items = standardItems(0, 5_000).map((item) => ({
  ...item,
  description: item.description.slice(0, 1_900),
}));
const envelope = {
  site: 'bench.example',
  version: 1,
  fetchedAt: new Date(),
  modules: { roadmaps: { items } },
};
const body = Buffer.from(JSON.stringify(envelope));

async function listen() {
  const server = createServer((_, response) =>
    response.writeHead(200, { 'content-type': 'application/json' }).end(body),
  );
  await once(server.listen(0, '127.0.0.1'), 'listening');
  return `http://127.0.0.1:${/** @type {import('node:net').AddressInfo} */ (server.address()).port}/api/copper`;
}

answerParent({ urls: (count) => Promise.all(Array.from({ length: count }, listen)) });
