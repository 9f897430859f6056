import { clientFor, slugsOf } from '../support/client.js';
import { MINUTE, useCopper } from '../support/copper.js';
import { heldReplies, startEndpoint } from '../support/endpoint.js';
import { answer, itemsNamed, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper({ COPPER_SYNC_HOST_CONCURRENCY: '2', COPPER_SYNC_TEAM_CONCURRENCY: '3' });
const older = withItems(...itemsNamed('older'));
const newer = withItems(...itemsNamed('newer'));

/** Answers after a moment, and notes how many requests were open at once. */
function countingReplies() {
  let open = 0;
  const handler = (request, response) => {
    handler.most = Math.max(handler.most, ++open);
    setTimeout(() => (open--, answer(200, {}, JSON.stringify(newer))(request, response)), 100);
  };
  return Object.assign(handler, { most: 0 });
}

test('two replicas and the schedule never sync one site at once', async () => {
  const replica = await copper.replica();
  const replies = countingReplies();
  const site = await copper.site(replies, { enabled: true });
  const clients = [site, clientFor(replica.url, site.token, site.path)];
  const runs = await Promise.all(
    [...clients, ...clients, ...clients].map((client) => client.ok('post', '/sync')),
  );
  await replica.stop();

  expect(runs.map(({ status }) => status)).toEqual(Array(6).fill('succeeded'));
  expect(replies.most).toBe(1);
  expect(await site.team.list('/roadmap-changes')).toHaveLength(1);
  expect(await site.list('/snapshots')).toHaveLength(1);
});

test('"sync now" waits for a running sync, and then fetches what is there by then', async () => {
  const held = heldReplies();
  const site = await copper.site(held, { enabled: true });
  await until(() => held.waiting.length === 1);
  expect((await site.read()).health).toBe('pending');

  const syncNow = site.sync(newer);
  held.waiting[0](older);
  expect(await syncNow).toMatchObject({ trigger: 'manual', status: 'succeeded' });
  expect(slugsOf(await site.items())).toEqual(['newer']);
});

test('a run that has outlived its lease does not overwrite the run that took over', async () => {
  const held = heldReplies();
  const site = await copper.site(held);
  const stalled = site.sync();
  await until(() => held.waiting.length === 1);

  copper.clock.advance(MINUTE);
  await site.sync(newer);
  held.waiting[0](older);
  await stalled;
  expect(slugsOf(await site.items('removed=any'))).toEqual(['newer']);
});

test('a run begun before the URL changed is discarded', async () => {
  const held = heldReplies();
  const site = await copper.site(held);
  const moved = await startEndpoint(newer);
  const syncNow = site.sync();
  await until(() => held.waiting.length === 1);
  await site.ok('patch', '/integration', { url: moved.url });
  held.waiting[0](older);

  expect(await syncNow).toMatchObject({ status: 'succeeded' });
  expect(slugsOf(await site.items('removed=any'))).toEqual(['newer']);
  expect(await site.list('/sync-runs')).toHaveLength(1);
});

test('a pause during a run holds', async () => {
  const held = heldReplies();
  const site = await copper.site(held, { enabled: true });
  await until(() => held.waiting.length === 1);
  await site.ok('patch', '/integration', { enabled: false });
  held.waiting[0](newer);
  await site.firstRun();
  expect((await site.read()).nextSyncAt).toBeNull();
});

test('an edit during a run that finds nothing new holds too', async () => {
  const held = heldReplies();
  const site = await copper.site(newer, { enabled: true });
  await site.firstRun();
  const run = site.sync(held);
  await until(() => held.waiting.length === 1);
  await site.ok('patch', '/integration', { enabled: false });
  held.waiting[0](newer);

  expect(await run).toMatchObject({ status: 'succeeded', changed: false });
  expect((await site.read()).nextSyncAt).toBeNull();
  expect((await site.list('/sync-runs'))[0]).toEqual(await run);
});

test('many hanging sites do not hold up the others', async () => {
  const held = heldReplies();
  const teams = [];
  while (teams.length < 14) teams.push(await copper.signUp());
  await Promise.all(
    [...teams, ...teams, ...teams].map((team) => team.addSite(held, { enabled: true, timeoutSeconds: 30 })),
  );
  await until(() => held.waiting.length === 42);
  await (await copper.site(newer, { enabled: true })).firstRun();

  const failures = await copper.database.query("SELECT FROM sync_runs WHERE error_code = 'timeout'");
  expect(failures).toEqual([]);
  held.waiting.forEach((send) => send(newer));
});

test('deleting a site during a run leaves nothing and logs no error', async () => {
  const held = heldReplies();
  const site = await copper.site(held);
  const syncNow = site.post('/sync').then(({ status }) => status);
  await until(() => held.waiting.length === 1);
  await site.delete().expect(204);
  held.waiting[0](newer);

  expect(await syncNow).toBe(404);
  expect(await copper.database.query('SELECT FROM roadmap_items WHERE site_id = $1', [site.id])).toEqual([]);
  expect(copper.logs.filter(({ level }) => level === 'error')).toEqual([]);
});

test('requests to one host are limited, across teams', async () => {
  const replies = countingReplies();
  const { url } = await startEndpoint(replies);
  const sites = await Promise.all([1, 2, 3, 4, 5].map(() => copper.site(newer, { url })));
  await Promise.all(sites.map((site) => site.sync()));
  expect(replies.most).toBe(2);
});

test("one team's hanging sites are limited, do not hold up another team, and get their turn", async () => {
  const team = await copper.signUp();
  const held = heldReplies();
  const slow = await Promise.all(
    [1, 2, 3, 4, 5].map(() => team.addSite(held, { enabled: true, timeoutSeconds: 30 })),
  );
  await until(() => held.waiting.length >= 3);

  await (await copper.site(newer, { enabled: true })).firstRun();
  expect(held.waiting).toHaveLength(3);
  await until(() => {
    held.waiting.splice(0).forEach((send) => send(newer));
    return slow.every(({ endpoint }) => endpoint.requests.length > 0) && held.waiting.length === 0;
  });
  for (const site of slow) expect((await site.firstRun()).status).toBe('succeeded');
});

test('stopping the server abandons a scheduled fetch without blaming the site, and the next start resumes it', async () => {
  const held = heldReplies();
  const site = await copper.site(held, { enabled: true, timeoutSeconds: 30 });
  await until(() => held.waiting.length === 1);
  site.endpoint.reply = newer;
  await copper.restart();

  await site.firstRun();
  expect(await site.list('/sync-runs')).toMatchObject([{ status: 'succeeded' }]);
});

test('a failure that a process finds after it has overslept its lease is not held against the site', async () => {
  const unanswered = [];
  const site = await copper.site((_, response) => unanswered.push(response));
  const syncing = site.sync();
  await until(() => unanswered.length === 1);
  site.endpoint.reply = newer;
  copper.clock.advance(MINUTE);
  unanswered[0].destroy();

  expect((await syncing).status).toBe('succeeded');
  expect(await site.list('/sync-runs')).toHaveLength(1);
});
