import { jest } from '@jest/globals';
import { withDeadline } from './deadline.js';

afterEach(() => jest.useRealTimers());

test('an extended deadline still ends the work', async () => {
  jest.useFakeTimers();
  const late = new Error('Late');
  await withDeadline({ ms: 1_000, late, outer: undefined }, async (signal, extend) => {
    jest.advanceTimersByTime(900);
    extend(500);
    jest.advanceTimersByTime(599);
    expect(signal.aborted).toBe(false);
    jest.advanceTimersByTime(1);
    expect(signal.reason).toBe(late);
  });
});
