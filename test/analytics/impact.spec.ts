import { aMetric, anEvent, newApp } from '../support/analytics.js';
import { useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
const setTime = (instant) => (copper.clock.offset = Date.parse(instant) - Date.now());
const STEPS = [
  { name: 'Basket', stepName: 'basket' },
  { name: 'Paid', screenName: 'Thanks' },
];
const step = (name, user_id, timestamp, fields = {}) =>
  anEvent({ message: `step:${name}`, user_id, timestamp, ...fields });

beforeEach(() => setTime('2026-06-10T23:30:00Z'));

test('a funnel is counted open and closed, and for each variant', async () => {
  const app = await newApp(copper);
  const { id } = await app.site.ok('post', '/funnels', { name: 'Checkout', steps: STEPS });
  const paid = (user, time, experiments?) =>
    step('any', user, `2026-06-09T${time}Z`, { screen_name: 'Thanks', experiments });
  const basket = (user, time, experiments?) => step('basket', user, `2026-06-09T${time}Z`, { experiments });
  await app.ingest(
    ...[basket('in-order', '10:00', { layout: 'a' }), paid('in-order', '10:01', { layout: 'b' })],
    ...[
      paid('paid-first', '09:00'),
      basket('paid-first', '10:00', { layout: 'a' }),
      paid('paid-first', '11:00'),
    ],
    ...[basket('same-time', '10:00', { layout: 'b' }), paid('same-time', '10:00')],
    ...[
      paid('skipped', '10:00'),
      basket('left', '10:00', { layout: 'a' }),
      basket('left', '10:05'),
      basket('other', '10:00'),
    ],
    ...[basket(undefined, '10:00'), anEvent({ user_id: 'no-step', screen_name: 'Thanks' })],
  );
  const report = (query) => app.site.read(`/funnels/${id}/report?${query}`);
  expect((await report('')).steps).toEqual([
    { name: 'Basket', users: 6, percentage: 100, dropOff: 0, dropOffPercentage: 0 },
    { name: 'Paid', users: 4, percentage: 66.7, dropOff: 2, dropOffPercentage: 33.3 },
  ]);
  const { variants } = await report('mode=closed&experiment=layout');
  expect(variants.map(({ variant, steps }) => [variant, ...steps.map(({ users }) => users)])).toEqual([
    ['a', 3, 1],
    ['b', 1, 0],
    [null, 1, 0],
  ]);
  await app.site
    .post('/funnels', { name: 'Empty', steps: [{ name: 'Nothing' }] })
    .expect(400, /stepName is required/);
});

test("an item's figures before and after leave out the day on which it shipped, in the site's zone", async () => {
  const app = await newApp(copper);
  const { site } = app;
  await site.ok('put', '/analytics', { timeZone: 'Europe/Berlin' });
  const item = await site.addItem({ date: '2026-01-05' });
  const funnel = await site.ok('post', '/funnels', { name: 'Checkout', steps: STEPS });
  const ofMetric = await site.ok('post', `/roadmap-items/${item.id}/measures`, { metric: 'checkout' });
  const ofFunnel = await site.ok('post', `/roadmap-items/${item.id}/measures`, { funnelId: funnel.id });
  await site.post(`/roadmap-items/${item.id}/measures`, { metric: 'checkout' }).expect(409);
  await site.post(`/roadmap-items/${item.id}/measures`, {}).expect(400);
  const compare = ({ id }) => site.read(`/measures/${id}/comparison?days=7`);
  expect(await compare(ofMetric)).toEqual({ shipped: null, before: null, after: null });

  await site.ok('patch', `/roadmap-items/${item.id}`, { status: 'completed' });
  setTime('2026-06-14T10:00:00Z');
  const times = [
    '06-03T21:59',
    '06-03T22:00',
    '06-10T21:59',
    '06-10T22:00',
    '06-11T21:59',
    '06-11T22:00',
  ].map((time) => `2026-${time}Z`);
  await app.ingest(
    ...times.flatMap((timestamp, index) => [
      aMetric('complete', 100 * index, { timestamp }),
      step('basket', `user-${index}`, timestamp),
    ]),
    aMetric('fail', 1, { is_dev: true }),
  );
  expect(await compare(ofMetric)).toMatchObject({
    shipped: { shippedOn: '2026-06-11', source: 'status' },
    before: {
      firstDay: '2026-06-04',
      lastDay: '2026-06-10',
      elapsedDays: 7,
      metric: { totalCount: 2, durationAvgMs: 150 },
    },
    after: {
      firstDay: '2026-06-12',
      lastDay: '2026-06-18',
      elapsedDays: 2.5,
      metric: { totalCount: 1, durationAvgMs: 500 },
    },
  });
  expect(await compare(ofFunnel)).toMatchObject({
    before: { metric: null, funnel: [{ users: 2 }, { users: 0 }] },
    after: { funnel: [{ users: 1 }, { users: 0 }] },
  });

  await site.ok('patch', `/measures/${ofMetric.id}`, { shippedOn: '2026-06-04' });
  expect(await compare(ofFunnel)).toMatchObject({
    shipped: { shippedOn: '2026-06-04', source: 'set' },
    after: { funnel: [{ users: 3 }, {}] },
  });
  await site.ok('patch', `/measures/${ofMetric.id}`, { shippedOn: '9999-12-31' });
  expect((await compare(ofMetric)).shipped).toMatchObject({ source: 'status' });
  await site.ok('delete', `/funnels/${funnel.id}`);
  expect(await site.list(`/roadmap-items/${item.id}/measures`)).toEqual([ofMetric]);
});

test('an item that was completed when it was first synced shipped with its changelog entry, or on its date', async () => {
  const item = (slug, fields) =>
    anItem({ slug, title: slug, status: 'completed', date: '2026-06-01', ...fields });
  const site = await copper.site(
    withItems(
      item('announced'),
      item('dated'),
      item('old', { date: '2026-05-09' }),
      item('open', { status: 'proposed' }),
    ),
  );
  await site.sync();
  await site.ok('put', '/analytics', { timeZone: 'America/Los_Angeles' });
  const [announced] = await site.items();
  await site.ok('post', '/changelog-entries', {
    title: 'Out now',
    itemId: announced.id,
    status: 'published',
    publishedAt: '2026-06-05T03:00:00Z',
  });
  expect(
    (await site.list('/shipped-items?limit=1'))
      .map(({ title, shippedOn, source }) => [title, shippedOn, source])
      .sort(),
  ).toEqual([
    ['announced', '2026-06-04', 'changelog'],
    ['dated', '2026-06-01', 'date'],
  ]);
});
