import { isAllowedOrigin, normalizeOrigin } from './origins.js';

test.each([
  ['example.com', 'example.com'],
  [' HTTPS://WWW.Example.com/contact/ ', 'example.com'],
  ['example.com.', 'example.com'],
  ['https://*.example.co.uk/', '*.example.co.uk'],
  ['*.shop.github.io', '*.shop.github.io'],
  ['www.github.io', 'www.github.io'],
  ['bücher.de', 'xn--bcher-kva.de'],
  ['shop.example', 'shop.example'],
  ['example.com:8443', 'example.com:8443'],
  ['http://example.com:80', 'example.com'],
  ['http://localhost:3000', 'localhost:3000'],
  ['127.0.0.1', '127.0.0.1'],
  ['[::1]:8080', '[::1]:8080'],
])('"%s" is stored as %s', async (typed, origin) => {
  expect(await normalizeOrigin(typed)).toEqual({ origin });
});

test.each([
  '*',
  '*.',
  '*.com',
  '*.co.uk',
  '*.github.io',
  '*.vercel.app',
  'ex*ample.com',
  'a.*.example.com',
  '*example.com',
  'intranet',
  'null',
  'printer.local',
  '10.0.0.1',
  '192.168.1.1',
  '*.8.8.8.8',
  'user@example.com',
  'ftp://example.com',
  'example.com example.org',
  'example.com,example.org',
  '/contact',
])('"%s" is refused', async (typed) => {
  expect(await normalizeOrigin(typed)).toEqual({ error: expect.any(String) });
});

test.each([
  [
    'example.com',
    ['https://example.com', 'http://www.example.com', 'https://example.com:8443/page'],
    ['https://shop.example.com', 'https://example.com.evil.org', 'https://wwwexample.com', 'null', undefined],
  ],
  [
    '*.example.com',
    ['https://example.com', 'https://a.b.example.com'],
    ['https://badexample.com', 'https://example.com@evil.org', 'file://example.com'],
  ],
  ['localhost:3000', ['http://localhost:3000'], ['http://localhost:3001', 'http://localhost']],
  ['[::1]', ['http://[::1]:5173'], ['http://127.0.0.1']],
])('%s allows its own pages and no others', (entry, own, others) => {
  expect([...own, ...others].filter((source) => isAllowedOrigin([entry], source))).toEqual(own);
});
