import { jest } from '@jest/globals';
import { FetchLimiter } from './fetch-limiter.js';

afterEach(() => jest.useRealTimers());

test('a caller who gets no slot for the host within 35 seconds is answered with 429', async () => {
  jest.useFakeTimers();
  const limiter = new FetchLimiter({
    env: { COPPER_SYNC_HOST_CONCURRENCY: 1, COPPER_SYNC_TEAM_CONCURRENCY: 5 },
  });
  void limiter.forCaller('first-team', 'https://shop.example/a', () => new Promise(() => {}));

  const refusal = limiter
    .forCaller('second-team', 'https://shop.example/b', async () => 'fetched')
    .catch((error) => error);
  await jest.advanceTimersByTimeAsync(35_000);

  expect(await refusal).toMatchObject({ status: 429 });
});
