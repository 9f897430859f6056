import { endOfQuietHours, isLocalTime, nextRunAfter, stepDueAt } from './local-time.js';

const BERLIN = 'Europe/Berlin';

function runs(recurrence, from, count) {
  let last = new Date(from);
  return Array.from({ length: count }, () =>
    (last = nextRunAfter({ timeZone: BERLIN, every: 1, ...recurrence }, last)).toISOString().slice(5, 16),
  );
}

test.each([
  [
    'keeps 09:00 into summer time',
    { unit: 'day', startsAt: '2026-01-01T09:00' },
    '2027-03-27',
    ['03-27T08:00', '03-28T07:00', '03-29T07:00'],
  ],
  [
    'runs once, later, on the day that has no 02:30',
    { unit: 'day', startsAt: '2026-01-01T02:30' },
    '2027-03-27',
    ['03-27T01:30', '03-28T01:30', '03-29T00:30'],
  ],
  [
    'goes back to 02:30 after starting in that gap',
    { unit: 'day', startsAt: '2027-03-28T02:30' },
    '2027-01-01',
    ['03-28T01:30', '03-29T00:30'],
  ],
  [
    'keeps the end of the month',
    { unit: 'month', startsAt: '2027-01-31T12:00' },
    '2027-02-01',
    ['02-28T11:00', '03-31T10:00', '04-30T10:00'],
  ],
  [
    'counts every second week from its start',
    { unit: 'week', every: 2, startsAt: '2027-10-04T09:00' },
    '2027-10-05',
    ['10-18T07:00', '11-01T08:00'],
  ],
  [
    'counts hours as they pass',
    { unit: 'hour', every: 6, startsAt: '2027-03-27T19:00' },
    '2027-03-27T19:00Z',
    ['03-28T00:00', '03-28T06:00'],
  ],
])('a schedule %s', (_, recurrence, from, expected) =>
  expect(runs(recurrence, from, expected.length)).toEqual(expected),
);

test('a schedule runs once on the day that has 02:30 twice', () => {
  expect(
    runs({ unit: 'day', startsAt: '2026-01-01T02:30' }, '2027-10-30', 3).map((run) => run.slice(0, 5)),
  ).toEqual(['10-30', '10-31', '11-01']);
});

test.each([
  ['2027-03-27T20:59Z', null],
  ['2027-03-27T21:00Z', '2027-03-28T06:00'],
  ['2027-03-28T05:59Z', '2027-03-28T06:00'],
  ['2027-03-28T06:00Z', null],
])('quiet hours from 22:00 to 08:00, at %s, end at %s', (now, end) => {
  expect(
    endOfQuietHours(new Date(now), BERLIN, { from: '22:00', until: '08:00' })?.toISOString().slice(0, 16) ??
      null,
  ).toBe(end);
});

test.each([
  [{ delayDays: 1 }, '03-28T13:00'],
  [{ delayMinutes: 1_440 }, '03-28T14:00'],
  [{ delayDays: 1, at: '09:00' }, '03-28T07:00'],
  [{ at: '09:00' }, '03-28T07:00'],
  [{ at: '18:00' }, '03-27T17:00'],
])('the step %j, after 15:00 on the eve of summer time, is due at %s', (step, due) => {
  expect(stepDueAt(new Date('2027-03-27T14:00Z'), BERLIN, step).toISOString().slice(5, 16)).toBe(due);
});

test.each(['2027-02-30T09:00', '2027-01-04T09:00Z', '2027-01-04', 7])('%s is no local time', (value) =>
  expect(isLocalTime(value)).toBe(false),
);
