import { version } from 'uuid';
import { newId } from './ids.js';

test('ids are of version 7 and sort in the order in which they were made, also within one millisecond', () => {
  const ids = Array.from({ length: 5_000 }, newId);

  expect(new Set(ids.map(version))).toEqual(new Set([7]));
  expect([...new Set(ids)].sort()).toEqual(ids);
});
