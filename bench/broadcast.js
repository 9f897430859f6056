import { createECDH, randomBytes } from 'node:crypto';
import { setTimeout as sleep } from 'node:timers/promises';
import { callApi } from '#dist/cli/api-client.js';
import { alternate, formatNumber, percentile } from './support/results.js';
import { TOKEN } from './support/sites.js';
import { createTeam, fetchOk } from './support/team.js';

const SUBSCRIPTIONS = 100_000;
const LEAST_RATIO = 0.5;
const MAX_MEGABYTES = 512;
const MAX_WAIT_MS = 2_000;
const MESSAGE = {
  title: 'Gift cards are here',
  text: 'Choose an amount, and we send the card by email.',
  url: 'https://shop.example/gift-cards',
};

/** @typedef {import('./support/testbed.js').Testbed} Testbed */
/** @typedef {Awaited<ReturnType<typeof createTeam>>} Team */

/** @type {(testbed: Testbed) => Promise<import('./support/results.js').Result[]>} */
export async function measureBroadcast(testbed) {
  const service = await testbed.start('push-service');
  const baseline = await testbed.start('push-baseline');
  const origin = await service.ask('origin');
  const subscriptions = Array.from({ length: SUBSCRIPTIONS }, (_, index) =>
    newSubscription(`${origin}/${index}`),
  );
  const team = await createSender(testbed, 'bench');
  await addSubscribers(testbed, team, subscriptions);
  await baseline.ask('load', subscriptions);

  /** @type {(send: () => Promise<unknown>) => Promise<import('./support/results.js').Speed>} */
  async function speedOf(send) {
    const ms = await timeOf(send);
    const { requests, endpoints } = await service.ask('takeCounts');
    if (requests !== SUBSCRIPTIONS || endpoints !== SUBSCRIPTIONS)
      throw new Error(`${requests} pushes reached ${endpoints} subscriptions.`);
    return { rate: (1_000 * SUBSCRIPTIONS) / ms, p99: NaN };
  }
  await testbed.copper.ask('peakMemory');
  const [ours, theirs] = await alternate(
    1,
    () => speedOf(() => sendToAll(team, 250)),
    () => speedOf(() => baseline.ask('broadcast', { origin, payload: JSON.stringify(MESSAGE) })),
  );
  const megabytes = await testbed.copper.ask('peakMemory');
  const ratio = ours.rate / theirs.rate;
  return [
    {
      work: 'Web push to 100,000 subscriptions',
      copper: `${formatNumber(ours.rate)}/s, ${formatNumber(megabytes)} MB`,
      baseline: `${formatNumber(theirs.rate)}/s, ${formatNumber(await baseline.ask('peakMemory'))} MB`,
      ratio: `${ratio.toFixed(2)}×`,
      target: `≥ ${LEAST_RATIO}×, < ${MAX_MEGABYTES} MB`,
      holds: ratio >= LEAST_RATIO && megabytes < MAX_MEGABYTES,
      plotted: { ratio, target: LEAST_RATIO, isRate: true },
    },
    ...(await measureOthers(testbed, team, origin)),
  ];
}

/**
 * Times other work on an idle server, and then from the start of a broadcast to its end.
 * @type {(testbed: Testbed, team: Team, origin: string) => Promise<import('./support/results.js').Result[]>}
 */
async function measureOthers(testbed, team, origin) {
  const neighbour = await createSender(testbed, 'neighbour');
  await neighbour.send('POST', '/sites/shop/devices', {
    channel: 'web-push',
    subscription: newSubscription(`${origin}/neighbour`),
  });
  const sites = await testbed.start('sites');
  const [url] = await sites.ask('urls', 1);
  await team.send('PUT', '/sites/shop/integration', {
    url,
    authMode: 'bearer',
    token: TOKEN,
    enabled: false,
  });
  let codes = 0;
  const work = {
    "Another team's message": () => sendToAll(neighbour, 10),
    'A sync of the same site': () => team.send('POST', '/sites/shop/sync', {}),
    async 'A sign-in code'() {
      await testbed.query('DELETE FROM rate_limits');
      await callApi(testbed.url, '/auth/send-code', { body: { email: `user-${++codes}@example.com` } });
      while ((await testbed.query('SELECT FROM outgoing_mails')).length > 0) await sleep(5);
    },
  };
  /** @type {(isOver: (rounds: number) => boolean) => Promise<number[][]>} */
  async function timesUntil(isOver) {
    const times = Object.values(work).map(() => /** @type {number[]} */ ([]));
    for (let rounds = 0; !isOver(rounds); rounds += 1) {
      for (const [index, step] of Object.values(work).entries()) times[index]?.push(await timeOf(step));
      await sleep(300);
    }
    return times;
  }
  const idle = await timesUntil((rounds) => rounds === 11);
  let hasEnded = false;
  const [busy] = await Promise.all([
    timesUntil(() => hasEnded),
    sendToAll(team, 250).finally(() => (hasEnded = true)),
  ]);
  return Object.keys(work).map((name, index) => {
    const [median, slowest = NaN] = [0.5, 1].map((share) => percentile(busy[index] ?? [], share));
    return {
      work: `${name}, during it`,
      copper: `median ${formatNumber(median ?? NaN)} ms, slowest ${formatNumber(slowest)} ms`,
      baseline: `idle ${formatNumber(percentile(idle[index] ?? [], 0.5))} ms`,
      target: `slowest ≤ ${formatNumber(MAX_WAIT_MS)} ms`,
      holds: slowest <= MAX_WAIT_MS,
    };
  });
}

/** @param {() => Promise<unknown>} work */
async function timeOf(work) {
  const start = performance.now();
  await work();
  return performance.now() - start;
}

/** @param {string} endpoint */
const newSubscription = (endpoint) => ({
  endpoint,
  keys: {
    p256dh: createECDH('prime256v1').generateKeys('base64url'),
    auth: randomBytes(16).toString('base64url'),
  },
});

/** @type {(testbed: Testbed, slug: string) => Promise<Team>} */
async function createSender(testbed, slug) {
  const team = await createTeam(testbed, slug);
  await team.send('POST', '/sites', { name: 'shop' });
  await team.send('PUT', '/sites/shop/channels/web-push', {});
  return team;
}

/** @type {(team: Team, pollMs: number) => Promise<void>} */
async function sendToAll(team, pollMs) {
  let message = await team.send('POST', '/sites/shop/messages', { to: { all: true }, ...MESSAGE });
  while (message.status !== 'completed') {
    await sleep(pollMs);
    message = await (
      await fetchOk(`${team.url}/sites/shop/messages/${message.id}`, { headers: team.headers })
    ).json();
  }
}

/**
 * Each has a person of their own. Through the API this would take a request for each.
 * @type {(testbed: Testbed, team: Team, subscriptions: object[]) => Promise<void>}
 */
async function addSubscribers({ query }, team, subscriptions) {
  await query(
    `WITH given AS MATERIALIZED (
       SELECT team_id, id AS site_id, gen_random_uuid() AS person_id, endpoint, keys
       FROM sites, json_to_recordset($2) AS subscription(endpoint text, keys jsonb) WHERE team_id = $1
     ), added AS (
       INSERT INTO people (team_id, site_id, id, visitor_key, anonymous, created_at, updated_at)
       SELECT team_id, site_id, person_id, person_id, true, now(), now() FROM given
     )
     INSERT INTO devices (team_id, site_id, id, person_id, channel, address, address_hash, keys, seen_at, created_at)
     SELECT team_id, site_id, gen_random_uuid(), person_id, 'web-push', endpoint, md5(endpoint), keys, now(), now() FROM given`,
    [team.id, JSON.stringify(subscriptions)],
  );
  // Autovacuum would do this within a minute. It also leaves the statistics of deliveries at none, as before a first broadcast.
  await query('VACUUM ANALYZE');
}
