import { readdirSync } from 'node:fs';
import { slugsOf } from '../support/client.js';
import { DAY, MINUTE, newAddress } from '../support/copper.js';
import { heldReplies, startEndpoint } from '../support/endpoint.js';
import { ProcessCluster } from '../support/process-cluster.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, answer, itemsNamed, withItems } from '../support/replies.js';
import { startSmtp } from '../support/smtp.js';
import { until } from '../support/until.js';

const smtp = await startSmtp();
const cluster = Object.assign(new ProcessCluster({ SMTP_URL: smtp.url }), { inbox: smtp.inbox });
const SCHEDULED = { enabled: true, timeoutSeconds: 30 };
const times = (count, make) => Promise.all(Array.from({ length: count }, (_, index) => make(index)));

let team;
beforeAll(() => cluster.start());
beforeEach(async () => (team = await cluster.signUp()));
afterEach(() => team.ok('delete'));
afterAll(smtp.stop);

/** Answers after a moment, and notes how many requests were open at once. */
function counting(bodyOf) {
  let open = 0;
  const handler = (request, response) => {
    const body = JSON.stringify(bodyOf(++handler.requests));
    handler.most = Math.max(handler.most, ++open);
    setTimeout(() => (open--, answer(200, {}, body)(request, response)), 20);
  };
  return Object.assign(handler, { most: 0, requests: 0 });
}

test('servers that start at once on an empty database apply each migration once', async () => {
  const applied = cluster.everyProcess.flatMap(({ stderr }) => [
    ...stderr.matchAll(/"migration":"(\w+)".*"applied a migration"/g),
  ]);
  expect(applied.map(([, name]) => name).sort()).toEqual(
    readdirSync('prisma/migrations').filter((name) => /^\d/.test(name)),
  );
  expect(cluster.everyProcess.map(({ stderr }) => stderr).join()).not.toMatch(
    /"level":"(?:warn|error)"|Warning/,
  );
});

test('the schedule in two workers and "sync now" in the api never apply a sync twice', async () => {
  const sites = await times(12, () =>
    team.addSite(
      counting((request) => withItems(anItem({ title: `Reply ${request}` }))),
      SCHEDULED,
    ),
  );
  await cluster.caughtUp();
  for (let round = 0; round < 3; round += 1) {
    cluster.clock.advance(15 * MINUTE);
    let isOver = false;
    await Promise.all([
      cluster.caughtUp().then(() => (isOver = true)),
      ...sites.slice(0, 4).map(async (site) => {
        while (!isOver) await site.sync();
      }),
    ]);
  }
  expect(await cluster.total('copper_sync_runs_total')).toBeGreaterThanOrEqual(8 * 3);
  await until(async () => (await cluster.count('integrations WHERE lease_id IS NOT NULL')) === 0);
  for (const { endpoint, list, items } of sites) {
    const { most, requests } = endpoint.reply;
    const [item] = await items();
    expect({
      most,
      title: item.title,
      counts: [item.version, (await list('/sync-runs')).length, (await list('/snapshots')).length],
    }).toEqual({ most: 1, title: `Reply ${requests}`, counts: [requests, requests, requests] });
  }
});

test('a fetch, a transaction, a delivery and a mail that SIGKILL cuts off are done within two minutes', async () => {
  const receiver = await startReceiver(() => {});
  const held = heldReplies();
  const email = newAddress();
  await team.ok('post', '/webhooks', { url: receiver.url, events: ['roadmap.item.created'] });
  await (await team.addSite(withItems(...itemsNamed('delivering')))).sync();
  await receiver.received(1);
  const fetching = await team.addSite(held, SCHEDULED);
  await until(() => held.waiting.length === 1);
  smtp.isSilent = true;
  await team.ok('post', '/invitations', { email });
  await until(() => smtp.recipients.includes(email));

  let storing;
  await cluster.whileBlocking('snapshots', async (blocked) => {
    storing = await team.addSite(withItems(...itemsNamed('storing')), SCHEDULED);
    await blocked();
    await Promise.all([cluster.killWorker(0), cluster.killWorker(1)]);
  });
  expect([await storing.items(), await storing.list('/sync-runs')]).toEqual([[], []]);
  expect([
    await cluster.count('integrations WHERE lease_id IS NOT NULL'),
    await cluster.count('webhooks WHERE claim_id IS NOT NULL'),
    await cluster.count('outgoing_mails WHERE lease_id IS NOT NULL'),
  ]).toEqual([2, 1, 1]);

  [fetching.endpoint.reply, receiver.respond, smtp.isSilent] = [
    withItems(...itemsNamed('fetching')),
    answer(204),
    false,
  ];
  await cluster.replaceKilledWorkers();
  // Waiting for a result gives up after 40 seconds, which makes two minutes.
  cluster.clock.advance(80_000);
  await cluster.mailTo(email);
  await until(async () => (await team.list('/webhook-deliveries?status=succeeded')).length === 3);

  expect(receiver.messages.map(({ data }) => data.item.slug).sort()).toEqual([
    'delivering',
    'delivering',
    'fetching',
    'storing',
  ]);
  expect(receiver.messages[1].headers['webhook-id']).toBe(receiver.messages[0].headers['webhook-id']);
  for (const site of [fetching, storing])
    expect(await site.list('/sync-runs')).toMatchObject([{ status: 'succeeded' }]);
});

test('a worker that was frozen past its leases undoes nothing of what another has done meanwhile', async () => {
  await cluster.killWorker(1);
  const [frozen] = cluster.workers;
  const unanswered = [];
  const receiver = await startReceiver((_, response) => unanswered.push(response));
  const webhook = await team.ok('post', '/webhooks', {
    url: receiver.url,
    siteId: (await team.addSite()).id,
  });
  await team.ok('post', `/sites/${webhook.siteId}/roadmap-items`, { title: 'Sent', status: 'proposed' });
  const held = heldReplies();
  const site = await team.addSite(held, SCHEDULED);
  await until(() => held.waiting.length === 1 && unanswered.length === 1);

  frozen.signal('SIGSTOP');
  try {
    site.endpoint.reply = withItems(...itemsNamed('newer'));
    receiver.respond = answer(204);
    await cluster.replaceKilledWorkers();
    cluster.clock.advance(MINUTE);
    await until(async () => (await team.list('/webhook-deliveries?status=succeeded')).length === 1);
    await until(async () => (await site.items()).length === 1);
    held.waiting[0](withItems(...itemsNamed('older')));
    unanswered[0].writeHead(410).end();
  } finally {
    frozen.signal('SIGCONT');
  }
  await until(async () => (await cluster.total('copper_jobs_running')) === 0);

  expect(slugsOf(await site.items())).toEqual(['newer']);
  expect(await site.list('/sync-runs')).toMatchObject([{ status: 'succeeded' }]);
  expect(await team.list('/webhook-deliveries')).toMatchObject([
    { status: 'succeeded', attempts: [{ responseStatus: 204 }] },
  ]);
  expect((await team.read(`/webhooks/${webhook.id}`)).enabled).toBe(true);
});

test.each(['fast', 'immediate'])(
  'while Postgres restarts (%s) under load the API answers 503, no accepted write is lost, and all goes on',
  async (mode) => {
    const receiver = await startReceiver();
    const sites = await times(8, () =>
      team.addSite(
        counting((request) => withItems(anItem({ title: `Reply ${request}` }))),
        SCHEDULED,
      ),
    );
    const manual = await team.addSite();
    const accepted = [];
    const statuses = new Set();
    await cluster.caughtUp();

    let isOver = false;
    const load = times(4, async (client) => {
      for (let count = 0; !isOver; count += 1) {
        const slug = `item-${client}-${count}`;
        const { status } = await manual.post('/roadmap-items', { slug, title: slug, status: 'proposed' });
        if (status === 201) accepted.push(slug);
        statuses.add(status);
      }
    });
    const before = sites[0].endpoint.requests.length;
    cluster.clock.advance(15 * MINUTE);
    await until(() => sites[0].endpoint.requests.length > before && accepted.length > 0);
    await cluster.whilePostgresIsDown(mode, async () => {
      await until(() => statuses.has(503));
      isOver = true;
      await load;
      expect((await team.get('/sites').expect(503).expect('retry-after', '5')).body.code).toBe(
        'database_unavailable',
      );
      await cluster.api.get('/readyz').expect(503);
      await cluster.api.get('/healthz').expect(200);
      expect(await cluster.total('copper_database_up')).toBe(0);
    });

    expect(statuses).toEqual(new Set([201, 503]));
    expect(slugsOf(await manual.items())).toEqual(expect.arrayContaining(accepted));
    await team.ok('post', '/webhooks', { url: receiver.url, events: ['roadmap.item.created'] });
    for (const { endpoint } of sites) endpoint.reply = withItems(...itemsNamed('afterwards'));
    cluster.clock.advance(15 * MINUTE);
    await receiver.received(sites.length);
    expect(await cluster.count("sync_runs WHERE status <> 'succeeded'")).toBe(0);
  },
);

test('a site that is deleted during its fetch, or its transaction, leaves nothing and logs no error', async () => {
  const held = heldReplies();
  const logged = cluster.workers.map(({ stderr }) => stderr.length);
  const fetching = await team.addSite(held, SCHEDULED);
  await until(() => held.waiting.length === 1);
  await fetching.delete().expect(204);
  held.waiting[0](withItems(anItem()));

  let deleting;
  await cluster.whileBlocking('snapshots', async (blocked) => {
    const storing = await team.addSite(withItems(anItem()), SCHEDULED);
    await blocked();
    deleting = storing.delete().then(({ status }) => status);
    await until(async () => (await cluster.count('pg_locks WHERE NOT granted')) > 1);
  });
  expect(await deleting).toBe(204);
  await (await team.addSite(withItems(), SCHEDULED)).firstRun();

  expect(await cluster.count('roadmap_items')).toBe(0);
  expect([await cluster.count('sync_runs'), await cluster.count('snapshots')]).toEqual([1, 1]);
  expect(cluster.workers.map(({ stderr }, index) => stderr.slice(logged[index])).join()).not.toContain(
    '"level":"error"',
  );
});

test("after a day's downtime a host is not flooded, missed turns are not made up, and sites spread out again", async () => {
  const host = await startEndpoint(counting(() => withItems(anItem())));
  for (let site = 0; site < 60; site += 1)
    await team.addSite(withItems(), { url: `${host.url}?site=${site}`, intervalMinutes: 600 });
  const beforeDowntime = new Date(cluster.clock.now().getTime() - DAY);
  await cluster.database.query(
    'UPDATE integrations SET enabled = true, last_success_at = $1, last_reply_at = $1, next_sync_at = $1',
    [beforeDowntime],
  );
  await until(
    async () => (await cluster.count('integrations WHERE last_success_at = $1', [beforeDowntime])) === 0,
  );

  // Each of the two workers has its own limit of four.
  expect(host.reply.most).toBeLessThanOrEqual(8);
  // A site's own slot may fall within these seconds, which adds a request.
  expect(host.reply.requests).toBeLessThanOrEqual(62);
  const hours = await cluster.database.query(
    "SELECT count(*)::integer FROM integrations GROUP BY date_trunc('hour', next_sync_at)",
  );
  expect(Math.max(...hours.map(({ count }) => count))).toBeLessThan(24);
});
