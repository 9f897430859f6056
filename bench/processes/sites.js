// The sites' endpoints. Each port counts as a host.
import { once } from 'node:events';
import { readFileSync } from 'node:fs';
import { createServer } from 'node:http';
import { createServer as createTlsServer } from 'node:https';
import { answerParent } from '../support/child.js';
import { HOSTS, TOKEN } from '../support/sites.js';
import { ITEMS_PER_SITE, standardItems } from '../support/standard-site.js';

/** @param {object[]} items */
const contentOf = (items) => Buffer.from(`"modules":${JSON.stringify({ roadmaps: { items } })}}`);

/** @type {Set<string>} */
let hanging = new Set();
/** @type {Set<string>} */
let changed = new Set();
/** @type {string | null} */
let etag = null;

const handlers = Array.from({ length: HOSTS }, (_, host) => {
  const items = standardItems(host * ITEMS_PER_SITE, ITEMS_PER_SITE);
  const usual = contentOf(items);
  const withChange = contentOf(
    items.map((item, index) => (index === 0 ? { ...item, title: 'Changed' } : item)),
  );
  /** @type {import('node:http').RequestListener} */
  return ({ url, headers }, response) => {
    const site = `http://${headers.host}${url}`;
    if (hanging.has(site)) return;
    if (headers.authorization !== `Bearer ${TOKEN}`) return void response.writeHead(401).end();
    if (etag && headers['if-none-match'] === etag) return void response.writeHead(304).end();
    const opening = `{"site":"bench.example","version":1,"fetchedAt":"${new Date().toISOString()}",`;
    const content = changed.has(site) ? withChange : usual;
    response.writeHead(200, {
      'content-type': 'application/json',
      'content-length': opening.length + content.length,
      ...(etag && { etag }),
    });
    response.write(opening);
    response.end(content);
  };
});

/** @type {(scheme: string, serve: (handler: import('node:http').RequestListener) => import('node:net').Server) => (count: number) => Promise<string[]>} */
function urlsOf(scheme, serve) {
  /** @type {Promise<number[]> | undefined} */
  let listening;
  return async (count) => {
    const ports = await (listening ??= Promise.all(
      handlers.map(async (handler) => {
        const server = serve(handler);
        await once(server.listen(0, '127.0.0.1'), 'listening');
        return /** @type {import('node:net').AddressInfo} */ (server.address()).port;
      }),
    ));
    return Array.from(
      { length: count },
      (_, site) => `${scheme}://127.0.0.1:${ports[site % HOSTS]}/${site}/api/copper`,
    );
  };
}

answerParent({
  urls: urlsOf('http', createServer),
  tlsUrls: urlsOf('https', (handler) => {
    const { NODE_EXTRA_CA_CERTS: certFile = '', BENCH_TLS_KEY: keyFile = '' } = process.env;
    return createTlsServer({ cert: readFileSync(certFile), key: readFileSync(keyFile) }, handler);
  }),
  hang: (urls) => void (hanging = new Set(urls)),
  change: (urls) => void (changed = new Set(urls)),
  sendEtag: (value) => void (etag = value),
});
