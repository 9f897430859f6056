import { createHash } from 'node:crypto';
import { nextAfterFailure, nextAfterSuccess } from './next-sync.js';

const MINUTE = 60_000;
const INTERVAL = 900_000;
const start = new Date('2026-04-13T10:00:00Z');

test('sites that start together spread over the interval within four syncs, and none waits longer than it', () => {
  const sitesPerMinute = Array(15).fill(0);
  for (let site = 0; site < 1500; site += 1) {
    const id = createHash('md5').update(String(site)).digest('hex');
    let now = start;
    for (let sync = 1; sync <= 5; sync += 1) {
      const next = nextAfterSuccess(id, INTERVAL, now);
      expect(next - now).toBeGreaterThanOrEqual(sync === 5 ? INTERVAL : 0.75 * INTERVAL);
      expect(next - now).toBeLessThanOrEqual(INTERVAL);
      now = next;
    }
    sitesPerMinute[Math.floor((now % INTERVAL) / MINUTE)] += 1;
  }
  expect(Math.min(...sitesPerMinute)).toBeGreaterThan(70);
  expect(Math.max(...sitesPerMinute)).toBeLessThan(130);
});

test('sites that are all late go straight to their slots, which are spread evenly', () => {
  const sitesPerMinute = Array(15).fill(0);
  for (let site = 0; site < 1500; site += 1) {
    const id = createHash('md5').update(String(site)).digest('hex');
    const next = nextAfterSuccess(id, INTERVAL, start, new Date(start - 20 * MINUTE));
    sitesPerMinute[Math.floor((next - start - 1) / MINUTE)] += 1;
  }
  expect(sitesPerMinute).toHaveLength(15);
  expect(Math.max(...sitesPerMinute)).toBeLessThan(130);
});

test('after any number of failures the wait has jitter and is at most six hours', () => {
  const waits = Array.from({ length: 50 }, () => nextAfterFailure(5000, INTERVAL, null, start) - start);
  expect(Math.max(...waits)).toBeLessThanOrEqual(360 * MINUTE);
  expect(Math.min(...waits)).toBeGreaterThanOrEqual(288 * MINUTE);
  expect(new Set(waits).size).toBeGreaterThan(40);
});
