import { DeviceGaps } from './device-gaps.js';

function newGaps() {
  const gaps = new DeviceGaps();
  return (id, time, deviceId = 'chat') =>
    gaps.postpone({ id, deviceId }, 500, new Date(time))?.getTime() ?? 'now';
}

test('a device gets one message in each gap, and holds up no other device', () => {
  const ask = newGaps();
  expect([ask('a', 0), ask('b', 499), ask('c', 499, 'other'), ask('b', 500)]).toEqual([
    'now',
    500,
    'now',
    'now',
  ]);
});

test('a newer message does not overtake one that was postponed', () => {
  const ask = newGaps();
  expect([ask('a', 0), ask('b', 100), ask('c', 501), ask('b', 510), ask('c', 601)]).toEqual([
    'now',
    500,
    601,
    'now',
    1010,
  ]);
  expect([ask('d', 1010), ask('c', 1011)]).toEqual([1110, 'now']);
});

test('a postponed message that never comes back holds up the next for two seconds', () => {
  const ask = newGaps();
  expect([ask('a', 0), ask('b', 100), ask('c', 2499), ask('c', 2500)]).toEqual(['now', 500, 2599, 'now']);
});
