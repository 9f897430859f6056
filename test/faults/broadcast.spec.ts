import { MINUTE } from '../support/copper.js';
import { addCrowd, openMessaging } from '../support/messaging.js';
import { ProcessCluster } from '../support/process-cluster.js';
import { startProviders } from '../support/providers/providers.js';
import { until } from '../support/until.js';

const providers = await startProviders();
const cluster = new ProcessCluster(providers.settings);
const DEVICES = 2_500;
const IN_FLIGHT = 256;

beforeAll(() => cluster.start());

/** Starts a broadcast, and waits until a part of it has gone out. Each device gets a tag of its own. */
async function startBroadcast() {
  const site = await openMessaging(cluster, providers);
  const browser = await addCrowd(cluster, providers, site, DEVICES / 2);
  const message = await site.start();
  await until(() => browser.pushes.length > 300);
  expect(browser.pushes.length).toBeLessThan(DEVICES);
  return async function repeats() {
    expect((await site.finished(message)).counts).toMatchObject({ total: DEVICES, sent: DEVICES, failed: 0 });
    expect(new Set(browser.pushes.map(({ tag }) => tag)).size).toBe(DEVICES);
    return browser.pushes.length - DEVICES;
  };
}

test('workers that are killed during a broadcast skip nobody, and repeat only what was in flight', async () => {
  const repeats = await startBroadcast();
  await Promise.all([cluster.killWorker(0), cluster.killWorker(1)]);
  cluster.clock.advance(MINUTE);
  await cluster.replaceKilledWorkers();
  expect(await repeats()).toBeLessThanOrEqual(IN_FLIGHT);
});

test('the same holds when Postgres crashes', async () => {
  const repeats = await startBroadcast();
  await cluster.whilePostgresIsDown('immediate', () => cluster.clock.advance(MINUTE));
  expect(await repeats()).toBeLessThanOrEqual(IN_FLIGHT);
});

test('workers that are stopped in order repeat nothing', async () => {
  const repeats = await startBroadcast();
  await Promise.all(cluster.workers.map((worker) => worker.stop('SIGTERM')));
  cluster.workers = [null, null];
  await cluster.replaceKilledWorkers();
  expect(await repeats()).toBe(0);
});
