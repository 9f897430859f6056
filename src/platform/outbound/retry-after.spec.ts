import { parseRetryAfter } from './retry-after.js';

test.each([
  ['120', 120],
  ['Mon, 13 Apr 2026 10:30:00 GMT', 1800],
  ['Monday, 13-Apr-26 10:30:00 GMT', 1800],
  ['Mon Apr 13 10:30:00 2026', 1800],
  ['9999999999999999999999', 86_400],
  ['Mon, 13 Apr 2026 09:00:00 GMT', null],
  ['0', null],
  ['-5', null],
  ['soon', null],
  [undefined, null],
])('%s is %s seconds', (header, seconds) => {
  expect(parseRetryAfter(header, new Date('2026-04-13T10:00:00Z'))).toBe(seconds && seconds * 1000);
});
