import { isTrusted } from './credential.js';

test.each([
  ['http://a.example/x', 'http://a.example/y', true],
  ['http://a.example/x', 'https://a.example/x', true],
  ['https://a.example/x', 'http://a.example/x', false],
  ['http://a.example/x', 'https://a.example:8443/x', false],
  ['http://a.example:8080/x', 'https://a.example/x', false],
  ['https://a.example/x', 'https://www.a.example/x', false],
])('from %s, the token may go to %s: %s', (saved, target, expected) => {
  expect(isTrusted(new URL(target), new URL(saved))).toBe(expected);
});
