import { randomUUID } from 'node:crypto';
import { refusedFields } from '../support/client.js';
import { DAY, newAddress, useCopper } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import {
  allMailTo,
  openBoard,
  openPortal,
  PNG,
  signInByMail,
  subscribe,
  titlesOf,
} from '../support/portal.js';
import { ALL_EVENTS, startReceiver } from '../support/receiver.js';
import { until } from '../support/until.js';
import { startSmtp } from '../support/smtp.js';

const smtp = await startSmtp();
const copper = Object.assign(useCopper({ SMTP_URL: smtp.url }), { inbox: smtp.inbox });
afterAll(smtp.stop);
const namesIn = (people) => people.map(({ name }) => name);

test('the team adds, searches, tags and merges people', async () => {
  const site = await copper.site();
  const add = (fields) => site.ok('post', '/people', fields);
  const zoe = await add({
    name: 'Zoë Example',
    email: 'Zoe@example.com',
    tags: ['beta'],
    properties: { revenue: 5, plan: 'pro' },
  });
  const other = await add({ name: '100% 山田', externalId: 'u_1' });
  await site.post('/people', { email: 'zoe@example.com' }).expect(409, new RegExp(zoe.id));
  expect(await refusedFields(site.post('/people', { properties: { plan: [] }, email: 'x' }))).toEqual([
    'email',
    'properties',
  ]);

  const found = async (query) => namesIn(await site.list(`/people?limit=1&${encodeURI(query)}`));
  expect(await found('')).toEqual([other.name, zoe.name]);
  for (const query of ['q=EXAMPLE zoe', 'q=e@exa', 'tag=beta', 'email=ZOE@example.com'])
    expect(await found(query)).toEqual([zoe.name]);
  for (const query of ['q=%', 'q=山', 'q=u_1']) expect(await found(query)).toEqual([other.name]);

  await site.ok('patch', `/people/${zoe.id}`, { properties: { plan: null, seats: 2 } });
  const merged = await site.ok('post', `/people/${zoe.id}/merge`, { personId: other.id });
  expect(merged).toMatchObject({ externalId: 'u_1', email: zoe.email, emailVerified: false, tags: ['beta'] });
  expect(merged.properties).toEqual({ revenue: 5, seats: 2 });
  await site
    .post(`/people/${(await add({ externalId: 'u_2' })).id}/merge`, { personId: other.id })
    .expect(409);
});

test('a blocked person reads, and writes nothing', async () => {
  const board = await openBoard(copper, { attachments: true });
  const item = await board.addItem();
  const user = board.user('a');
  const thread = await user.send('/feedback', { title: 'Help' });
  await board.ok('patch', `/people/${(await board.personOf('a')).id}`, { blocked: true });
  const refused = [
    user.post(`/roadmap/${item.id}/vote`, { vote_type: 'up' }),
    user.post('/ideas', { title: 'Spam' }),
    user.post(`/items/${item.id}/comments`, { body: 'Spam' }),
    user.post('/feedback', { title: 'Spam' }),
    user.post(`/feedback/${thread.id}/messages`, { message: 'Spam' }),
    user.post('/uploads').attach('files', PNG, 'a.png'),
    user.delete('/me'),
  ];
  for (const sent of refused) await sent.expect(403, /blocked/);

  const browser = board.visitor();
  await browser.vote(item);
  await browser.as(board.tokenFor('a')).data('/roadmap');
  expect(await user.data('/roadmap')).toMatchObject([{ user_vote: null }]);
  expect(await board.list('/people?blocked=true')).toHaveLength(1);
});

describe('a CSV file', () => {
  const upload = async (site, text, query = '') =>
    (await site.post(`/people-imports?${query}`).attach('files', Buffer.from(text), 'people.csv').expect(200))
      .body;

  test('adds and updates people, and names each row that it skips', async () => {
    const board = await openBoard(copper);
    await board.user('1', { email: 'one@example.com', name: 'One' }).data('/me');
    await board.ok('post', '/people', { email: 'two@example.com', tags: ['old'] });
    const text =
      'User ID,E-mail,Tags,MRR\n1,,vip,40\n2,TWO@example.com,"a, b",\n,three@example.com,,9.5\n1,x@example.com,,\n4,nope,,\n,,x,\n5,three@example.com,,';
    const dry = await upload(board, text, 'dryRun=true&idColumn=User ID');
    expect(await board.list('/people')).toHaveLength(2);
    expect(dry).toMatchObject({ created: 1, updated: 2, skipped: 4 });
    expect(dry.warnings.map(({ row }) => row)).toEqual([5, 6, 7, 8]);
    expect(await upload(board, text, 'idColumn=User ID')).toEqual({ ...dry, dryRun: false });
    expect(await board.list('/people')).toMatchObject([
      { email: 'three@example.com', emailVerified: false, invited: true, properties: { MRR: 9.5 } },
      { externalId: '2', tags: ['old', 'a', 'b'] },
      { name: 'One', email: 'one@example.com', emailVerified: true, tags: ['vip'], properties: { MRR: 40 } },
    ]);
    await board
      .post('/people-imports')
      .attach('files', Buffer.from('a,b\n1,2'), 'a.csv')
      .expect(400, /no column for an email/);
  });

  test('of the export keeps formulas as text, and imports as it was, also past one batch', async () => {
    const site = await copper.site();
    const copy = await copper.site();
    await upload(
      site,
      ['email', ...Array.from({ length: 450 }, (_, index) => `p${index}@example.com`)].join('\n'),
    );
    const odd = {
      externalId: '-1',
      name: '=cmd()',
      tags: ['a,b', '[c'],
      properties: { zip: '01234', count: '7', on: true },
      blocked: true,
    };
    await site.ok('post', '/people', odd);
    const { text } = await site
      .get('/people-export')
      .buffer()
      .expect(200, /"'=cmd\(\)"/);
    expect(await upload(site, text)).toMatchObject({ unchanged: 451, warnings: [] });
    expect(await upload(copy, text)).toMatchObject({ created: 451 });
    expect(await copy.list('/people?q=cmd')).toMatchObject([odd]);
  });
});

describe('someone who has done everything', () => {
  async function createActivePerson() {
    const board = await openBoard(copper, { attachments: true });
    const receiver = await startReceiver();
    for (const format of ['standard', 'slack'])
      await board.team.ok('post', '/webhooks', { url: receiver.url, format, events: ALL_EVENTS });
    const mark = `mark${randomUUID().slice(0, 8)}`;
    const email = `${mark}@example.com`;
    const { id } = (
      await board.post('/people', { externalId: mark, email, tags: [mark] }).set('idempotency-key', 'k')
    ).body;
    const user = board.user(mark, { email, name: mark });
    const item = await board.addItem();
    const other = board.user('other');
    const shared = await user.propose('Shared', {
      description: mark,
      attachment_ids: [(await user.upload()).id],
    });
    const lonely = await user.propose(`Lonely ${mark}`);
    const merged = await user.propose(`Merged ${mark}`);
    await board.ok('post', `/ideas/${merged.id}/merge`, { itemId: item.id });
    await board.ok('post', '/comments', { ideaId: lonely.id, body: 'Noted.' });
    await other.voteOnIdea(shared);
    await other.vote(item);
    await other.send(`/ideas/${shared.id}/comments`, { body: 'Me too.' });
    await user.send(`/ideas/${shared.id}/comments`, { body: mark });
    const thread = await user.send('/feedback', { title: mark, email });
    await user.send(`/feedback/${thread.id}/messages`, { message: mark });
    await board.ok('post', `/feedback/${thread.id}/messages`, { message: `Hello ${mark}` });
    await board.ok('post', `/feedback/${thread.id}/messages`, {
      message: 'Our note',
      visibleToVisitor: false,
    });
    await (await addForm(copper, board, { opensThread: true })).take({ email, name: mark });
    await board.anyone.send('/feedback', { title: 'Sent anonymously', email: email.toUpperCase() });
    await user.send(`/changelog/${(await board.publish({ itemId: item.id })).id}/viewed`);
    await user.send(`/announcements/${(await board.announce()).id}/dismiss`);
    await allMailTo(copper, email);
    await subscribe(copper, board, email);
    await signInByMail(copper, board.visitor(), email);
    await board.ok('put', '/channels/mail', {});
    await board.ok('post', '/topics', { key: 'tips', title: 'Tips' });
    await user.send('/preferences', { topics: { tips: true } });
    await user.send('/device-links', { channel: 'mail', email });
    await copper.api.post(/\/m\/confirm\/\S+/.exec((await copper.mailTo(email)).text)[0]).expect(303);
    const message = await board.ok('post', '/messages', { to: { personIds: [id] }, text: `For ${mark}` });
    await until(async () => (await board.read(`/messages/${message.id}`)).status === 'completed');
    return { board, user, id, mark, item, shared, merged };
  }

  test('has it all on their page, and in their own export without the notes of the team', async () => {
    const { board, user, id, item } = await createActivePerson();
    const activity = await board.list(`/people/${id}/activity?limit=3`);
    const { ACTIVITY_TYPES } = await importBuilt('people/activity/activity.dto');
    expect([...new Set(activity.map(({ type }) => type))].sort()).toEqual([...ACTIVITY_TYPES].sort());
    expect((await board.read(`/people/${id}/export`)).activity).toEqual(activity);

    await board.editItem(item, { private: true });
    const { body, text } = await user.get('/me/export').expect(200);
    expect(body.activity).toHaveLength(activity.length);
    expect(text).not.toMatch(/Our note|Gift cards|"tags"/);
    await user.page('/account').expect(200, /Reply from the team/);
  });

  test.each([
    ['the team', ({ board, id }) => board.delete(`/people/${id}`).expect(204)],
    ['themselves', ({ user }) => user.delete('/me').expect(200)],
  ])('is erased by %s from every table, and counts stay true', async (_, erase) => {
    const person = await createActivePerson();
    const { board, id, mark, shared, merged, item } = person;
    await erase(person);
    const tablesWith = async (text) =>
      Object.entries(await copper.dump()).flatMap(([name, rows]) =>
        rows?.toLowerCase().includes(text) ? [name] : [],
      );
    expect([await tablesWith(mark), await tablesWith(id)]).toEqual([[], ['audit_entries']]);
    expect(await board.anyone.data('/roadmap')).toMatchObject([{ vote_count: 1 }]);
    expect(await board.anyone.data('/ideas')).toMatchObject([
      {
        id: shared.id,
        title: 'Shared',
        description: '',
        author_name: null,
        vote_count: 1,
        comment_count: 1,
        attachments: [],
      },
    ]);
    await board.anyone.get(`/ideas/${merged.id}`).expect(301).expect('location', new RegExp(item.id));
    expect(titlesOf(await board.list('/feedback'))).toEqual([]);
  });
});

test('an address goes with its subscription, and a visitor who has left nothing goes after 30 days', async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  await subscribe(copper, portal, email);
  await allMailTo(copper, email);
  expect(await portal.list('/people')).toMatchObject([{ email, emailVerified: true }]);
  await portal.ok('delete', `/portal/subscriptions/${(await portal.list('/portal/subscriptions'))[0].id}`);
  expect(await portal.list('/people')).toEqual([]);

  const item = await portal.addItem();
  const undecided = portal.visitor();
  for (const visitor of [portal.visitor(), undecided, undecided]) await visitor.vote(item);
  const key = await portal.team.addKey();
  copper.clock.advance(31 * DAY);
  await copper.runCleanup();
  expect(await portal.as(key.key).list('/people')).toHaveLength(1);
});
