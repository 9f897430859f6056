import { randomBytes } from 'node:crypto';
import fc from 'fast-check';
import { Spool, SPOOL_MEMORY, withSpool } from './spool.js';

test('any range reads as it was appended, from memory, from the file or from both', async () => {
  const size = fc.oneof(fc.nat(10), fc.nat(SPOOL_MEMORY + 10));
  const position = fc.nat(4 * SPOOL_MEMORY);
  await fc.assert(
    fc.asyncProperty(fc.array(size, { maxLength: 6 }), position, position, (sizes, start, length) =>
      withSpool(async (spool) => {
        const chunks = sizes.map((each) => randomBytes(each));
        for (const chunk of chunks) await spool.append(chunk);
        const whole = Buffer.concat(chunks);
        expect((await spool.read()).equals(whole)).toBe(true);
        const range = await spool.read(start, start + length);
        expect(range.equals(whole.subarray(start, start + length))).toBe(true);
      }),
    ),
    { seed: 1 },
  );
});

test('a closed spool refuses to be used', async () => {
  const spool = new Spool();
  await spool.append(randomBytes(2 * SPOOL_MEMORY));
  await spool.close();
  await expect(spool.read()).rejects.toThrow('closed');
  await expect(spool.append(Buffer.from('a'))).rejects.toThrow('closed');
});
