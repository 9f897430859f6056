import { codesOf, refusedFields, slugsOf } from '../support/client.js';
import { useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const at = ({ id }, tail = '') => `/roadmap-items/${id}${tail}`;

test('a manual item has what the same item has when it is synced', async () => {
  const fields = {
    title: '2026-04-13 Crème lamps',
    status: 'paused',
    tags: [' a', 'a', 'b'],
    phase: 0,
    description: '- [x] Draw\r\n- [ ] Cast',
  };
  const site = await copper.site(withItems(fields));
  await site.sync();
  const { id, siteId, createdAt, updatedAt, ...synced } = await site.read(at((await site.items())[0]));

  const { body } = await (
    await copper.site()
  )
    .post('/roadmap-items', fields)
    .expect(201)
    .expect('etag', '"1"');
  expect(body).toMatchObject({
    ...synced,
    source: 'manual',
    slug: '2026-04-13-creme-lamps',
    date: '2026-04-13',
  });
});

test.each([
  [{ status: 'done' }, 'status'],
  [{ date: '2026-02-30' }, 'date'],
  [{ phase: '2' }, 'phase'],
  [{ tags: 'a, b' }, 'tags'],
  [{ title: '\0' }, 'title'],
  [{ description: 'é'.repeat(2 ** 20 + 1) }, 'description'],
  [{ source: 'synced' }, 'source'],
])('bad input %# is refused', async (fields, path) => {
  expect(
    await refusedFields(
      (await copper.site()).post('/roadmap-items', { title: 'A', status: 'paused', ...fields }),
    ),
  ).toEqual([path]);
});

test('a made slug is numbered, a chosen one that is taken is refused, and a retry creates nothing', async () => {
  const site = await copper.site();
  const create = (fields) => site.post('/roadmap-items', { title: 'Lamp', status: 'paused', ...fields });
  await Promise.all([
    create({}).expect(201),
    create({}).expect(201),
    ...[1, 2].map(() => create({}).set('idempotency-key', 'k').expect(201)),
  ]);
  expect(slugsOf(await site.items()).sort()).toEqual(['lamp', 'lamp-2', 'lamp-3']);
  expect((await create({ slug: 'lamp' }).expect(409)).body.code).toBe('slug_taken');
});

test('edits change only what they name, respect If-Match and are in the history', async () => {
  const site = await copper.site();
  const item = await site.addItem({ priority: 'low', tags: ['shop'] });
  const { body } = await site
    .patch(at(item), { status: 'completed', priority: null })
    .set('if-match', '"1"')
    .expect(200)
    .expect('etag', '"2"');
  expect(body).toMatchObject({ slug: 'gift-cards', status: 'completed', priority: null, tags: ['shop'] });

  await site.patch(at(item), { title: 'Late' }).set('if-match', '"1"').expect(412);
  await site.patch(at(item), { status: 'completed' }).expect(200).expect('etag', '"2"');
  const history = await site.list(at(item, '/history'));
  expect(history).toMatchObject([
    { kind: 'updated', via: 'edit', actor: { type: 'user', name: expect.stringContaining('@') } },
    { kind: 'created' },
  ]);
  expect(history[0].changes).toContainEqual({ field: 'priority', from: 'low', to: null });
});

test('a deleted item can be read and restored, but not edited', async () => {
  const site = await copper.site();
  const item = await site.addItem();
  await site.delete(at(item)).expect(204);
  expect(await site.items()).toEqual([]);
  expect((await site.patch(at(item), { title: 'X' }).expect(409)).body.code).toBe('item_removed');

  expect(await site.ok('post', at(item, '/restore'))).toMatchObject({
    id: item.id,
    removedAt: null,
    version: 3,
  });
  expect((await site.list(at(item, '/history'))).map(({ kind }) => kind)).toEqual([
    'restored',
    'removed',
    'created',
  ]);
});

test('tasks ticked at the same time are all kept', async () => {
  const site = await copper.site();
  const item = await site.addItem({
    description: '```\n- [ ] code\n```\n\n- [ ] a [ ]\n- [X] b\n\n> 1. [ ] c',
  });
  await Promise.all(
    [true, false, true].map((done, index) => site.ok('patch', at(item, `/tasks/${index}`), { done })),
  );

  expect(await site.read(at(item))).toMatchObject({
    description: '```\n- [ ] code\n```\n\n- [x] a [ ]\n- [ ] b\n\n> 1. [x] c',
    tasks: { total: 3, completed: 2 },
  });
  for (const index of [3, -1, 'length'])
    await site.patch(at(item, `/tasks/${index}`), { done: true }).expect(404);
});

test('a preview is what the item would show', async () => {
  const site = await copper.site();
  const description = '- [x] <b>a</b>';
  const { descriptionHtml } = await site.addItem({ description });
  expect(await site.ok('post', '/roadmap-items/preview', { description })).toEqual({ descriptionHtml });
});

describe('a batch', () => {
  test('changes many items', async () => {
    const site = await copper.site();
    const a = await site.addItem();
    const b = await site.addItem();
    const { items } = await site.ok('post', '/roadmap-items/batch', {
      items: [
        { id: b.id, version: 1, phase: 2 },
        { id: a.id, action: 'delete' },
      ],
    });
    expect(items).toMatchObject([
      { id: b.id, phase: 2 },
      { id: a.id, removedAt: expect.any(String) },
    ]);
  });

  test('changes none if one is refused, and names that one', async () => {
    const site = await copper.site();
    const a = await site.addItem();
    const b = await site.addItem();
    const send = (second) =>
      site.post('/roadmap-items/batch', {
        items: [
          { id: a.id, slug: 'new' },
          { id: b.id, ...second },
        ],
      });

    expect((await send({ version: 7 }).expect(412)).body.errors).toMatchObject([{ path: 'items[1]' }]);
    await send({ slug: 'new' }).expect(409);
    expect(await refusedFields(send({ status: 'done' }))).toEqual(['items[1].status']);
    expect(await refusedFields(send({ id: a.id }))).toEqual(['items[1].id']);
    expect(await refusedFields(send({ action: 'delete', title: 'X' }))).toEqual(['items[1].action']);
    expect(await site.items()).toMatchObject([{ version: 1 }, { version: 1 }]);
  });
});

describe('beside an endpoint', () => {
  async function inConflict(settings?) {
    const site = await copper.site(withItems(anItem({ title: 'Theirs' })));
    const item = await site.addItem({ title: 'Ours', slug: 'gift-cards' });
    expect(await site.sync()).toMatchObject({
      status: 'partial',
      modules: { roadmaps: { imported: 0, skipped: 1 } },
      warnings: [{ code: 'slug_conflict' }],
    });
    if (settings) await site.ok('patch', '/integration', settings);
    return { site, item };
  }

  test('editing a synced item is a 409 that says where to edit it', async () => {
    const site = await copper.site(withItems(anItem({ description: '- [ ] a' })));
    await site.sync();
    const [item] = await site.items();
    for (const sent of [
      site.patch(at(item), { title: 'X' }),
      site.delete(at(item)),
      site.patch(at(item, '/tasks/0'), { done: true }),
    ]) {
      expect((await sent.expect(409)).body).toMatchObject({
        code: 'item_is_synced',
        detail: expect.stringContaining(site.endpoint.url),
      });
    }
  });

  test('a sync neither changes nor removes a manual item', async () => {
    const { site, item } = await inConflict();
    await site.sync(withItems());
    expect(await site.read(at(item))).toEqual(item);
  });

  test('a handed-over item keeps its id and follows the endpoint at once, though the reply is unchanged', async () => {
    const { site, item } = await inConflict({ enabled: true });
    await until(async () => (await site.list('/sync-runs')).length === 2);
    expect(await site.ok('post', at(item, '/hand-over'))).toMatchObject({ source: 'synced', title: 'Ours' });

    await until(async () => (await site.read(at(item))).title === 'Theirs');
    expect(await site.list('/warnings')).toEqual([]);
  });

  test.each([
    ['deleting', (site, item) => site.ok('delete', at(item)), ['Theirs']],
    ['renaming', (site, item) => site.ok('patch', at(item), { slug: 'ours' }), ['Ours', 'Theirs']],
  ])('%s the manual item settles the conflict too', async (_, settle, titles) => {
    const { site, item } = await inConflict();
    await settle(site, item);
    expect((await site.sync()).warnings).toEqual([]);
    expect((await site.items()).map(({ title }) => title)).toEqual(titles);
  });

  test('a synced item can be taken over, and is then safe from the endpoint', async () => {
    const site = await copper.site(withItems(anItem()));
    await site.sync();
    const [item] = await site.items();
    await site.ok('post', at(item, '/take-over'));
    await site.ok('patch', at(item), { title: 'Ours' });
    expect(codesOf((await site.sync()).warnings)).toEqual(['slug_conflict']);

    await site.delete('/integration');
    expect((await site.post(at(item, '/hand-over')).expect(409)).body.code).toBe('no_integration');
  });
});
