import { codesOf } from '../support/client.js';
import { HOUR, useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, answer, withModules } from '../support/replies.js';

const copper = useCopper();
const roadmaps = [anItem()];
const blog = { totalArticles: 4 };

/** Its roadmap and its blog were synced an hour ago. */
async function siteWithOldData() {
  const site = await copper.site(withModules({ roadmaps, blog }));
  await site.sync();
  const { lastSuccessAt } = await site.read();
  copper.clock.advance(HOUR);
  return { site, old: { syncedAt: lastSuccessAt, stale: true } };
}

test.each([
  ['only invalid modules', { roadmaps: 'soon', blog: { totalArticles: 'lots' } }, 'failed', 2],
  ['an error and no blog', { roadmaps: { items: [], error: 'down' } }, 'failed', 2],
  ['no modules', {}, 'partial', 0],
  ['only unreadable items', { roadmaps: [anItem({ description: {} })] }, 'partial', 0],
])(
  'a reply with %s is no success, and refreshes nothing',
  async (_, modules, status, consecutiveFailures) => {
    const { site, old } = await siteWithOldData();
    site.endpoint.reply = withModules(modules);
    expect((await site.ok('post', '/integration/test')).status).toBe(status);
    for (const run of [await site.sync(), await site.sync()]) expect(run.status).toBe(status);

    expect(await site.read()).toMatchObject({
      consecutiveFailures,
      stale: true,
      lastSuccessAt: old.syncedAt,
      modules: { roadmaps: old, blog: old },
    });
    expect(await site.items()).toHaveLength(1);
  },
);

test('a reply of invalid modules starts an outage, which only an imported module ends', async () => {
  const { site, old } = await siteWithOldData();
  const { team } = site;
  const events = ['sync.failing', 'sync.recovered'];
  await team.ok('post', '/webhooks', { url: (await startReceiver()).url, events });
  const announced = async () =>
    (await team.list('/webhook-deliveries')).reverse().flatMap((each) => each.events);

  const run = await site.sync(withModules({ roadmaps: 'soon', blog: 'soon' }));
  expect(run).toMatchObject({
    changed: false,
    error: { code: 'invalid_envelope', message: expect.stringMatching(/^No module.*not a list of items/) },
    modules: { roadmaps: { status: 'invalid' } },
  });
  expect(await site.list('/sync-runs?status=failed')).toEqual([run]);
  expect(await site.read('/snapshots/latest')).toMatchObject({ fetchedAt: old.syncedAt, stale: true });
  const warnings = await site.list('/warnings');
  expect(codesOf(warnings)).toEqual(['module_invalid', 'module_invalid']);
  expect(warnings[0].lastSeenAt).toBe(warnings[0].firstSeenAt);

  await site.sync();
  await site.sync();
  expect((await copper.mailTo(team.login.email)).subject).toContain('is not syncing');
  await site.sync(withModules({}));
  expect(await announced()).toEqual(['sync.failing']);
  expect((await site.read()).lastError.message).toContain('nothing could be imported');

  await site.sync(withModules({ roadmaps, blog }));
  expect(await announced()).toEqual(events);
  expect(await site.read()).toMatchObject({ consecutiveFailures: 0, stale: false });
});

test.each([
  ['an invalid roadmap', { roadmaps: 'soon', blog }, 'roadmaps', 'blog', true],
  ['a missing roadmap', { blog }, 'roadmaps', 'blog', true],
  ['an invalid blog', { roadmaps, blog: 'soon' }, 'blog', 'roadmaps', true],
  ['a missing blog', { roadmaps }, 'blog', 'roadmaps', false],
])('%s turns stale while the other module stays fresh', async (_, modules, lost, kept, stale) => {
  const { site, old } = await siteWithOldData();
  await site.sync(withModules(modules));
  copper.clock.advance(HOUR);
  const { startedAt } = await site.sync();

  const { lastSuccessAt, ...read } = await site.read();
  expect(lastSuccessAt >= startedAt).toBe(true);
  expect(read).toMatchObject({
    stale,
    modules: { [lost]: old, [kept]: { syncedAt: lastSuccessAt, stale: false } },
  });
});

test('a site that has nothing to send is up to date, and one whose first reply is unreadable is not', async () => {
  const none = { syncedAt: null, stale: false };
  const empty = await copper.site(withModules({}), { enabled: true });
  expect((await empty.firstRun()).status).toBe('succeeded');
  expect(await empty.read()).toMatchObject({
    health: 'healthy',
    lastSuccessAt: expect.any(String),
    modules: { roadmaps: none, blog: none },
  });

  const unreadable = await copper.site(withModules({ roadmaps: [anItem({ description: {} })] }), {
    enabled: true,
  });
  await unreadable.firstRun();
  expect(await unreadable.read()).toMatchObject({ health: 'warnings', lastSuccessAt: null });
});

test('data is as old as it was after its endpoint is connected again', async () => {
  const { site, old } = await siteWithOldData();
  await site.delete('/integration').expect(204);
  await site.ok('put', '/integration', { url: site.endpoint.url, authMode: 'none', enabled: false });
  await site.sync(answer(500));
  expect((await site.read()).modules).toEqual({ roadmaps: old, blog: old });
});
