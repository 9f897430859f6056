import fc from 'fast-check';
import { SEED } from '../../../test/support/arbitraries.js';
import { readDay, readInstant } from './dates.js';

test.each([
  '2026-03-10',
  '2026-3-10',
  ' 2026/03/10 ',
  '2026.03.10',
  '20260310',
  20260310,
  '2026年3月10日',
  '2026-03-10 14:05',
  '2026-03-10T00:00:00.000Z',
  '2026-03-10T23:30:00-08:00',
  '2026-03-10T00:30:00+0900',
  '2026-03-10T17:00:00-07:00',
  '2026-03-10 00:00:00 +0000 UTC',
  '2026-03-10T09:00+01:00[Europe/Paris]',
  'March 10, 2026',
  'Mar. 10th 2026',
  '10 march 2026',
  '10-Mar-2026',
  '10th of March, 2026',
  'Tuesday, March 10, 2026 at 2:05 PM',
  'Tue, 10 Mar 2026 23:00:00 PST',
  'Mon Mar 09 2026 17:00:00 GMT-0700 (Pacific Daylight Time)',
  'Mon Mar 09 2026 21:30:00 GMT-0230',
  'Tue Mar 10 2026 05:45:00 GMT+0545 (नेपाल समय)',
  'Tue Mar 10 2026 00:00:00 GMT+0900 (Japan Standard Time)',
  'Tue Mar 10 2026 17:00:01 GMT-0700 (Pacific Daylight Time)',
])('%s is 10 March', (value) => expect(readDay(value)).toEqual({ day: '2026-03-10' }));

test.each([
  ['25/06/2026', '2026-06-25'],
  ['6/25/2026', '2026-06-25'],
  ['25.6.2026', '2026-06-25'],
  ['04/04/2026', '2026-04-04'],
  ['Sept 3, 2026', '2026-09-03'],
  ['2028-02-29', '2028-02-29'],
])('%s has the one reading %s', (value, day) => expect(readDay(value)).toEqual({ day }));

test.each(['03/04/2026', '3.4.2026', '03-04-2026 10:00'])(
  '%s is ambiguous until an order is given',
  (value) => {
    expect(readDay(value)).toEqual({ day: null, fault: 'ambiguous' });
    expect([readDay(value, 'day-first').day, readDay(value, 'month-first').day]).toEqual([
      '2026-04-03',
      '2026-03-04',
    ]);
  },
);

test.each([
  ...[
    '2026-02-30',
    '2026-02-29',
    '2026-13-01',
    '31/31/2026',
    '0000-01-01',
    '2026-03-10T25:00',
    '2026-03-100',
    '2026-03',
  ],
  ...[
    'March 2026',
    'Q3',
    'dark-mode',
    'Invalid Date',
    'Marvel 10 2026',
    '10/03/26',
    '2026-03-10 to 2026-04-01',
    2026,
    1773100800,
    true,
    {},
  ],
])('%j names no day', (value) => expect(readDay(value)).toEqual({ day: null, fault: 'invalid' }));

test('a bare day, printed by JavaScript in any time zone, is that day', () => {
  const days = fc.date({ min: new Date('1990-01-01'), max: new Date('2060-01-01'), noInvalidDate: true });
  const zones = fc.constantFrom(...Intl.supportedValuesOf('timeZone'));
  fc.assert(
    fc.property(days, zones, (date, timeZone) => {
      const day = date.toISOString().slice(0, 10);
      const format = new Intl.DateTimeFormat('en-US', {
        ...{ timeZone, weekday: 'short', month: 'short', day: '2-digit', year: 'numeric' },
        ...{
          hour: '2-digit',
          minute: '2-digit',
          second: '2-digit',
          hourCycle: 'h23',
          timeZoneName: 'longOffset',
        },
      });
      const part = Object.fromEntries(
        format.formatToParts(new Date(day)).map(({ type, value }) => [type, value]),
      );
      const offset = part.timeZoneName.slice(3).replace(':', '') || '+0000';
      const printed = `${part.weekday} ${part.month} ${part.day} ${part.year} ${part.hour}:${part.minute}:${part.second} GMT${offset} (Local Time)`;
      expect(readDay(printed)).toEqual({ day });
    }),
    { seed: SEED, numRuns: 300 },
  );
});

test.each([
  ['2026-03-10T23:30:00-08:00', '2026-03-11T07:30:00.000Z'],
  ['2026-03-10T09:00:00.123456Z', '2026-03-10T09:00:00.123Z'],
  ['2026-03-10', '2026-03-10T00:00:00.000Z'],
  ['2026-03-10 12:15 am', '2026-03-10T00:15:00.000Z'],
  ['Tue, 10 Mar 2026 09:00:00 GMT', '2026-03-10T09:00:00.000Z'],
  ['Tue, 10 Mar 2026 09:00:00 CST', null],
  ['9999-12-31T23:00:00-05:00', null],
  ['recently', null],
])('the instant of %s is %s', (value, instant) => expect(readInstant(value)).toBe(instant));

test('text of more than 200 characters is not read as a date', () => {
  const padded = (length) => `10 March${' '.repeat(length - 12)}2026`;
  expect([readDay(padded(200)).day, readDay(padded(201)).day]).toEqual(['2026-03-10', null]);
});
