import { once } from 'node:events';
import { createServer } from 'node:https';
import { connect } from 'node:net';
import { selfSigned } from '../support/certificate.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { runCli } from '../support/processes.js';
import { anItem, answer, withItems } from '../support/replies.js';

const serveItems = answer(200, {}, JSON.stringify(withItems(anItem())));
const CREDENTIALS = `Basic ${Buffer.from('copper:p@ss').toString('base64')}`;

// The proxy answers plain requests itself, and leads every tunnel to the one HTTPS site.
const certificate = selfSigned('shop.example', 'localhost');
const secureRequests = [];
const secureSite = createServer(certificate, (request, response) => {
  secureRequests.push({ ...request.headers, servername: request.socket.servername });
  serveItems(request, response);
});
await once(secureSite.listen(0, '127.0.0.1'), 'listening');
afterAll(() => secureSite.close());

const proxy = await startEndpoint((request, response) =>
  (request.headers['proxy-authorization'] === CREDENTIALS ? serveItems : answer(407))(request, response),
);
proxy.server.on('connect', ({ url, headers }, client) => {
  proxy.requests.push({ url, headers });
  if (headers['proxy-authorization'] !== CREDENTIALS) return client.end('HTTP/1.1 403 Forbidden\r\n\r\n');
  const site = connect(secureSite.address().port, '127.0.0.1', () => client.write('HTTP/1.1 200 OK\r\n\r\n'));
  for (const [from, to] of [
    [client, site],
    [site, client],
  ])
    from.on('error', () => to.destroy()).pipe(to);
});
const proxyUrl = proxy.origin.replace('//', '//copper:p%40ss@');
beforeEach(() => (proxy.requests.length = 0));

describe('a server with a proxy', () => {
  const copper = useCopper({ http_proxy: proxyUrl, HTTPS_PROXY: proxy.origin, NO_PROXY: 'localhost' });
  let site;
  const tryUrl = (url) => site.ok('post', '/integration/test', { url, authMode: 'none' });
  beforeAll(async () => (site = await copper.site()));

  test('sends plain requests to it, except for the hosts of NO_PROXY', async () => {
    const direct = await startEndpoint(serveItems);
    expect((await tryUrl(`${direct.url}?a=1`)).status).toBe('succeeded');
    expect([proxy.requests.map(({ url }) => url), direct.requests]).toEqual([[`${direct.url}?a=1`], []]);

    expect((await tryUrl(direct.url.replace('127.0.0.1', 'localhost'))).status).toBe('succeeded');
    expect([proxy.requests.length, direct.requests[0].headers['proxy-authorization']]).toEqual([
      1,
      undefined,
    ]);
  });

  test('still refuses a target that is not allowed, also after a redirect', async () => {
    const { reply } = proxy;
    proxy.reply = answer(302, { location: 'http://127.0.0.2/api/copper' });
    for (const url of [
      'http://127.0.0.2/',
      'https://127.0.0.2/',
      'http://wiki.internal/',
      'http://127.0.0.1/',
    ])
      expect((await tryUrl(url)).error.code).toBe('blocked_address');
    proxy.reply = reply;
    expect(proxy.requests.map(({ url }) => url)).toEqual(['http://127.0.0.1/']);
  });

  test("does not blame the proxy's refusal on the site's token", async () => {
    expect((await tryUrl('https://shop.example/api/copper')).error).toEqual({
      code: 'connection',
      message: expect.stringContaining('The proxy through which Copper reaches shop.example answered 403'),
    });
  });
});

describe('copper check', () => {
  const check = async (url, env) =>
    JSON.parse(
      (
        await runCli(['check', url, '--json', '--token', 'kept'], {
          NODE_EXTRA_CA_CERTS: certificate.certFile,
          ...env,
        })
      ).stdout,
    );

  test('reaches an HTTPS site through a tunnel, which hides the token, and checks its certificate', async () => {
    expect((await check('https://shop.example/api/copper', { HTTPS_PROXY: proxyUrl })).status).toBe(
      'succeeded',
    );
    expect(proxy.requests).toMatchObject([{ url: 'shop.example:443' }]);
    expect(JSON.stringify(proxy.requests)).not.toContain('kept');
    expect(secureRequests.at(-1)).toMatchObject({
      host: 'shop.example',
      servername: 'shop.example',
      authorization: 'Bearer kept',
    });
    expect(secureRequests.at(-1)['proxy-authorization']).toBeUndefined();

    expect((await check('https://other.example/', { HTTPS_PROXY: proxyUrl })).error.code).toBe('tls');
  });

  test('reaches it directly without a proxy', async () => {
    expect((await check(`https://localhost:${secureSite.address().port}/`)).status).toBe('succeeded');
  });

  test("names a proxy's demand for a password", async () => {
    expect((await check('http://shop.example/', { HTTP_PROXY: proxy.origin })).error.message).toContain(
      '407',
    );
  });
});
