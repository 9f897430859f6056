import fc from 'fast-check';
import { SEED } from '../../../test/support/arbitraries.js';
import { bitsOf, signatureOf } from './search-signature.js';

const mayHold = (text, query) => bitsOf(query).every((bit) => signatureOf(text)[bit >> 3] & (1 << (bit % 8)));

test('a text passes for every part of itself', () => {
  const text = fc.string({ unit: 'grapheme' });
  fc.assert(
    fc.property(text, text, text, (before, query, after) => mayHold(before + query + after, query)),
    { seed: SEED },
  );
});

test('it fails for other words', () => {
  expect(
    ['lantern', 'checkout', 'größe', '日本語'].filter((query) => mayHold('sell gift cards online', query)),
  ).toEqual([]);
});
