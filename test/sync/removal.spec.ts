import fc from 'fast-check';
import { SEED, sentReply } from '../support/arbitraries.js';
import { codesOf, slugsOf } from '../support/client.js';
import { HOUR, useCopper } from '../support/copper.js';
import { anItem, answer, itemsNamed, withItems, withModules } from '../support/replies.js';

const copper = useCopper();

async function syncedSite(settings?) {
  const site = await copper.site(withItems(...itemsNamed('a', 'b')), settings);
  await site.sync();
  return site;
}

test('a missing item is marked removed, and returns with its id and history', async () => {
  const site = await syncedSite();
  const [{ id }] = await site.items();
  await site.sync(withItems(...itemsNamed('b')));
  expect(slugsOf(await site.items())).toEqual(['b']);
  expect(await site.items('removed=true')).toMatchObject([{ id, removedAt: expect.any(String) }]);

  await site.sync(withItems(anItem({ slug: 'a', title: 'Item a', status: 'completed' })));
  expect(await site.items()).toMatchObject([{ id, removedAt: null }]);
  expect((await site.list(`/roadmap-items/${id}/history`)).map(({ kind }) => kind)).toEqual([
    'restored',
    'removed',
    'created',
  ]);
});

test('history has the old and new values, and names the run', async () => {
  const site = await copper.site(withItems(anItem({ description: '- [ ] Print' })));
  await site.sync();
  const run = await site.sync(withItems(anItem({ description: '- [x] Print', tags: ['shop'] })));
  const [{ id }] = await site.items();
  const [change, creation] = await site.list(`/roadmap-items/${id}/history?limit=1`);

  expect(change).toMatchObject({
    kind: 'updated',
    version: 2,
    via: 'sync',
    actor: { type: 'sync', id: run.id },
  });
  expect(change.changes).toEqual([
    { field: 'tags', from: [], to: ['shop'] },
    {
      field: 'tasks',
      from: expect.objectContaining({ completed: 0 }),
      to: expect.objectContaining({ completed: 1 }),
    },
    { field: 'description', from: '- [ ] Print', to: '- [x] Print' },
  ]);
  expect(creation.changes).toContainEqual({ field: 'title', from: null, to: 'Gift cards' });
});

test('a sync that removes every item needs attention until items return or an admin confirms it', async () => {
  const site = await syncedSite();
  const waiting = async () => (await site.team.read('/attention')).waiting;
  await site.sync(withItems(...itemsNamed('a', 'c')));
  expect(await waiting()).toEqual([]);

  for (const reply of [withItems(), withItems(), answer(500), withModules({ roadmaps: [] })]) {
    await site.sync(reply);
    expect(await waiting()).toEqual([
      { type: 'unconfirmed_removals', count: 2, siteCount: 1, sites: [{ siteId: site.id, count: 2 }] },
    ]);
  }
  await site.sync(withItems(...itemsNamed('a')));
  expect(await waiting()).toEqual([]);

  await site.sync(withItems());
  expect((await site.read()).unconfirmedRemovals).toBe(1);
  expect(await site.ok('post', '/sync/confirm-removal')).toEqual({ removed: 0 });
  await site.sync();
  expect(await waiting()).toEqual([]);
});

describe('a missing module', () => {
  test('does not lose its items to a sync that fails', async () => {
    const site = await syncedSite();
    await site.sync(withModules({ blog: 'soon' }));
    copper.clock.advance(25 * HOUR);
    expect(await site.sync()).toMatchObject({ status: 'failed', changed: false });
    expect(await site.items()).toHaveLength(2);

    await site.sync(withModules({ blog: { totalArticles: 1 } }));
    expect(await site.read()).toMatchObject({
      unconfirmedRemovals: 2,
      modules: { roadmaps: { syncedAt: null } },
    });
  });

  test('holds the items for 24 hours, also when the site then only answers 304', async () => {
    const site = await syncedSite({ enabled: true, intervalMinutes: 600 });
    const absent = answer(200, { etag: '"none"' }, JSON.stringify(withModules({})));
    await site.sync((request, response) =>
      (request.headers['if-none-match'] ? answer(304) : absent)(request, response),
    );
    const since = copper.clock.now();

    for (
      let run = await site.nextScheduledRun();
      copper.clock.now() - since < 24 * HOUR;
      run = await site.nextScheduledRun()
    ) {
      expect([codesOf(run.warnings), (await site.items()).length]).toEqual([['module_missing'], 2]);
    }
    expect([await site.items(), await site.list('/warnings')]).toEqual([[], []]);
  });

  test('lets an admin remove them at once', async () => {
    const site = await syncedSite();
    await site.post('/sync/confirm-removal').expect(409);
    await site.sync(withModules({}));
    const [{ id }] = await site.items();

    expect(await site.ok('post', '/sync/confirm-removal')).toEqual({ removed: 2 });
    expect([await site.items(), await site.list('/warnings'), (await site.sync()).warnings]).toEqual([
      [],
      [],
      [],
    ]);
    expect((await site.list(`/roadmap-items/${id}/history`))[0]).toMatchObject({
      kind: 'removed',
      actor: { type: 'user' },
    });
  });
});

test('after any sequence of good and bad replies, the items are what the removal rules say', async () => {
  const entry = fc.record({
    slug: fc.constantFrom(...'abcd'),
    title: fc.constantFrom('One', 'Two'),
    isReadable: fc.constantFrom(true, true, false),
  });
  const step = fc.record({
    hoursLater: fc.constantFrom(0, 13, 25),
    reply: fc.oneof(
      fc.array(entry, { maxLength: 4 }),
      fc.constantFrom('absent', 'absent', 'absent', 'invalid', 'down'),
    ),
  });
  const BAD = { absent: withModules({}), invalid: withModules({ roadmaps: 7 }), down: answer(500) };
  // A session would expire, because the runs together move the clock by months.
  const key = await (await copper.signUp()).addKey({ scopes: ['write'] });
  let expiries = 0;

  await fc.assert(
    fc.asyncProperty(fc.array(step, { minLength: 5, maxLength: 6 }), async (steps) => {
      const site = await copper.addSite(key, withItems());
      const expected = new Map();
      const ids = new Map();
      let hoursAbsent = null;
      for (const { hoursLater, reply } of steps) {
        copper.clock.advance(hoursLater * HOUR);
        if (hoursAbsent !== null) hoursAbsent += hoursLater;
        await site.sync(
          (typeof reply === 'string' && BAD[reply]) ||
            withItems(
              ...reply.map(({ isReadable, ...fields }) =>
                anItem({ ...fields, description: isReadable ? '' : {} }),
              ),
            ),
        );

        if (Array.isArray(reply)) {
          for (const slug of 'abcd') {
            const first = reply.find((each) => each.slug === slug);
            if (!first) expected.delete(slug);
            else if (first.isReadable) expected.set(slug, first.title);
          }
        }
        if (reply !== 'down')
          hoursAbsent = reply === 'absent' && expected.size > 0 ? (hoursAbsent ?? 0) : null;
        if (reply === 'absent' && hoursAbsent >= 24) {
          [hoursAbsent, expiries] = [null, expiries + 1];
          expected.clear();
        }

        const items = await site.items();
        expect(new Map(items.map(({ slug, title }) => [slug, title]))).toEqual(expected);
        for (const { slug, id } of items) expect(ids.set(slug, ids.get(slug) ?? id).get(slug)).toBe(id);
      }
    }),
    { seed: SEED, numRuns: 25 },
  );
  expect(expiries).toBeGreaterThan(0);
});

test('any JSON value can be stored and served', async () => {
  const key = await (await copper.signUp()).addKey({ scopes: ['write'] });
  const site = await copper.addSite(key, withItems());
  await fc.assert(
    fc.asyncProperty(sentReply, async (sent) => {
      const { error } = await site.sync(answer(200, {}, JSON.stringify(sent)));
      expect([undefined, 'invalid_envelope', 'unsupported_version']).toContain(error?.code);
      await Promise.all(
        ['/roadmap-items', '/warnings', '/blog/articles', '/blog/history', '/snapshots/latest'].map((path) =>
          site.get(path).expect(({ status }) => expect([200, 404]).toContain(status)),
        ),
      );
    }),
    { seed: SEED, numRuns: 60 },
  );
});
