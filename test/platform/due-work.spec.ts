import { randomUUID } from 'node:crypto';
import { MINUTE, useCopper } from '../support/copper.js';
import { until } from '../support/until.js';

const { DueWorkService } = await importBuilt('platform/due-work/due-work.service');
const { DueWorkStore } = await importBuilt('platform/due-work/due-work.store');
const { MetricsService } = await importBuilt('platform/metrics/metrics.service');

const copper = useCopper();
const TABLE = { name: 'tasks', dueColumn: 'due_at', priorityColumn: 'priority', failuresColumn: 'failures' };
const TEAMS = Array.from({ length: 3 }, () => randomUUID()).sort();
const workers = [];

beforeAll(() =>
  copper.database.query(`CREATE TABLE tasks (
    team_id uuid, id uuid DEFAULT gen_random_uuid(), priority work_priority, due_at timestamptz,
    failures integer DEFAULT 0, lease_id uuid, lease_expires_at timestamptz)`),
);
afterEach(async () => {
  for (const worker of workers.splice(0)) await worker.stop();
  await copper.database.query('TRUNCATE tasks');
});

const addTasks = (count, teamId, { priority = 'normal', minutesOverdue = 1 } = {}) =>
  copper.database.query(
    'INSERT INTO tasks (team_id, priority, due_at) SELECT $1, $2, $3 FROM generate_series(1, $4)',
    [teamId, priority, new Date(copper.clock.now() - minutesOverdue * MINUTE), count],
  );
const tasks = (condition = 'TRUE') => copper.database.query(`SELECT * FROM tasks WHERE ${condition}`);

async function complete({ id }) {
  await copper.database.query('UPDATE tasks SET due_at = NULL WHERE id = $1', [id]);
}

/** A handler whose jobs run until the test ends them with `job.end()`. */
const hold = (job) => new Promise((resolve) => (job.end = resolve));

/** What one process does for the table. `started` lists its jobs in order. */
async function startWorker({ run = complete, ...options } = {}) {
  const db = await copper.service('platform/database/database', 'Database');
  const settings = await copper.service('platform/config/settings', 'Settings');
  const metrics = new MetricsService({ env: {} }, db);
  const warnings = [];
  const started = [];
  const service = new DueWorkService(
    db,
    copper.clock,
    settings,
    { warn: (entry) => warnings.push(entry) },
    metrics,
  );
  const work = { kind: 'task', table: TABLE, concurrency: 2, leaseMs: MINUTE, pollMs: 20, ...options };
  const queue = service.register({ ...work, run: (job) => started.push(job) && run(job) });
  service.onApplicationBootstrap();

  const worker = {
    queue,
    started,
    warnings,
    metrics: () => metrics.registry.metrics(),
    hasStarted: (count) => until(() => started.length >= count),
    shutDown: () => service.beforeApplicationShutdown(),
    async stop() {
      const stopped = worker.shutDown();
      for (const job of started) job.end?.();
      await stopped;
    },
  };
  workers.push(worker);
  return worker;
}

test('a job that outlasts its first lease keeps its row, but an expired lease is not renewed', async () => {
  await addTasks(1, TEAMS[0]);
  const worker = await startWorker({ run: hold, leaseMs: 1_500, concurrency: 1 });
  await worker.hasStarted(1);
  const [first] = await tasks();
  await until(async () => (await tasks())[0].lease_expires_at > first.lease_expires_at);

  const store = new DueWorkStore(await copper.service('platform/database/database', 'Database'), TABLE);
  await store.extend(worker.started, new Date('2100-01-01'), new Date('2100-01-02'));
  expect(await tasks("lease_expires_at < '2100-01-01'")).toMatchObject([{ lease_id: first.lease_id }]);
});

test('a locked row does not keep the leases of other jobs from being renewed', async () => {
  await addTasks(3, TEAMS[0]);
  await (await startWorker({ run: hold, leaseMs: 1_500, concurrency: 10 })).hasStarted(3);
  const [locked, ...others] = await tasks();
  const db = await copper.service('platform/database/database', 'Database');

  await db.transaction(async (tx) => {
    await tx.$queryRawUnsafe(`SELECT 1 FROM ${TABLE.name} WHERE id = '${locked.id}' FOR UPDATE`);
    const renewed = `lease_expires_at > '${new Date(Date.now() + 1_500).toISOString()}'`;
    const rows = await until(async () => (await tasks(renewed)).length > 0 && tasks(renewed));
    expect(rows.map(({ id }) => id).sort()).toEqual(others.map(({ id }) => id).sort());
  });
});

test('two processes run each due row once, and leave rows that are not due', async () => {
  for (const team of TEAMS) await addTasks(40, team);
  await addTasks(1, TEAMS[0], { minutesOverdue: -10 });
  const both = [await startWorker(), await startWorker()];
  await until(async () => (await tasks('due_at IS NOT NULL OR lease_id IS NOT NULL')).length === 1);

  const ids = both.flatMap(({ started }) => started.map(({ id }) => id));
  expect([ids.length, new Set(ids).size]).toEqual([120, 120]);
});

test("teams take turns, however long and old one team's backlog is", async () => {
  await addTasks(1_000, TEAMS[1], { minutesOverdue: 60 });
  await addTasks(3, TEAMS[0]);
  await addTasks(3, TEAMS[2]);
  const worker = await startWorker({ concurrency: 1 });
  await worker.hasStarted(11);

  const order = worker.started.slice(0, 11).map(({ teamId }) => TEAMS.indexOf(teamId));
  expect(order).toEqual([0, 1, 2, 0, 1, 2, 0, 1, 2, 1, 1]);
});

test("a team's rows run by priority, and then the longest overdue first", async () => {
  const rows = [
    ['bulk', 9],
    ['normal', 1],
    ['normal', 2],
    ['urgent', 0],
  ];
  for (const [priority, minutesOverdue] of rows) await addTasks(1, TEAMS[0], { priority, minutesOverdue });
  const expected = await tasks('TRUE ORDER BY priority, due_at');
  const worker = await startWorker({ concurrency: 1, run: (job) => hold(job).then(() => complete(job)) });
  for (let count = 1; count <= rows.length; count += 1) {
    await worker.hasStarted(count);
    worker.started[count - 1].end();
  }

  expect(worker.started.map(({ id }) => id)).toEqual(expected.map(({ id }) => id));
});

test('a process claims only what it can start, and urgent work starts while bulk work fills every slot', async () => {
  await addTasks(50, TEAMS[0], { priority: 'bulk' });
  const worker = await startWorker({ run: hold });
  await worker.hasStarted(2);
  await addTasks(1, TEAMS[0], { priority: 'urgent' });
  await worker.hasStarted(3);

  expect((await tasks('lease_id IS NOT NULL ORDER BY priority')).map(({ priority }) => priority)).toEqual([
    'urgent',
    'bulk',
    'bulk',
  ]);
  expect(await worker.metrics()).toMatch(/jobs_waiting{kind="task"} 48\n[^]*jobs_running{kind="task"} 3\n/);
});

test("one team's slow jobs leave slots for the others", async () => {
  await addTasks(50, TEAMS[0]);
  const worker = await startWorker({ concurrency: 3, teamConcurrency: 2, run: hold });
  await worker.hasStarted(2);
  await addTasks(1, TEAMS[1]);
  await worker.hasStarted(3);

  expect(worker.started.map(({ teamId }) => teamId)).toEqual([TEAMS[0], TEAMS[0], TEAMS[1]]);
});

test('a backlog is worked off without waiting for the next poll', async () => {
  await addTasks(20, TEAMS[0]);
  const worker = await startWorker({ pollMs: 60 * MINUTE });
  worker.queue.pollAfterCommit(await copper.service('platform/database/database', 'Database'));
  await until(async () => (await tasks('due_at IS NOT NULL')).length === 0);

  expect(worker.started).toHaveLength(20);
});

test('a feature can hold claims back', async () => {
  await addTasks(50, TEAMS[0]);
  const waiting = [];
  const worker = await startWorker({
    concurrency: 10,
    run: hold,
    whenReady: () => new Promise((resolve) => waiting.push(resolve)),
  });
  await until(() => waiting.length === 1);
  waiting[0](3);
  await until(() => waiting.length === 2);

  expect(worker.started).toHaveLength(3);
  waiting[1](0);
});

test('a job that throws is reported, and retried after the wait for its number of failures', async () => {
  await addTasks(1, TEAMS[0]);
  const worker = await startWorker({
    retryDelay: (failures) => failures * 10 * MINUTE,
    run: () => Promise.reject(new Error('Broken')),
  });

  for (const failures of [1, 2]) {
    const task = await until(async () => (await tasks(`failures = ${failures} AND lease_id IS NULL`))[0]);
    expect((task.due_at - copper.clock.now()) / MINUTE).toBeCloseTo(10 * failures, 0);
    expect(worker.warnings).toMatchObject(
      Array(failures).fill({ kind: 'task', id: task.id, err: { message: 'Broken' } }),
    );
    expect(await worker.metrics()).toContain(`jobs_total{kind="task",outcome="failed"} ${failures}`);
    copper.clock.advance(10 * MINUTE);
  }
});

test('postponing does not bring back a row that was switched off during its job', async () => {
  await addTasks(2, TEAMS[0]);
  const postponeUntil = new Date(copper.clock.now().getTime() + 10 * MINUTE);
  const worker = await startWorker({ run: (job) => hold(job).then(() => ({ postponeUntil })) });
  await worker.hasStarted(2);
  await complete(worker.started[0]);
  await worker.stop();

  expect(await tasks('TRUE ORDER BY due_at')).toMatchObject([{ due_at: postponeUntil }, { due_at: null }]);
});

test('when a lease expires another process takes the row, and the first can no longer release it', async () => {
  await addTasks(1, TEAMS[0]);
  const stalled = await startWorker({ concurrency: 1, run: hold });
  await stalled.hasStarted(1);
  const other = await startWorker({ run: hold });
  expect(await other.queue.lease(TEAMS[0], stalled.started[0].id)).toBeNull();

  copper.clock.advance(MINUTE);
  await other.hasStarted(1);
  await stalled.stop();

  expect(await tasks()).toMatchObject([{ lease_id: other.started[0].leaseId }]);
});

test('a job that is cut off by a shutdown stays due, and has not failed', async () => {
  await addTasks(1, TEAMS[0]);
  const [before] = await tasks();
  const worker = await startWorker({
    run: ({ signal }) => new Promise((_, reject) => (signal.onabort = reject)),
  });
  await worker.hasStarted(1);
  await worker.shutDown();

  expect([await tasks(), worker.warnings]).toEqual([[before], []]);
});
