import { countSmsSegments } from './segments.js';

test.each([
  ['a'.repeat(160), 1],
  ['ü'.repeat(161), 2],
  ['€'.repeat(81), 2],
  ['я'.repeat(70), 1],
  [`${'a'.repeat(134)}\``, 3],
])('text %# is billed as its alphabet says', (text, segments) =>
  expect(countSmsSegments(text)).toBe(segments),
);
