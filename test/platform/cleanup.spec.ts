import { DAY, HOUR, useCopper } from '../support/copper.js';
import { until } from '../support/until.js';

const TOKEN = 'the-token-for-metrics';
const copper = useCopper({ COPPER_METRICS_TOKEN: TOKEN });
const cleanupOf = (server) => server.service('platform/cleanup/cleanup.service', 'CleanupService');

test('a task that throws is reported, and the tasks after it still run', async () => {
  await copper.signUp();
  // Rate limits register their task before sessions do.
  await copper.database.query('ALTER TABLE rate_limits RENAME TO away');
  copper.clock.advance(8 * DAY);
  await copper.runCleanup();
  await copper.database.query('ALTER TABLE away RENAME TO rate_limits');

  expect(await copper.database.query('SELECT FROM sessions')).toEqual([]);
  expect(copper.logs.filter(({ task }) => task)).toMatchObject([
    { level: 'error', task: 'rate limits', err: { message: expect.stringContaining('rate_limits') } },
    { level: 'info', task: 'sessions', deleted: 1 },
  ]);
  const { text } = await copper.api.as(TOKEN).get('/metrics');
  expect(text).toContain('copper_cleanup_failures_total{task="rate limits"} 1');
  expect(text).toContain('copper_cleanup_failures_total{task="sessions"} 0');
});

test('the cleanup is scheduled for every hour, and only in a process that runs jobs', async () => {
  const { SchedulerRegistry } = await importNative('@nestjs/schedule');
  const api = await copper.replica({ COPPER_ROLE: 'api' });
  const ranIn = [];
  for (const server of [api, copper]) {
    (await cleanupOf(server)).register('noted', async () => (ranIn.push(server.url), 0));
    const [job] = server.app.get(SchedulerRegistry).getCronJobs().values();
    const [first, second] = job.nextDates(2);
    expect(second - first).toBe(HOUR);
    await (server === api ? api.runCleanup() : job.fireOnTick());
  }
  await until(() => ranIn.length > 0);
  await api.stop();

  expect(ranIn).toEqual([copper.url]);
  await copper.restart();
});

test('a task is repeated until it deletes nothing, and by one process at a time', async () => {
  const replica = await copper.replica();
  const calls = [];
  for (const server of [copper, replica])
    (await cleanupOf(server)).register(
      'slow',
      () => new Promise((resolve) => calls.push({ server, resolve })),
    );

  const running = copper.runCleanup();
  await until(() => calls.length === 1);
  await replica.runCleanup();
  await replica.stop();
  calls[0].resolve(10);
  await until(() => calls.length === 2);
  calls[1].resolve(0);
  await running;

  expect(calls.map(({ server }) => server === copper)).toEqual([true, true]);
});
