import { once } from 'node:events';
import { createSecureServer } from 'node:http2';
import { selfSigned } from '../support/certificate.js';
import { useCopper } from '../support/copper.js';

const { OutboundClient } = await importBuilt('platform/outbound/outbound-client');
const { parseNetwork } = await importBuilt('platform/outbound/address-policy');
const { cert, key, certFile } = selfSigned('localhost');
const GET = { method: 'GET', headers: {} };

const server = createSecureServer({ cert, key, allowHTTP1: true }, (request, response) => {
  if (request.url !== '/silent')
    response.end(
      JSON.stringify({
        version: request.httpVersion,
        port: request.socket.remotePort,
        user_id: 1,
        username: 'bot',
      }),
    );
});
await once(server.listen(0, '127.0.0.1'), 'listening');
const origin = `https://localhost:${server.address().port}`;
const copper = useCopper({
  COPPER_MAX_CA_FILE: certFile,
  COPPER_MAX_API_URL: origin,
  COPPER_TELEGRAM_API_URL: origin,
});
const pools = [];
afterAll(() => {
  pools.forEach((pool) => pool.close());
  server.close();
});

function openPool(tls = { ca: cert }, allowed = [parseNetwork('127.0.0.1')]) {
  pools.push(new OutboundClient(allowed).openPool(tls));
  const pool = pools.at(-1);
  return {
    '1.1': (path = '/', options?) => pool.request(new URL(origin + path), { ...GET, ...options }),
    '2.0': (path = '/', options?) =>
      pool.requestOverHttp2(new URL(origin + path), 'owner', {
        method: 'POST',
        headers: {},
        body: '',
        ...options,
      }),
  };
}

describe.each(['1.1', '2.0'])('over TLS and HTTP/%s', (version) => {
  test('requests share a connection, and get a new one after a timeout', async () => {
    const send = openPool()[version];
    const seen = async () => JSON.parse((await send()).body);
    const first = await seen();
    expect([first.version, await seen()]).toEqual([version, first]);
    await expect(send('/silent', { timeoutMs: 50 })).rejects.toMatchObject({ code: 'ETIMEDOUT' });
    expect((await seen()).port).not.toBe(first.port);
  });

  test('the certificate and the address are checked', async () => {
    await expect(openPool({})[version]()).rejects.toMatchObject({ code: 'DEPTH_ZERO_SELF_SIGNED_CERT' });
    await expect(openPool({ ca: cert }, [])[version]()).rejects.toMatchObject({
      code: 'ERR_BLOCKED_ADDRESS',
    });
  });
});

test('a reply that is too long is given without its body', async () => {
  expect(await openPool()['1.1']('/', { maxBytes: 5 })).toMatchObject({ status: 200, body: { length: 0 } });
});

test("the authority that Max needs is trusted for Max's requests only", async () => {
  const site = await copper.site();
  expect((await site.ok('put', '/channels/max', { botToken: 'token' })).status).toBe('active');
  expect((await site.ok('put', '/channels/telegram', { botToken: '1:token' })).error).toContain(
    'No secure connection',
  );
});
