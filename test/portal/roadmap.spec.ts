import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { refusedFields } from '../support/client.js';
import { DAY, useCopper } from '../support/copper.js';
import { namesOf, openPortal, visitorOf } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper({ COPPER_CORS_ORIGINS: 'https://admin.example' });

describe('settings', () => {
  test('a portal is 404 until it is enabled under a slug, and again once it is disabled', async () => {
    const site = await copper.site();
    const visitor = visitorOf(copper.url, site.slug);
    const statuses = async () =>
      (
        await Promise.all([
          visitor.get('/roadmap'),
          visitor.page(),
          visitor.page('/changes.atom'),
          visitor.post('/feedback', { title: 'Hi' }),
        ])
      ).map(({ status }) => status);

    expect(await statuses()).toEqual([404, 404, 404, 404]);
    expect(await refusedFields(site.put('/portal', { enabled: true }))).toEqual(['slug']);
    await site.ok('put', '/portal', { slug: site.slug });
    expect(await statuses()).toEqual([404, 404, 404, 404]);
    await site.ok('put', '/portal', { enabled: true });
    expect(await statuses()).toEqual([200, 200, 200, 201]);
    await site.ok('put', '/portal', { enabled: false });
    expect(await statuses()).toEqual([404, 404, 404, 404]);
    expect((await visitor.get('/roadmap')).body).toEqual({ data: null, error: 'Project not found' });
  });

  test('a slug belongs to one portal on the server, and fields that are left out keep their values', async () => {
    const portal = await openPortal(copper, { hiddenTags: ['secret'], color: '#ABC' });
    const taken = await (await copper.site()).put('/portal', { slug: portal.publicSlug }).expect(409);
    expect(taken.body.code).toBe('slug_taken');
    expect(await portal.configure({ name: 'Lamps' })).toMatchObject({
      enabled: true,
      hiddenTags: ['secret'],
      color: '#aabbcc',
    });
    expect(await portal.anyone.data('')).toEqual({
      name: 'Lamps',
      color: '#aabbcc',
      text_color: '#000000',
      logo_url: null,
      ideas: 'off',
      comments: 'off',
      attachments: false,
      email_sign_in: true,
      requires_sign_in: false,
      url: portal.pageUrl,
    });
    expect(await refusedFields(portal.put('/portal', { color: 'red;}', slug: 'a/b' }))).toEqual([
      'slug',
      'color',
    ]);
  });
});

test('the roadmap is ordered by milestone, with the names that Pulse uses and nothing else of an item', async () => {
  const portal = await openPortal(copper, { milestones: [{ phase: 1, name: 'Launch' }] });
  await portal.addItem({ title: 'Unplanned' });
  await portal.addItem({ title: 'Later', phase: 2 });
  await portal.addItem({ title: 'Minor', phase: 1, priority: 'low' });
  const description = '# Goal\n\n<!-- ask legal -->Sell **more** lamps.\n\n- [x] One\n- [ ] Two';
  const item = await portal.addItem({
    title: 'Major',
    phase: 1,
    priority: 'high',
    status: 'in-progress',
    date: '2026-05-01',
    tags: ['shop'],
    description,
  });

  const items = await portal.anyone.data('/roadmap');
  expect(items.map((each) => [each.feature_name, each.milestone_name, each.sort_order])).toEqual([
    ['Major', 'Launch', 1],
    ['Minor', 'Launch', 2],
    ['Later', 'Phase 2', 1],
    ['Unplanned', null, 1],
  ]);
  expect(items[0]).toEqual({
    id: item.id,
    milestone_number: 1,
    milestone_name: 'Launch',
    feature_name: 'Major',
    feature_status: 'in_progress',
    user_friendly_description: 'Sell more lamps.',
    target_date: '2026-05-01',
    category: null,
    tags: ['shop'],
    priority: 'high',
    sort_order: 1,
    is_highlight: true,
    tasks_total: 2,
    tasks_completed: 1,
    vote_count: 0,
    user_vote: null,
    url: `${portal.pageUrl}/items/${item.id}`,
    published_at: item.createdAt,
    last_modified: item.updatedAt,
  });
  expect((await portal.anyone.data(`/items/${item.id}`)).description_html).not.toContain('legal');
});

test('any origin may call the public API, whatever the admin API allows, and errors say so too', async () => {
  const { anyone, publicSlug } = await openPortal(copper);
  const preflight = await request(copper.url)
    .options(`/api/v1/projects/${publicSlug}/feedback`)
    .set({ origin: 'https://shop.example', 'access-control-request-method': 'POST' })
    .expect(204);
  expect(preflight.headers['access-control-allow-headers']).toContain(
    'Content-Type, Authorization, x-api-key, x-pulse-user-id',
  );
  for (const { headers } of [
    preflight,
    await anyone.get('/roadmap').set('origin', 'https://admin.example'),
    await anyone.get('/nothing').expect(404),
  ])
    expect(headers['access-control-allow-origin']).toBe('*');
});

describe('votes', () => {
  test('the same vote again takes it back, the other replaces it, and lists say how this visitor voted', async () => {
    const portal = await openPortal(copper);
    const item = await portal.addItem();
    const first = portal.visitor();
    const second = portal.visitor();
    expect(await first.vote(item)).toEqual({ vote_count: 1, user_vote: 'up' });
    expect(await second.vote(item)).toEqual({ vote_count: 2, user_vote: 'up' });
    expect(await second.vote(item, 'down')).toEqual({ vote_count: 0, user_vote: 'down' });
    expect(await portal.visitor(first.id.toUpperCase()).vote(item)).toEqual({
      vote_count: -1,
      user_vote: null,
    });

    for (const path of ['/roadmap', '/items']) {
      expect(await second.data(path)).toMatchObject([{ vote_count: -1, user_vote: 'down' }]);
      expect(await portal.anyone.data(path)).toMatchObject([{ vote_count: -1, user_vote: null }]);
    }
    expect(await portal.list('/portal/items')).toMatchObject([{ upvotes: 0, downvotes: 1, hiddenBy: null }]);
    expect(JSON.stringify(await copper.dump())).not.toContain(second.id);
  });

  test('refusals have the statuses that Pulse documents', async () => {
    const portal = await openPortal(copper);
    const other = await openPortal(copper);
    const path = `/roadmap/${(await portal.addItem()).id}/vote`;
    const up = { vote_type: 'up' };
    await portal.anyone.post(path, up).expect(401, { data: null, error: 'x-pulse-user-id header required' });
    await portal
      .visitor('1234')
      .post(path, up)
      .expect(400, { data: null, error: 'x-pulse-user-id must be a valid UUID' });
    await portal.visitor().post(path, { vote_type: 'sideways' }).expect(400);
    await portal
      .visitor()
      .post(path)
      .type('json')
      .send('{')
      .expect(400, /not valid JSON/);
    await other.visitor().post(path, up).expect(404);
    for (const id of [randomUUID(), 'x']) await portal.visitor().post(`/roadmap/${id}/vote`, up).expect(404);
  });

  test('counts are exact when many vote at once on two replicas', async () => {
    const portal = await openPortal(copper);
    const replica = await copper.replica({ COPPER_ROLE: 'api' });
    const item = await portal.addItem();
    // Visitor n votes n + 1 times, so every second one ends up without a vote.
    const votes = Array.from({ length: 10 }, () => portal.visitor()).flatMap((visitor, index) =>
      Array.from({ length: index + 1 }, (_, turn) => (turn % 2 ? visitor.on(replica) : visitor)),
    );
    await Promise.all(votes.map((visitor) => visitor.vote(item))).finally(() => replica.stop());
    expect(await portal.visitor().data('/roadmap')).toMatchObject([{ vote_count: 5 }]);
    expect(await copper.database.query('SELECT FROM votes WHERE item_id = $1', [item.id])).toHaveLength(5);
  });

  test('they survive syncs, also where the item is gone for a while', async () => {
    const both = [anItem(), anItem({ slug: 'other', title: 'Other' })];
    const portal = await openPortal(copper, {}, await copper.site(withItems(...both)));
    await portal.sync();
    const visitor = portal.visitor();
    await visitor.vote((await portal.items())[0]);
    await portal.sync(withItems(both[1]));
    expect(namesOf(await visitor.data('/roadmap'))).toEqual(['Other']);
    await portal.sync(withItems(anItem({ title: 'Gift vouchers' }), both[1]));
    expect((await visitor.data('/roadmap'))[0]).toMatchObject({
      feature_name: 'Gift vouchers',
      vote_count: 1,
      user_vote: 'up',
    });
  });
});

describe('the paged list', () => {
  let portal;
  beforeAll(async () => {
    portal = await openPortal(copper);
    await portal.addItem({ title: 'Old', tags: ['a,b'], phase: 1, description: '100% Käse' });
    copper.clock.advance(3 * DAY);
    await portal.addItem({ title: 'Middle', status: 'in-progress', tags: ['a'], priority: 'high' });
    await portal.addItem({ title: 'New', status: 'paused', phase: 2.5 });
  });

  test.each([
    ['', ['New', 'Middle', 'Old']],
    ['status=in_progress,paused', ['New', 'Middle']],
    ['status=in-progress&utm_source=mail', ['Middle']],
    ['tag=a,b', ['Old']],
    ['milestone=2.5', ['New']],
    ['priority=high&tag=a', ['Middle']],
    ['q=0%25+K%C3%84SE', ['Old']],
    ['q=_', []],
    ['modified_within_days=2', ['New', 'Middle']],
  ])('?%s', async (query, names) =>
    expect(namesOf(await portal.anyone.data(`/items?${query}`))).toEqual(names),
  );

  test('its links lead through the pages and keep the filters', async () => {
    const { body, headers } = await portal.anyone.get('/items?page_size=1&status=proposed,paused');
    expect(body.pagination).toMatchObject({
      page: 1,
      total_items: 2,
      total_pages: 2,
      has_next: true,
      prev_page: null,
    });
    expect(headers.link).toContain(`<${body.links.next}>; rel="next"`);
    const next = await copper.api.read(body.links.next);
    expect([namesOf(next.data), next.links.next]).toEqual([['Old'], null]);
    expect((await portal.anyone.get('/items?page=0').expect(400)).body.error).toMatch(/^page must be/);
  });

  test('filter options are the values in use', async () => {
    expect(await portal.anyone.data('/filter-options')).toEqual({
      statuses: ['proposed', 'in_progress', 'paused'],
      tags: ['a', 'a,b'],
      categories: [],
      milestones: [
        { number: 1, name: 'Phase 1' },
        { number: 2.5, name: 'Phase 2.5' },
      ],
      priorities: ['high'],
    });
  });
});

test('public history names what changed, and holds neither earlier text nor who changed it', async () => {
  const portal = await openPortal(copper);
  const item = await portal.addItem({ title: 'Buy a rival' });
  await portal.editItem(item, { title: 'Grow', status: 'in-progress' });
  const history = await portal.anyone.data(`/items/${item.id}/history`);
  expect(history).toMatchObject([
    {
      kind: 'updated',
      changed_columns: ['feature_name', 'feature_status'],
      summary: 'Moved to In progress, and changed the title',
    },
    { kind: 'added', feature_status: 'proposed' },
  ]);
  expect(JSON.stringify(history)).not.toMatch(new RegExp(`rival|${portal.team.user.id}`));
});
