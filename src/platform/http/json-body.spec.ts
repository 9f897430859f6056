const { parseJson } = await importBuilt('platform/http/json-body');

const fields = (count) => Object.fromEntries(Array.from({ length: count }, (_, name) => [`f${name}`, 0]));
const parse = (value) => parseJson(Buffer.from(JSON.stringify(value)));
function refusalOf(value) {
  try {
    return parse(value) && null;
  } catch (error) {
    return JSON.stringify([error.message, error]);
  }
}

test.each([
  ['more than 100,000 values', Array.from({ length: 100_001 }, () => 'a')],
  ['an object of more than 1,000 fields', fields(1_001)],
  ['more than 10,000 fields', Array.from({ length: 11 }, () => fields(1_000))],
])('a body with %s is refused', (cause, value) => {
  expect(refusalOf(value)).toContain(cause);
});

test('the largest batch passes, and marks inside texts do not count', () => {
  const item = { ...fields(12), tags: Array.from({ length: 100 }, String) };
  expect(refusalOf({ items: Array.from({ length: 500 }, () => item) })).toBeNull();
  expect(refusalOf({ text: '\\"[{:,'.repeat(100_000) })).toBeNull();
});
