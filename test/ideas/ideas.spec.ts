import { DAY, useCopper } from '../support/copper.js';
import { openBoard, openPortal, titlesOf } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
const bodiesOf = (comments) => comments.map(({ body }) => body);

test('ideas and comments are off until the team turns them on', async () => {
  const portal = await openPortal(copper);
  const { id } = await portal.addItem();
  const visitor = portal.visitor();
  const idea = await portal.ok('post', '/ideas', { title: 'Ours' });
  const paths = ['/ideas', `/ideas/${idea.id}`, '/ideas/similar?q=ours', `/items/${id}/comments`];
  for (const path of paths) await visitor.get(path).expect(404);
  await visitor.post('/ideas', { title: 'Mine' }).expect(404);
  await visitor.post(`/items/${id}/comments`, { body: 'Hi' }).expect(404);
  await visitor.page('/ideas').expect(404);
  await portal.configure({ ideas: 'open', comments: 'open' });
  for (const path of paths) await visitor.get(path).expect(200);
});

test('what waits for approval, or is spam, reaches nobody else', async () => {
  const board = await openBoard(copper, { ideas: 'moderated', comments: 'moderated' });
  const author = board.visitor();
  const other = board.visitor();
  const idea = await author.propose('Covert idea');
  const path = `/ideas/${idea.id}`;
  const comment = await author.send(`${path}/comments`, { body: 'Covert comment' });
  const seenByOthers = async () => {
    const api = ['/ideas', '/ideas?q=covert', '/ideas/similar?q=covert', path, `${path}/comments`].map(
      other.get,
    );
    const replies = await Promise.all([...api, board.anyone.page('/ideas'), board.anyone.page(path)]);
    return [...new Set(replies.flatMap(({ text }) => text.match(/Covert \w+/g) ?? []))];
  };
  expect(await seenByOthers()).toEqual([]);
  await other.post(`${path}/vote`, { vote_type: 'up' }).expect(404);
  expect([await author.data(path), ...(await author.data(`${path}/comments`))]).toMatchObject([
    { status: 'pending' },
    { status: 'pending' },
  ]);

  await board.ok('patch', path, { status: 'open' });
  expect(await seenByOthers()).toEqual(['Covert idea']);
  await board.ok('patch', `/comments/${comment.id}`, { status: 'published' });
  expect(await seenByOthers()).toEqual(['Covert idea', 'Covert comment']);
  await author.patch(`/comments/${comment.id}`, { body: 'Covert advert' }).expect(200);
  expect(await seenByOthers()).toEqual(['Covert idea']);
  await board.ok('patch', path, { status: 'spam' });
  expect(await seenByOthers()).toEqual([]);
  await author.get(path).expect(404);
});

test('ideas sort by top, new and trending, a page at a time', async () => {
  const board = await openBoard(copper);
  async function proposeWithVotes(title, votes) {
    const idea = await board.visitor().propose(title);
    for (let count = 1; count < votes; count++) await board.visitor().voteOnIdea(idea);
  }
  await proposeWithVotes('Old favourite', 5);
  copper.clock.advance(21 * DAY);
  await proposeWithVotes('Rising', 3);
  await proposeWithVotes('Latest', 1);
  async function sorted(sort) {
    const ideas = [];
    for (let cursor = ''; cursor !== null;) {
      const { body } = await board.anyone.get(`/ideas?sort=${sort}&limit=1&cursor=${cursor}`).expect(200);
      ideas.push(...body.data);
      cursor = body.pagination.next_cursor;
    }
    return titlesOf(ideas);
  }
  expect(await sorted('top')).toEqual(['Old favourite', 'Rising', 'Latest']);
  expect(await sorted('new')).toEqual(['Latest', 'Rising', 'Old favourite']);
  expect(await sorted('trending')).toEqual(['Rising', 'Latest', 'Old favourite']);
});

test('similar ideas and items are found from a title that is being typed', async () => {
  const board = await openBoard(copper);
  for (const title of ['Add a dark theme', 'Add an export to CSV', 'Add the café menu', 'ダークモードを追加'])
    await board.visitor().propose(title);
  await board.addItem({ title: 'Exporting as PDF' });
  await board.addItem({ title: 'Dark secret', private: true });
  const similar = async (title) =>
    titlesOf(await board.anyone.data(`/ideas/similar?q=${encodeURIComponent(title)}`));
  expect(await similar('Dark mode')).toEqual(['Add a dark theme']);
  expect(await similar('csv exports')).toEqual(['Add an export to CSV', 'Exporting as PDF']);
  expect(await similar('CAFE')).toEqual(['Add the café menu']);
  expect(await similar('ダークモード')).toEqual(['ダークモードを追加']);
  expect([await similar('Add parking spaces'), await similar('%')]).toEqual([[], []]);
});

test('a retry stores one idea, a bot stores none, and an author may change theirs until others join', async () => {
  const board = await openBoard(copper);
  const author = board.visitor();
  const [idea] = await Promise.all([1, 2].map(() => author.propose('Typo', { client_message_id: 'a' })));
  await author.propose('Bot', { website: 'x' });
  await author.post('/ideas', { title: 'x'.repeat(201) }).expect(400, /at most 200/);
  await board.visitor().patch(`/ideas/${idea.id}`, { title: 'Theirs' }).expect(403);
  await author.patch(`/ideas/${idea.id}`, { title: 'Fixed' }).expect(200);
  expect(titlesOf(await board.anyone.data('/ideas?q=fixed'))).toEqual(['Fixed']);
  await board.visitor().voteOnIdea(idea);
  await author.delete(`/ideas/${idea.id}`).expect(409);
  expect(await board.list('/ideas')).toHaveLength(1);

  await board.configure({ requiresSignIn: true });
  await author.post('/ideas', { title: 'Anonymous' }).expect(401);
  await board.user('a').propose();
});

test("the team's comments are marked, one is pinned, and nobody's address or note is shown", async () => {
  const board = await openBoard(copper, { name: 'Lamps' });
  const { id: itemId } = await board.addItem();
  const path = `/items/${itemId}/comments`;
  const mine = await board.user('a', { email: 'a@example.com' }).send(path, { body: 'First' });
  await board.ok('post', '/comments', { itemId, body: 'Old answer', pinned: true });
  await board.ok('post', '/comments', { itemId, body: 'Note', status: 'internal' });
  await board.ok('post', '/comments', { itemId, body: 'Answer', pinned: true });
  const { body, text } = await board.anyone.get(path);
  expect(body.data).toMatchObject([
    { body: 'Answer', is_team: true, is_pinned: true, author_name: 'Lamps' },
    { body: 'First', is_team: false, author_name: null },
    { body: 'Old answer', is_pinned: false },
  ]);
  expect(text).not.toContain('@');
  const first = await board.anyone.get(`${path}?limit=2`);
  expect(bodiesOf(await board.anyone.data(`${path}?cursor=${first.body.pagination.next_cursor}`))).toEqual([
    'Old answer',
  ]);

  await board.visitor().delete(`/comments/${mine.id}`).expect(404);
  await board.user('a').delete(`/comments/${mine.id}`).expect(200);
  await board.editItem({ id: itemId }, { private: true });
  await board.anyone.get(path).expect(404);
});

describe('merging', () => {
  test('moves votes, followers and comments along, and old links lead to the last target', async () => {
    const board = await openBoard(copper, {}, await copper.site(withItems(anItem())));
    await board.sync();
    const [item] = await board.items();
    const [a, b, c, d] = ['a', 'b', 'c', 'd'].map((sub) => board.user(sub));
    const first = await a.propose('First');
    const second = await b.propose('Second');
    await b.voteOnIdea(first);
    await c.send(`/ideas/${first.id}/comments`, { body: 'On the first' });
    await d.voteOnIdea(first);
    await d.send(`/ideas/${first.id}/follow`, { following: false });
    await board.post(`/ideas/${first.id}/merge`, { ideaId: first.id }).expect(400);
    await board.post(`/ideas/${first.id}/merge`, {}).expect(400);

    await board.ok('post', `/ideas/${first.id}/merge`, { ideaId: second.id });
    await board.post(`/ideas/${second.id}/merge`, { ideaId: first.id }).expect(400);
    expect(await a.data('/ideas')).toMatchObject([
      { id: second.id, vote_count: 3, comment_count: 1, user_vote: 'up' },
    ]);
    for (let repeat = 0; repeat < 2; repeat++)
      await board.ok('post', `/ideas/${second.id}/merge`, { itemId: item.id });
    await board.sync();

    expect(await a.data('/roadmap')).toMatchObject([{ vote_count: 3 }]);
    expect(bodiesOf(await a.data(`/items/${item.id}/comments`))).toEqual(['On the first']);
    const following = await Promise.all(
      [a, b, c, d].map(async (user) => (await user.data(`/items/${item.id}/follow`)).following),
    );
    expect(following).toEqual([true, true, true, false]);
    await board.anyone
      .page(`/ideas/${first.id}`)
      .expect(301)
      .expect('location', `/p/${board.publicSlug}/items/${item.id}`);
    expect(await c.voteOnIdea(first)).toEqual({ vote_count: 4, user_vote: 'up' });
    expect(await board.list(`/ideas?mergedInto=${item.id}`)).toHaveLength(2);

    await board.configure({ hiddenItemIds: [item.id] });
    await board.anyone.get(`/ideas/${first.id}`).expect(404);
  });

  test('turns an idea into an item, which is private if the idea was not public', async () => {
    const board = await openBoard(copper, { ideas: 'moderated' });
    const waiting = await board.visitor().propose('Waiting');
    const approved = await board.visitor().propose('Approved', { description: '*Plain* text' });
    await board.ok('patch', `/ideas/${approved.id}`, { status: 'open' });
    await board.post(`/ideas/${approved.id}/merge`, { ideaId: waiting.id }).expect(409);
    const key = await board.team.addKey({ scopes: ['ideas:write'] });
    await board.as(key.key).post(`/ideas/${approved.id}/roadmap-item`).expect(403);

    expect(await board.ok('post', `/ideas/${waiting.id}/roadmap-item`)).toMatchObject({ private: true });
    await board.ok('post', `/ideas/${approved.id}/roadmap-item`);
    await board.post(`/ideas/${approved.id}/roadmap-item`).expect(409);
    expect(await board.anyone.data('/roadmap')).toMatchObject([
      { feature_name: 'Approved', user_friendly_description: '*Plain* text', vote_count: 1 },
    ]);
  });
});

test("the team votes on someone's behalf, sees who voted, and sorts by what they are worth", async () => {
  const board = await openBoard(copper);
  const add = (revenue) => board.ok('post', '/people', { properties: { revenue } });
  const people = [await add(1000.5), await add(10), await add('a lot')];
  const popular = await board.ok('post', '/ideas', { title: 'Popular', personId: people[1].id });
  const valuable = await board.ok('post', '/ideas', { title: 'Valuable' });
  const record = (path, { id }, type?) => board.ok('post', `${path}/votes`, { personId: id, type });
  await record(`/ideas/${popular.id}`, people[2]);
  for (let repeat = 0; repeat < 2; repeat++)
    expect(await record(`/ideas/${valuable.id}`, people[0])).toEqual({ upvotes: 1, downvotes: 0 });

  expect(titlesOf(await board.list('/ideas'))).toEqual(['Popular', 'Valuable']);
  expect(await board.list('/ideas?voterProperty=revenue&limit=1')).toMatchObject([
    { title: 'Valuable', voterValue: 1000.5 },
    { voterValue: 10 },
  ]);
  expect(await board.list(`/ideas/${popular.id}/votes?limit=1`)).toMatchObject([
    { person: people[2] },
    { person: people[1] },
  ]);

  const item = await board.addItem();
  await board.addItem({ title: 'Other' });
  await record(`/roadmap-items/${item.id}`, people[0]);
  expect(await board.list('/portal/items?voterProperty=revenue&limit=1')).toMatchObject([
    { id: item.id, voterValue: 1000.5 },
    { voterValue: 0 },
  ]);
  expect(await record(`/roadmap-items/${item.id}`, people[0], null)).toEqual({ upvotes: 0, downvotes: 0 });
  await board
    .as((await copper.join(board.team, 'viewer')).token)
    .get('/ideas?voterProperty=revenue')
    .expect(403);
});
