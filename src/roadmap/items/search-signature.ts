// A Bloom filter of a text's trigrams, stored in the item's row. It lets a search skip nearly every description that
// cannot match. Signatures are stored, so changing how they are computed needs a migration.

const BITS = 2_048;

const bitOf = (first: number, second: number, third: number): number =>
  Math.imul((first << 16) ^ (second << 8) ^ third, 0x9e3779b1) >>> 21;

const bitAt = (text: string, index: number): number =>
  bitOf(text.charCodeAt(index), text.charCodeAt(index + 1), text.charCodeAt(index + 2));

export function signatureOf(...texts: string[]): Buffer {
  const signature = Buffer.alloc(BITS / 8);
  for (const text of texts) {
    let first = text.charCodeAt(0);
    let second = text.charCodeAt(1);
    for (let index = 2; index < text.length; index += 1) {
      const third = text.charCodeAt(index);
      const bit = bitOf(first, second, third);
      first = second;
      second = third;
      signature[bit >> 3] = (signature[bit >> 3] ?? 0) | (1 << (bit & 7));
    }
  }
  return signature;
}

/** The bits, as Postgres's `get_bit` counts them, that every text which holds `query` has set. */
export const bitsOf = (query: string): number[] => [
  ...new Set(Array.from({ length: query.length - 2 }, (_, index) => bitAt(query, index))),
];
