// For another run: FAULT_STEPS=300 FAULT_SEED=7 npm run test:faults
import fc from 'fast-check';
import { setTimeout as sleep } from 'node:timers/promises';
import { SEED } from '../support/arbitraries.js';
import { DAY, HOUR, MINUTE } from '../support/copper.js';
import { ProcessCluster } from '../support/process-cluster.js';
import { startProviders } from '../support/providers/providers.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, answer, withItems } from '../support/replies.js';
import { until } from '../support/until.js';
import { startTraffic } from './traffic.js';

const STEPS = Number(process.env.FAULT_STEPS ?? 24);
const seed = Number(process.env.FAULT_SEED ?? SEED);
const SITES = 10;

const providers = await startProviders();
const cluster = new ProcessCluster({
  ...providers.settings,
  COPPER_DELIVERY_RETENTION_DAYS: '3650',
  COPPER_MESSAGE_RETENTION_DAYS: '3650',
});
beforeAll(() => cluster.start());

const roadmap = fc.uniqueArray(
  fc.record({
    slug: fc.constantFrom(...'abcdef'),
    title: fc.constantFrom('One', 'Two', 'Three'),
    status: fc.constantFrom('proposed', 'in-progress', 'completed'),
    description: fc.constantFrom('Text', '- [x] Done\n- [ ] Open'),
  }),
  { selector: ({ slug }) => slug },
);
const BROKEN = {
  error: answer(500),
  garbage: answer(200, {}, '{"modules":'),
  dropped: ({ socket }) => socket.destroy(),
};
const step = fc.record({
  replies: fc.array(fc.oneof(roadmap, roadmap, fc.constantFrom('same', 'same', ...Object.keys(BROKEN))), {
    minLength: SITES,
    maxLength: SITES,
  }),
  choice: fc.nat(SITES - 1),
  pauseMs: fc.nat(250),
});

/** Slow enough for a fault to come in the middle. */
const slowly = (handler) => (request, response) => void setTimeout(handler, 15, request, response);

test(
  `after ${STEPS} steps of faults and changing endpoints, the database equals the endpoints, every event is delivered, and nothing that people did is lost`,
  async () => {
    const team = await cluster.signUp();
    const receiver = await startReceiver(slowly(answer(204)));
    // A key, since a session would not last a long run's days.
    const { token } = await team.addKey({ scopes: ['read', 'write'] });
    const api = team.as(token);
    await api.ok('post', '/webhooks', { url: receiver.url });
    const addSite = async () => ({
      ...(await cluster.addSite(api, withItems(), { enabled: true })),
      roadmap: [],
    });
    const sites = await Promise.all(Array.from({ length: SITES }, addSite));
    const publish = (site, reply) => {
      if (Array.isArray(reply)) site.roadmap = reply;
      site.endpoint.reply = slowly(
        BROKEN[Array.isArray(reply) ? 'same' : reply] ??
          answer(200, {}, JSON.stringify(withItems(...site.roadmap.map(anItem)))),
      );
    };

    const traffic = await startTraffic(cluster, providers);

    /** Past its leases, so that another process takes its work over. */
    async function freeze(frozen) {
      frozen.signal('SIGSTOP');
      try {
        cluster.clock.advance(6 * MINUTE);
        await sleep(1_200);
      } finally {
        frozen.signal('SIGCONT');
      }
    }
    const FAULTS = {
      killApi: () => cluster.killAndReplaceApi(),
      freezeWorker: (choice) => freeze(cluster.workers[choice % 2]),
      freezeApi: () => freeze(cluster.apiProcess),
      killWorker: (choice) => cluster.killWorker(choice % 2).then(() => cluster.replaceKilledWorkers()),
      restartPostgres: (choice) =>
        cluster.whilePostgresIsDown(choice % 2 ? 'fast' : 'immediate', () => sleep(100)),
      deleteSite: async (choice) => (await sites[choice].ok('delete'), (sites[choice] = await addSite())),
      dayPasses: () => cluster.clock.advance(DAY),
      receiverFails: async () => {
        receiver.respond = answer(503);
        await sleep(1_000);
        receiver.respond = slowly(answer(204));
      },
    };
    // Shuffled in whole sets, so that a short run has each kind too.
    const kinds = Object.keys(FAULTS);
    const faults = fc
      .sample(fc.shuffledSubarray(kinds, { minLength: kinds.length }), { seed, numRuns: STEPS })
      .flat();
    const requests = () => sites.reduce((sum, { endpoint }) => sum + endpoint.requests.length, 0);

    for (const [index, { replies, choice, pauseMs }] of fc.sample(step, { seed, numRuns: STEPS }).entries()) {
      sites.forEach((site, number) => publish(site, replies[number]));
      const before = requests();
      // The clock is advanced repeatedly, because sites may be backing off or may have synced just as it moved.
      await until(() => (cluster.clock.advance(MINUTE), requests() > before));
      const acting = traffic.act(index);
      await sleep(pauseMs);
      await FAULTS[faults[index]](choice);
      await acting;
    }

    for (const site of sites) publish(site, 'same');
    const mendedAt = cluster.clock.now();
    // Each round advances the clock past the longest back-off of a site and of a delivery.
    await until(async () => {
      cluster.clock.advance(10 * HOUR + MINUTE);
      await sleep(1_500);
      const behind = await cluster.count(
        'integrations WHERE consecutive_failures > 0 OR last_success_at <= $1',
        [new Date(mendedAt.getTime() + HOUR)],
      );
      return (
        behind +
          (await traffic.countWaiting()) +
          (await cluster.count("webhook_deliveries WHERE status = 'pending'")) ===
        0
      );
    });

    const essentials = (items) =>
      items
        .map(({ slug, title, status, summary, description = summary }) => [slug, title, status, description])
        .sort();
    for (const site of sites) expect(essentials(await site.items())).toEqual(essentials(site.roadmap));

    // Deliveries are compared with the history, because an event that was never written would have no delivery to
    // check.
    const changes = await cluster.database.query(
      "SELECT item_id || ' ' || version AS change FROM roadmap_changes WHERE team_id = $1",
      [team.id],
    );
    const told = new Set(receiver.messages.map(({ data: { item } }) => `${item?.id} ${item?.version}`));
    expect(changes.length).toBeGreaterThan(3 * STEPS);
    expect(changes.filter(({ change }) => !told.has(change))).toEqual([]);
    expect(await cluster.count("webhook_deliveries WHERE status <> 'succeeded'")).toBe(0);
    expect(await cluster.count("sync_runs WHERE error_code = 'internal_error'")).toBe(0);
    const miscounted =
      'roadmap_items item WHERE version <> (SELECT count(*) FROM roadmap_changes WHERE item_id = item.id)';
    expect(await cluster.count(miscounted)).toBe(0);
    await traffic.verify();
  },
  60_000 + STEPS * 10_000,
);
