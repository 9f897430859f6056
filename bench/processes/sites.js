// The sites' endpoints. Each port counts as a host.
import { once } from 'node:events';
import { createServer } from 'node:http';
import { answerParent } from '../support/child.js';
import { TOKEN } from '../support/sites.js';
import { ITEMS_PER_SITE, standardItems } from '../support/standard-site.js';

const HOSTS = 250;

const contents = Array.from({ length: HOSTS }, (_, host) =>
  Buffer.from(
    `"modules":${JSON.stringify({ roadmaps: { items: standardItems(host * ITEMS_PER_SITE, ITEMS_PER_SITE) } })}}`,
  ),
);
/** @type {Set<string>} */
let hanging = new Set();

const ports = await Promise.all(
  contents.map(async (content) => {
    const server = createServer(({ url, headers }, response) => {
      if (hanging.has(`http://${headers.host}${url}`)) return;
      if (headers.authorization !== `Bearer ${TOKEN}`) return void response.writeHead(401).end();
      const opening = `{"site":"bench.example","version":1,"fetchedAt":"${new Date().toISOString()}",`;
      response.writeHead(200, {
        'content-type': 'application/json',
        'content-length': opening.length + content.length,
      });
      response.write(opening);
      response.end(content);
    });
    await once(server.listen(0, '127.0.0.1'), 'listening');
    return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
  }),
);

answerParent({
  urls: (count) =>
    Array.from({ length: count }, (_, site) => `http://127.0.0.1:${ports[site % HOSTS]}/${site}/api/copper`),
  hang: (urls) => void (hanging = new Set(urls)),
});
