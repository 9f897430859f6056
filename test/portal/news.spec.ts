import { refusedFields } from '../support/client.js';
import { DAY, HOUR, useCopper } from '../support/copper.js';
import { openPortal, titlesOf } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const inHours = (hours) => new Date(copper.clock.now().getTime() + hours * HOUR).toISOString();

describe('the changelog', () => {
  test('the public sees published entries, newest first, and a scheduled one when its time comes', async () => {
    const portal = await openPortal(copper);
    const write = (title, fields = {}) => portal.ok('post', '/changelog-entries', { title, ...fields });
    await write('Draft');
    await write('Now', { status: 'published', content: '**Bold** <script>', release: '2.1', type: 'fix' });
    await write('Backdated', { publishedAt: inHours(-5) });
    await write('Scheduled', { publishedAt: inHours(1) });
    expect((await portal.list('/changelog-entries')).map(({ status }) => status)).toEqual([
      'scheduled',
      'published',
      'published',
      'draft',
    ]);

    const entries = await portal.anyone.data('/changelog');
    expect(titlesOf(entries)).toEqual(['Now', 'Backdated']);
    expect(entries[0]).toMatchObject({
      version: '2.1',
      content: '<p><strong>Bold</strong> &lt;script&gt;</p>\n',
      ai_summary: null,
    });
    expect(titlesOf(await portal.anyone.data('/changelog?type=fix'))).toEqual(['Now']);

    copper.clock.advance(2 * HOUR);
    await until(async () => (await portal.anyone.data('/changelog'))[0].title === 'Scheduled');
    await portal.ok('patch', `/changelog-entries/${entries[0].id}`, { status: 'draft' });
    expect(titlesOf(await portal.anyone.data('/changelog'))).toEqual(['Scheduled', 'Backdated']);
  });

  test('a status that contradicts the time is refused, and so is an item of another site', async () => {
    const portal = await openPortal(copper);
    for (const fields of [
      { status: 'scheduled' },
      { status: 'published', publishedAt: inHours(1) },
      { status: 'draft', publishedAt: inHours(1) },
    ])
      expect(await refusedFields(portal.post('/changelog-entries', { title: 'Entry', ...fields }))).toEqual([
        'publishedAt',
      ]);
    const { id: itemId } = await (await portal.team.addSite()).addItem();
    await portal.post('/changelog-entries', { title: 'Entry', itemId }).expect(404);
  });

  test('each visitor has unseen entries of their own, and viewing twice is safe', async () => {
    const portal = await openPortal(copper);
    const older = await portal.publish();
    const newer = await portal.publish();
    const visitor = portal.visitor();
    const draft = await portal.publish({ status: 'draft' });
    for (const times of [1, 2])
      expect([times, await visitor.send(`/changelog/${older.id}/viewed`)]).toEqual([times, { viewed: true }]);
    expect(await visitor.data('/changelog/unseen')).toEqual({ unseen_count: 1, unseen_ids: [newer.id] });
    expect((await portal.visitor().data('/changelog/unseen')).unseen_count).toBe(2);
    await visitor.post(`/changelog/${draft.id}/viewed`).expect(404);
    await portal.anyone.get('/changelog/unseen').expect(401);
  });

  test('an item that becomes completed gets one draft, and one that arrives completed gets none', async () => {
    const done = anItem({ slug: 'done', status: 'completed' });
    const portal = await openPortal(copper, {}, await copper.site(withItems(anItem(), done)));
    for (const status of ['proposed', 'completed', 'paused', 'completed'])
      await portal.sync(withItems(anItem({ status }), done));
    await portal.editItem(await portal.addItem({ title: 'By hand' }), { status: 'completed' });
    expect(await portal.list('/changelog-entries')).toMatchObject([
      { title: 'By hand', status: 'draft' },
      { title: 'Gift cards', summary: 'Sell them online.', status: 'draft' },
    ]);
  });
});

describe('notifications', () => {
  test('publishing tells each who voted up or asked, once', async () => {
    const portal = await openPortal(copper);
    const [asker, voter, both, against, late] = Array.from({ length: 5 }, () => portal.visitor());
    const { id } = await asker.send('/feedback', { title: 'Gift cards' });
    const item = await portal.ok('post', `/feedback/${id}/roadmap-item`, { private: false });
    await portal.ok('patch', `/feedback/${(await both.send('/feedback', { title: 'Vouchers' })).id}`, {
      itemId: item.id,
    });
    await Promise.all([voter.vote(item), both.vote(item), against.vote(item, 'down')]);
    await portal.editItem(item, { status: 'completed' });
    const path = `/changelog-entries/${(await portal.list('/changelog-entries'))[0].id}`;
    const counts = () =>
      Promise.all(
        [asker, voter, both, against, late].map(
          async (each) => (await each.data('/notifications')).unreadCount,
        ),
      );

    expect(await counts()).toEqual([0, 0, 0, 0, 0]);
    await portal.ok('patch', path, { status: 'published' });
    await late.vote(item);
    await portal.ok('patch', path, { title: 'Gift cards are here' });
    expect(await counts()).toEqual([1, 1, 1, 0, 0]);
    expect((await voter.data('/notifications')).notifications).toMatchObject([
      { type: 'changelog', title: 'Gift cards are here', read_at: null },
    ]);
  });

  test('a scheduled entry tells them when it appears', async () => {
    const portal = await openPortal(copper);
    const item = await portal.addItem();
    const voter = portal.visitor();
    await portal.publish({ status: 'scheduled', publishedAt: inHours(1), itemId: item.id });
    await voter.vote(item);
    expect((await voter.data('/notifications')).unreadCount).toBe(0);
    copper.clock.advance(2 * HOUR);
    await until(async () => (await voter.data('/notifications')).unreadCount === 1);
  });

  test("one is marked by its id, all by an empty or unreadable body, and never another visitor's", async () => {
    const portal = await openPortal(copper);
    const visitor = portal.visitor();
    const { id } = await visitor.send('/feedback', { title: 'Help' });
    for (const message of ['One', 'Two', 'Three'])
      await portal.ok('post', `/feedback/${id}/messages`, { message });
    const unread = async () => (await visitor.data('/notifications')).unreadCount;
    const [first, second] = (await visitor.data('/notifications')).notifications;

    expect(await visitor.send('/notifications/read', { notification_id: first.id })).toEqual({ read: true });
    await portal.visitor().send('/notifications/read', { notification_id: second.id });
    await portal.visitor().send('/notifications/read');
    expect(await unread()).toBe(2);
    await visitor.post('/notifications/read').type('json').send('{oops').expect(200);
    expect(await unread()).toBe(0);
    await portal.visitor('nobody').get('/notifications').expect(400);
  });
});

describe('announcements', () => {
  test('only those in their time are listed, the highest priority first', async () => {
    const portal = await openPortal(copper);
    await portal.announce({ title: 'High', priority: 5, type: 'warning', endsAt: inHours(1) });
    await portal.announce({ title: 'Low' });
    await portal.announce({ title: 'Coming', priority: 1, startsAt: inHours(1) });
    await portal.announce({ title: 'Paused', enabled: false });
    expect(await portal.anyone.data('/announcements')).toMatchObject([
      { title: 'High', banner_color: '#d97706' },
      { title: 'Low' },
    ]);
    copper.clock.advance(DAY);
    expect(titlesOf(await portal.visitor().data('/announcements'))).toEqual(['Coming', 'Low']);
    expect((await portal.list('/announcements')).map(({ status }) => status)).toEqual([
      'paused',
      'active',
      'active',
      'ended',
    ]);
    expect(
      await refusedFields(
        portal.post('/announcements', { title: 'Never', startsAt: inHours(2), endsAt: inHours(1) }),
      ),
    ).toEqual(['endsAt']);
  });

  test('dismissing is for one visitor, and only where it is allowed', async () => {
    const portal = await openPortal(copper);
    const fixed = await portal.announce({ title: 'Fixed', dismissible: false });
    const loose = await portal.announce();
    const visitor = portal.visitor();
    await visitor.send(`/announcements/${loose.id}/dismiss`);
    expect(await visitor.send(`/announcements/${loose.id}/dismiss`)).toEqual({ dismissed: true });
    await visitor.post(`/announcements/${fixed.id}/dismiss`).expect(400);
    await (await openPortal(copper)).visitor().post(`/announcements/${loose.id}/dismiss`).expect(404);
    expect(titlesOf(await visitor.data('/announcements'))).toEqual(['Fixed']);
    expect(await portal.visitor().data('/announcements')).toHaveLength(2);
  });
});
