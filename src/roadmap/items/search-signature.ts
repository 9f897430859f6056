// A Bloom filter of a text's trigrams, stored in the item's row. It lets a search skip nearly every description that
// cannot match. Signatures are stored, so changing how they are computed needs a migration.

const BITS = 2_048;

function bitAt(text: string, index: number): number {
  const run = (text.charCodeAt(index) << 16) ^ (text.charCodeAt(index + 1) << 8) ^ text.charCodeAt(index + 2);
  return Math.imul(run, 0x9e3779b1) >>> 21;
}

export function signatureOf(...texts: string[]): Buffer {
  const signature = Buffer.alloc(BITS / 8);
  for (const text of texts) {
    for (let index = 0; index + 3 <= text.length; index += 1) {
      const bit = bitAt(text, index);
      signature[bit >> 3] = (signature[bit >> 3] ?? 0) | (1 << (bit & 7));
    }
  }
  return signature;
}

/** The bits, as Postgres's `get_bit` counts them, that every text which holds `query` has set. */
export const bitsOf = (query: string): number[] => [
  ...new Set(Array.from({ length: query.length - 2 }, (_, index) => bitAt(query, index))),
];
