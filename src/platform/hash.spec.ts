import fc from 'fast-check';
import { isDeepStrictEqual } from 'node:util';
import { hashJson } from './hash.js';

test('the order of keys does not change the hash', () => {
  expect(hashJson({ a: 1, b: [{ c: null, d: 'x' }] })).toBe(hashJson({ b: [{ d: 'x', c: null }], a: 1 }));
});

test('values that differ have different hashes, also where their texts look like the spelling of others', () => {
  const text = fc.string({ unit: fc.constantFrom(...'01";[]{}'), maxLength: 4 });
  const { value } = fc.letrec((tie) => ({
    value: fc.oneof(
      { maxDepth: 2 },
      text,
      fc.constantFrom(0, 1, 10, true, 'true', null, 'null'),
      fc.array(tie('value'), { maxLength: 2 }),
      fc.dictionary(text, tie('value'), { maxKeys: 2, noNullPrototype: true }),
    ),
  }));
  const byHash = new Map();
  const clashes = fc.sample(value, { seed: 1, numRuns: 20_000 }).filter((each) => {
    const hash = hashJson(each);
    if (!byHash.has(hash)) byHash.set(hash, each);
    return !isDeepStrictEqual(byHash.get(hash), each);
  });
  expect(byHash.size).toBeGreaterThan(5_000);
  expect(clashes).toEqual([]);
});
