import fc from 'fast-check';
import { SEED } from '../../../test/support/arbitraries.js';
import { fingerprintOf } from './body-fingerprint.js';

const DETAILS = { contentType: 'application/json', movedTo: null };
const EARLY = '2026-03-10T09:00:00.000Z';
const LATE = '2026-03-10T10:15:00+01:00';

const of = (text, details = DETAILS) => fingerprintOf(Buffer.from(text), details);
const ignoresTime = (template) => of(template.replace('TIME', EARLY)) === of(template.replace('TIME', LATE));

test.each([
  '{"fetchedAt":"TIME","modules":{}}',
  '{\n  "site": "shop",\n  "fetchedAt" : "TIME" ,\n  "modules": {}\n}',
  `{"modules":{"roadmaps":["${'x'.repeat(2_000)}"]},"fetchedAt":"TIME","version":1}\n`,
])("the envelope's own time is left out (%#)", (template) => {
  expect(ignoresTime(template)).toBe(true);
});

test.each([
  '{"modules":{"fetchedAt":"TIME"}}',
  '{"modules":{"blog":1,"fetchedAt":"TIME"}}',
  '{"modules":{"roadmaps":[{"a":1,"fetchedAt":"TIME"}]},"version":1}',
  '{"site":"a,\\"fetchedAt\\":\\"TIME\\",","modules":{}}',
  '{"lastfetchedAt":"TIME","modules":{}}',
])('any other time counts: %s', (template) => {
  expect(ignoresTime(template)).toBe(false);
});

test('a time that would get a warning counts, as do the headers that reading depends on', () => {
  const body = (time) => `{"fetchedAt":"${time}","modules":{}}`;
  const all = [
    ...[EARLY, 'today', '2026-03-99T09:00:00Z', ''].map((time) => of(body(time))),
    of(body(EARLY), { ...DETAILS, contentType: 'text/plain' }),
    of(body(EARLY), { ...DETAILS, movedTo: 'https://shop.example/' }),
  ];
  expect(new Set(all).size).toBe(all.length);
});

test('a change to any byte outside the time gives another fingerprint', () => {
  const body = `{"site":"a","fetchedAt":"${EARLY}","modules":{"roadmaps":[{"fetchedAt":"${EARLY}"}]}}`;
  const start = body.indexOf(EARLY);
  const outside = fc.nat(body.length - 1).filter((index) => index < start || index >= start + EARLY.length);
  fc.assert(
    fc.property(outside, fc.constantFrom('', ...'{}[]",:1a \\'), (index, character) => {
      const changed = body.slice(0, index) + character + body.slice(index + 1);
      return changed === body || of(changed) !== of(body);
    }),
    { seed: SEED, numRuns: 1_000 },
  );
});
