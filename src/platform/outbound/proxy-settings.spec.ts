import { isInternalName, parseProxyUrl, proxyFor } from './proxy-settings.js';

const HTTP_PROXY = parseProxyUrl('plain.example:3128');
const HTTPS_PROXY = parseProxyUrl('http://secure.example:3128');

test('each scheme has its own proxy', () => {
  expect(proxyFor(new URL('http://a.example'), { HTTP_PROXY, HTTPS_PROXY })?.href).toBe(
    'http://plain.example:3128/',
  );
  expect(proxyFor(new URL('https://a.example'), { HTTP_PROXY, HTTPS_PROXY })).toBe(HTTPS_PROXY);
  expect(proxyFor(new URL('https://a.example'), { HTTP_PROXY })).toBeNull();
  expect(parseProxyUrl('socks5://proxy.example')).toBeNull();
});

test.each([
  ['*', 'a.example', true],
  ['other.example, Shop.Example', 'www.shop.example', true],
  ['.shop.example', 'shop.example', true],
  ['*.shop.example', 'a.shop.example.', true],
  ['shop.example', 'workshop.example', false],
  ['shop.example:443', 'shop.example', true],
  ['shop.example:8443', 'shop.example', false],
  ['192.0.2.0/24', '192.0.2.9', true],
  ['192.0.2.1', '192.0.2.10', false],
  ['2001:db8::1', '[2001:db8::1]', true],
  ['[2001:db8::1]:8443', '[2001:db8::1]:8443', true],
  [',,', 'a.example', false],
])('with NO_PROXY=%s, whether %s is reached directly is %s', (NO_PROXY, host, isDirect) => {
  expect(proxyFor(new URL(`https://${host}`), { HTTPS_PROXY, NO_PROXY }) === null).toBe(isDirect);
});

test('names that cannot be public are told from those that can', () => {
  const names = ['wiki', 'wiki.', 'db.corp.internal', 'a.localhost', 'shop.example', 'internal.example'];
  expect(names.filter((name) => !isInternalName(name))).toEqual(['shop.example', 'internal.example']);
});
