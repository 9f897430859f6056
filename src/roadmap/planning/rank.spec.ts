import fc from 'fast-check';
import { rankBeside } from './rank.js';

const defaultRank = fc
  .tuple(fc.constantFrom('00000000', '20260101', '99991231'), fc.integer({ min: 1, max: 6 }))
  .map(([day, id]) => `${day}7${String(id).padStart(31, '0')}`);

test('after any moves, the ranks sort as the cards were placed', () => {
  const moves = fc.array(fc.tuple(fc.nat(), fc.nat(), fc.boolean()), { maxLength: 200 });
  fc.assert(
    fc.property(fc.uniqueArray(defaultRank, { minLength: 2 }), moves, (initial, steps) => {
      const ranks = initial.toSorted();
      for (const [from, to, isAbove] of steps) {
        ranks.splice(from % ranks.length, 1);
        const index = to % ranks.length;
        const rank = rankBeside(
          ranks[index],
          isAbove ? 'above' : 'below',
          ranks[index + (isAbove ? 1 : -1)] ?? null,
        );
        ranks.splice(index + Number(isAbove), 0, rank);
        expect([...new Set(ranks)].sort()).toEqual(ranks);
      }
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('moving cards to the top does not make ranks longer', () => {
  let top = '20260101'.padEnd(40, '7');
  for (let move = 0; move < 5_000; move += 1) top = rankBeside(top, 'above', null);
  expect(top).toHaveLength(40);
});
