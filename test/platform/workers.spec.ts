import { useCopper } from '../support/copper.js';
import { metricOf } from '../support/metrics.js';
import { openPortal } from '../support/portal.js';
import { answer, anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const tasks = await importNative(new URL('../support/example-tasks.js', import.meta.url).href);
const run = async (task, input, teamId = 'a', bytes = 100) =>
  (await copper.service('platform/workers/worker-pool', 'WorkerPool')).run(task, input, { teamId, bytes });

/** Takes a team's share of the threads, until the returned function is called. */
async function occupyThreads(teamId, count = 1) {
  const flags = new Int32Array(new SharedArrayBuffer(8));
  const running = Array.from({ length: count }, () => run(tasks.WAIT, flags, teamId));
  await until(() => Atomics.load(flags, 0) > 0);
  return () => {
    Atomics.store(flags, 1, 1);
    Atomics.notify(flags, 1);
    return Promise.all(running);
  };
}

describe('the pool', () => {
  test('small input stays inline, and long lists come back whole from a thread', async () => {
    const input = { nested: { list: Array.from({ length: 1_234 }, (_, id) => ({ id })) }, short: [1] };
    expect((await run(tasks.ECHO, 1, 'a', 10)).isMainThread).toBe(true);
    expect(JSON.stringify(await run(tasks.ECHO, input))).toBe(JSON.stringify({ input, isMainThread: false }));
  });

  test("one team's queue does not hold up another's task", async () => {
    const release = await occupyThreads('a', 5);
    expect((await run(tasks.ECHO, 'done', 'b')).input).toBe('done');
    expect(await metricOf(copper, 'worker_tasks_waiting')).toBe(4);
    await release();
  });

  test.each([
    ['SPIN', 'timeout', 'more than 0.5 s'],
    ['HOARD', 'out_of_memory', 'more than 256 MiB of memory'],
    ['THROW', 'failed', 'A bug'],
  ])('%s ends as %s, and the next task runs', async (name, outcome, message) => {
    expect((await run(tasks[name]).catch((error) => error)).message).toContain(message);
    expect(await metricOf(copper, 'worker_tasks_total', { task: tasks[name].name, outcome })).toBe(1);
    expect((await run(tasks.ECHO, 'next')).input).toBe('next');
  });
});

test('a text is rendered once, however many requests and edits of other things follow', async () => {
  const portal = await openPortal(copper);
  const renderings = () => metricOf(copper, 'worker_tasks_total', { task: 'render-markdown' });
  const before = await renderings();
  const item = await portal.addItem({ description: '**Bold** words. '.repeat(1_000) });
  const readEverywhere = () =>
    Promise.all([portal.read(`/roadmap-items/${item.id}`), portal.anyone.page(`/items/${item.id}`)]);
  await Promise.all([readEverywhere(), readEverywhere()]);
  await portal.editItem(item, { title: 'Renamed' });
  const [, page] = await readEverywhere();

  expect(page.text).toContain('<strong>Bold</strong>');
  expect((await renderings()) - before).toBe(1);
});

describe('large replies', () => {
  const largeReply = withItems(anItem({ description: 'word '.repeat(40_000) }));

  test("they wait for their team's share of the memory, while other teams sync", async () => {
    const team = await copper.signUp();
    const sites = await Promise.all(Array.from({ length: 5 }, () => team.addSite(largeReply)));
    const release = await occupyThreads(team.id);
    const runs = Promise.all(sites.map((site) => site.sync()));

    await until(async () => (await metricOf(copper, 'sync_replies_waiting')) === 2);
    expect((await (await copper.site(largeReply)).sync()).status).toBe('succeeded');
    await release();
    expect((await runs).map(({ status }) => status)).toEqual(sites.map(() => 'succeeded'));
  });

  test('a reply that fills the memory of its thread fails its own sync, and keeps the stored items', async () => {
    const site = await copper.site(withItems(anItem()));
    await site.sync();
    const body = `{"version":1,"modules":{"roadmaps":{"items":[]},"other":[${'[[[[[[[[]]]]]]]],'.repeat(600_000)}0]}}`;
    expect((await site.sync(answer(200, {}, body))).error).toMatchObject({
      code: 'too_large',
      message: expect.stringContaining('256 MiB of memory'),
    });
    expect(await site.items()).toHaveLength(1);
  });

  test('a temporary folder that cannot be written is named as the cause', async () => {
    const { env } = (await importNative('node:process')).default;
    const site = await copper.site(largeReply);
    const original = env.TMPDIR;
    env.TMPDIR = '/no/such/folder';
    try {
      expect((await site.sync()).error.code).toBe('internal_error');
      const { body } = await site.upload({ 'a.md': 'word '.repeat(200_000) }).expect(503);
      expect(body.code).toBe('temporary_storage_unavailable');
    } finally {
      if (original === undefined) delete env.TMPDIR;
      else env.TMPDIR = original;
    }
    expect(JSON.stringify(copper.logs)).toContain('cannot be written in /no/such/folder (ENOENT)');
    expect((await site.sync()).status).toBe('succeeded');
  });
});
