import { once } from 'node:events';
import { brotliCompressSync, deflateRawSync, deflateSync, gzipSync } from 'node:zlib';
import { codesOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { anItem, answer, withItems } from '../support/replies.js';

const copper = useCopper();
const reply = withItems(anItem({ title: 'Crème brûlée' }));
const json = JSON.stringify(reply);
const TOKEN = 'lamp+9c41/e07=';
const HTML = { 'content-type': 'text/html' };

let team;
beforeAll(async () => (team = await copper.signUp()));

test.each([
  ['gzip', { 'content-encoding': 'gzip' }, gzipSync(json)],
  ['deflate', { 'content-encoding': 'deflate' }, deflateSync(json)],
  ['raw deflate', { 'content-encoding': 'deflate' }, deflateRawSync(json)],
  ['brotli', { 'content-encoding': 'br' }, brotliCompressSync(json)],
  [
    'a declared charset',
    { 'content-type': 'application/json; charset="ISO-8859-1"' },
    Buffer.from(json, 'latin1'),
  ],
  ['UTF-16', {}, Buffer.from(`\uFEFF${json}`, 'utf16le')],
  ['JSON labelled as HTML', HTML, json],
])('%s is read', async (_, headers, body) => {
  const site = await team.addSite(answer(200, headers, body));
  expect((await site.sync()).status).toBe('succeeded');
  expect(await site.items()).toMatchObject([{ title: 'Crème brûlée' }]);
});

const drip = (_, response) => {
  const timer = setInterval(() => response.write(' '), 100);
  response.writeHead(200).on('close', () => clearInterval(timer));
};
const cutShort = (_, response) =>
  response.writeHead(200, { 'content-length': 999 }).write(json, () => response.destroy());

test.each([
  ['timeout', 'no answer', () => {}, /within 1 s/],
  [
    'timeout',
    'a switch of protocols',
    answer(101, { connection: 'upgrade', upgrade: 'other' }),
    /within 1 s/,
  ],
  ['timeout', 'a body that drips', drip, /within 1 s/],
  ['connection', 'a dropped connection', (request) => request.socket.destroy(), /Check that the site is up/],
  ['connection', 'a body cut short', cutShort, /Check that the site is up/],
  ['connection', 'another protocol', (request) => request.socket.end('220 mail ready\r\n'), /port/],
  ['unauthorized', 'a 401', answer(401), /No token was sent/],
  ['unauthorized', 'a plain 403 page', answer(403, HTML, '<h1>Forbidden</h1>'), /403/],
  ['bot_protection', 'a challenge header', answer(403, { 'cf-mitigated': 'challenge' }), /firewall rule/],
  [
    'bot_protection',
    'a challenge as 429',
    answer(429, { 'x-vercel-mitigated': 'challenge' }),
    /firewall rule/,
  ],
  [
    'bot_protection',
    'a challenge page',
    answer(503, HTML, '<html><title>Just a moment...</title>'),
    /firewall rule/,
  ],
  ['not_found', 'a 404', answer(404), /path/],
  ['rate_limited', 'a 429', answer(429), /less often/],
  ['http_error', 'a 500 with valid data', answer(500, {}, json), /500/],
  ['http_error', 'a 304 that was not asked for', answer(304), /conditionally/],
  ['not_json', 'an HTML page', answer(200, HTML, '\n<!doctype html>'), /HTML page/],
  ['not_json', 'a 204', answer(204), /empty/],
  [
    'not_json',
    'a false Content-Encoding',
    answer(200, { 'content-encoding': 'gzip' }, json),
    /Content-Encoding/,
  ],
  ['not_json', 'false brotli', answer(200, { 'content-encoding': 'br' }, json), /Content-Encoding/],
  ['too_large', 'a large body', answer(200, {}, json.padEnd(10 * 2 ** 20)), /10 MiB/],
  [
    'too_large',
    'a compression bomb',
    answer(200, { 'content-encoding': 'gzip' }, gzipSync(Buffer.alloc(2 ** 26, ' '))),
    /10 MiB/,
  ],
  ['redirect', 'a loop', answer(302, { location: '/api/copper' }), /more than 5/],
  ['redirect', 'no Location', answer(302), /Location/],
  ['redirect', 'a Location that is not HTTP', answer(302, { location: 'file:///copper.json' }), /Location/],
])('%s: %s', async (code, _, handler, advice) => {
  const site = await team.addSite(handler, { timeoutSeconds: code === 'timeout' ? 1 : 30 });
  expect(await site.sync()).toMatchObject({
    status: 'failed',
    error: { code, message: expect.stringMatching(advice) },
  });
});

test('connection: a port that has closed; tls: a port that speaks plain HTTP', async () => {
  const site = await team.addSite(reply);
  const { url, server } = site.endpoint;
  expect((await site.ok('post', '/integration/test', { url: url.replace('http', 'https') })).error.code).toBe(
    'tls',
  );
  await once(server.close(), 'close');
  expect((await site.sync()).error).toMatchObject({
    code: 'connection',
    message: expect.stringContaining('refused'),
  });
});

test('64 KiB of headers are accepted, and more are named as the cause', async () => {
  const withPolicy = (length) => answer(200, { 'content-security-policy': 'a'.repeat(length) }, json);
  const site = await team.addSite(withPolicy(64 * 1024));
  expect((await site.sync()).error).toBeNull();
  expect((await site.sync(withPolicy(70 * 1024))).error).toEqual({
    code: 'too_large',
    message: expect.stringContaining('64 KiB of headers'),
  });
});

describe('redirects', () => {
  const hops = (count) => (request, response) => {
    const done = Number(/hop-(\d)/.exec(request.url)?.[1] ?? 0);
    (done < count ? answer(301, { location: `/hop-${done + 1}` }) : answer(200, {}, json))(request, response);
  };

  test('five are followed with the credential, and the new URL is named; six are not', async () => {
    const site = await team.addSite(hops(5), { authMode: 'query', token: 'abcdefgh' });
    expect((await site.sync()).warnings).toMatchObject([
      { code: 'redirected', found: `${site.endpoint.origin}/hop-5` },
    ]);
    expect(site.endpoint.requests.at(-1).url).toBe('/hop-5?api_key=abcdefgh');
    expect((await site.sync(hops(6))).error.code).toBe('redirect');
  });

  test.each(['bearer', 'header', 'query'])(
    'a %s token does not go to another origin, even in the Location',
    async (authMode) => {
      const target = await startEndpoint(answer(401));
      const forward = (request, response) =>
        answer(307, { location: target.origin + request.url })(request, response);
      const site = await team.addSite(forward, { authMode, token: TOKEN });
      const { error } = await site.sync();

      expect(error).toEqual({
        code: 'redirect',
        message: expect.stringMatching(new RegExp(`${target.url}$`)),
      });
      expect(JSON.stringify(target.requests)).not.toContain('9c41');
      target.reply = reply;
      expect((await site.sync()).status).toBe('succeeded');
    },
  );
});

test('a token that the endpoint echoes is stored and logged nowhere', async () => {
  const site = await team.addSite(reply, { authMode: 'query', token: TOKEN });
  const echoes = [
    (url) => answer(500, {}, `cannot serve ${url}`),
    (url) => answer(200, {}, `${TOKEN} ${url}`),
    (url) => answer(200, {}, JSON.stringify({ [url]: TOKEN })),
    (url) => answer(200, {}, JSON.stringify({ version: url, modules: {} })),
    (url) => answer(302, { location: `/login/${encodeURIComponent(url)}` }),
    (url) =>
      answer(
        200,
        { etag: `"${TOKEN}"`, 'content-type': `text/${TOKEN}` },
        JSON.stringify(withItems(anItem({ status: url, description: TOKEN }))),
      ),
  ];
  const runs = [];
  for (const echo of echoes)
    runs.push(await site.sync((request, response) => echo(request.url)(request, response)));

  expect(codesOf(runs.at(-1).warnings)).toContain('token_in_reply');
  const stored = await copper.dump();
  expect(JSON.stringify([runs, stored, copper.logs])).not.toContain('9c41/');
  expect(JSON.stringify([runs, stored, copper.logs])).not.toContain('9c41%');
});

describe('the address guard', () => {
  test('checks each redirect', async () => {
    const inner = await startEndpoint(reply);
    // Still this machine's loopback, but outside the one address that is allowed.
    const site = await team.addSite(answer(302, { location: inner.url.replace('127.0.0.1', '127.0.0.2') }));
    expect((await site.sync()).error.code).toBe('blocked_address');
  });

  test('lets a name through to its allowed address', async () => {
    const { url } = await startEndpoint(reply);
    const site = await team.addSite(reply, { url: url.replace('127.0.0.1', 'localhost') });
    expect((await site.sync()).status).toBe('succeeded');
  });

  test('refuses loopback by default, however it is written, and names the setting', async () => {
    await copper.restart({ COPPER_ALLOWED_NETWORKS: '' });
    const site = await team.addSite(reply);
    for (const host of ['127.0.0.1', 'localhost', '2130706433', '0x7f.1', '[::ffff:127.0.0.1]']) {
      await site.ok('patch', '/integration', { url: site.endpoint.url.replace('127.0.0.1', host) });
      expect((await site.sync()).error).toEqual({
        code: 'blocked_address',
        message: expect.stringContaining('COPPER_ALLOWED_NETWORKS'),
      });
    }
    expect(site.endpoint.requests).toEqual([]);
  });
});
