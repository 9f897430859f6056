import { withoutUrlSecrets } from './url-secrets.js';

test.each([
  [
    '    at pay (https://shop.example/reset?token=abc#top:12:34)',
    '    at pay (https://shop.example/reset:12:34)',
  ],
  [
    'at http://127.0.0.1:8080/?token=abc:1:2\nat f (/a.js?v=1:3:4)',
    'at http://127.0.0.1:8080/:1:2\nat f (/a.js:3:4)',
  ],
  ['pay@https://shop.example/reset?to=ann@example.com:12:34', 'pay@https://shop.example/reset:12:34'],
  [
    'at eval (eval at f (https://a.example/?t=(1):1:2), <anonymous>:3:4)',
    'at eval (eval at f (https://a.example/:1:2), <anonymous>:3:4)',
  ],
  ['at app.js?8f3a:1:2', 'at app.js:1:2'],
  ['/src/app.ts?t=1:12', '/src/app.ts:12'],
  ['/login?auth=ann:1234', '/login'],
  ['GET /reset?token=abc failed', 'GET /reset failed'],
  ['See /reset?abc, or ../reset#abc.', 'See /reset, or ../reset.'],
  [
    'shop.example/reset#abc and shop.example:8080/reset?abc',
    'shop.example/reset and shop.example:8080/reset',
  ],
  ['api/reset?token=abc and reset#access_token=abc', 'api/reset and reset'],
  ['https://shop.example/#/reset?token=abc', 'https://shop.example/'],
  ['#/reset?token=abc', '#/reset'],
  ['https://shop.example?to=ann@example.com&token=abc', 'https://shop.example'],
  ['http://localhost:3000?to=ann@example.com&token=abc', 'http://localhost:3000'],
  ['https://shop.example/größe?name=Zoë&next=https://b.example/?c=d', 'https://shop.example/größe'],
  ["Cannot load '/a?name=O'Neil&token=abc'.", "Cannot load '/a'."],
  ['{"url":"/a?token=YQ==","status":404}', '{"url":"/a","status":404}'],
  ['/a?filter={"name":"ann"}&token=abc failed', '/a failed'],
  ['wss://ann:p@ss@shop.example/live?key=abc', 'wss://shop.example/live'],
  ['https://ann:p#s?s@shop.example/', 'https://shop.example/'],
  ['https://token@shop.example', 'https://shop.example'],
  ['?token=abc', '?'],
  ['https://a.example/a?f={"a": "b", "c": 1}&token=abc failed', 'https://a.example/a failed'],
  [
    'No route for https%3A%2F%2Fa.example%2Freset%3Ftoken%3Dabc%26b%3D1.',
    'No route for https%3A%2F%2Fa.example%2Freset',
  ],
])('%j becomes %j', (text, cleaned) => {
  expect(withoutUrlSecrets(text)).toBe(cleaned);
  expect(withoutUrlSecrets(cleaned)).toBe(cleaned);
});

test.each([
  'Really? #1',
  'Invalid regular expression: /(a?)+b/: Nothing to repeat',
  'Is it in /docs? Yes/no?!',
  'See acme/shop#12 and C#',
  'Minified React error #418',
  "Cannot read properties of undefined (reading 'user?.name')",
  'at Basket.#total (https://shop.example/node_modules/@acme/cart.js:1:2)',
  'at webpack://@acme/cart/index.js:1:2',
  '\'a[href="#top"]\' and div#app are not found',
  'Write to ann@example.com',
  '読み/書き?できません',
])('%j stays as it is', (text) => expect(withoutUrlSecrets(text)).toBe(text));

test.each(['/', '(/', '//a:', '?', '?a', '#a:1', ':1', ')', '="', '.ab/', '@'])(
  'a long run of %j before a query does not hide it',
  (piece) => expect(withoutUrlSecrets(`${piece.repeat(200_000)} /a?token=abc`)).toMatch(/ \/a$/),
);
