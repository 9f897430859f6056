import { setImmediate as nextTurn } from 'node:timers/promises';
import { FairSemaphore } from './fair-semaphore.js';

/** Jobs are named by their team's letter and a number, and run until the test ends them. */
function jobsIn(semaphore) {
  const started = [];
  const endings = {};
  return {
    started,
    add(name, options?) {
      const work = () => (started.push(name), new Promise((...settle) => (endings[name] = settle)));
      return semaphore.hold(name[0], work, options).catch((error) => error.message);
    },
    async end(name, error?) {
      await nextTurn();
      endings[name][error ? 1 : 0](error);
      await nextTurn();
    },
  };
}

test('a team with a long queue leaves room for another', async () => {
  const jobs = jobsIn(new FairSemaphore(2, 1));
  for (const name of ['a1', 'a2', 'a3', 'b1']) void jobs.add(name);
  await nextTurn();
  expect(jobs.started).toEqual(['a1', 'b1']);
});

test('waiting teams take turns', async () => {
  const jobs = jobsIn(new FairSemaphore(1, 1));
  for (const name of ['a1', 'a2', 'a3', 'b1', 'b2', 'c1']) void jobs.add(name);
  for (let index = 0; index < 5; index += 1) await nextTurn().then(() => jobs.end(jobs.started[index]));
  expect(jobs.started).toEqual(['a1', 'b1', 'c1', 'a2', 'b2', 'a3']);
});

test('weights stay within the capacity, and a job that is heavier than all of it runs alone', async () => {
  const jobs = jobsIn(new FairSemaphore(10, 5));
  for (const [name, weight] of Object.entries({ a1: 6, b1: 99, c1: 1 })) void jobs.add(name, { weight });
  await nextTurn();
  expect(jobs.started).toEqual(['a1']);
  await jobs.end('a1');
  expect(jobs.started).toEqual(['a1', 'b1']);
  await jobs.end('b1');
  expect(jobs.started).toEqual(['a1', 'b1', 'c1']);
});

test('a job that fails or stops waiting frees its place', async () => {
  const semaphore = new FairSemaphore(1, 1);
  const jobs = jobsIn(semaphore);
  const leaving = new AbortController();
  const results = [jobs.add('a1'), jobs.add('b1', { signal: leaving.signal })];
  void jobs.add('c1');
  leaving.abort(new Error('Left'));
  await jobs.end('a1', new Error('Failed'));

  expect(await Promise.all(results)).toEqual(['Failed', 'Left']);
  expect(jobs.started).toEqual(['a1', 'c1']);
  expect(semaphore.waitingCount).toBe(0);
});
