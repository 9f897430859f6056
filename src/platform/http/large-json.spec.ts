import fc from 'fast-check';
import { RawJson, toJsonBytes } from './large-json.js';

const parsed = async (value) => JSON.parse((await toJsonBytes(value)).toString());

test('a large value reads as it does after JSON.stringify', async () => {
  const long = 'x'.repeat(140_000);
  await fc.assert(
    fc.asyncProperty(fc.jsonValue({ maxDepth: 3 }), fc.string({ unit: 'binary' }), async (json, name) => {
      const value = { [name]: [json, undefined, { long, json, gone: undefined }], at: new Date(0) };
      expect(await parsed(value)).toEqual(JSON.parse(JSON.stringify(value)));
    }),
    { seed: 1, numRuns: 50 },
  );
});

test('a character is not lost where a long text is cut into steps', async () => {
  for (const start of ['', 'a']) {
    const text = start + '😀"\n'.repeat(100_000);
    expect((await parsed({ text })).text === text).toBe(true);
    expect((await parsed(start + '😀'.repeat(100_000))) === start + '😀'.repeat(100_000)).toBe(true);
  }
});

test('raw JSON is put in as it is', async () => {
  expect(await parsed({ id: 1, modules: new RawJson(Buffer.from('{"a":[1]}')) })).toEqual({
    id: 1,
    modules: { a: [1] },
  });
});
