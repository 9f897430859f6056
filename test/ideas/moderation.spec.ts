import { useCopper } from '../support/copper.js';
import { allMailTo, openBoard, titlesOf } from '../support/portal.js';
import { addForm } from '../support/forms.js';

const copper = useCopper();

async function openModerated() {
  const board = await openBoard(copper, { ideas: 'moderated', attachments: true });
  const author = board.user('author', { email: `${board.slug}@example.com` });
  const image = await author.upload();
  const idea = await author.propose('Secret plan', { attachment_ids: [image.id] });
  const setStatus = (status) => board.ok('patch', `/ideas/${idea.id}`, { status });
  async function isShown() {
    const replies = await Promise.all([
      ...[
        '/ideas',
        '/ideas?status=declined',
        '/ideas?q=secret',
        '/ideas/similar?title=Secret+plan',
        `/ideas/${idea.id}`,
      ].map(board.anyone.get),
      board.anyone.page('/ideas'),
      board.anyone.page(`/ideas/${idea.id}`),
    ]);
    const hasImage = (await board.anyone.get(`/uploads/${image.id}`)).status === 200;
    return hasImage || replies.some(({ text }) => text.includes('Secret plan'));
  }
  return { board, author, idea, setStatus, isShown };
}

test.each([
  [['declined'], false],
  [['spam', 'declined'], false],
  [['open', 'declined'], true],
  [['open', 'pending', 'declined'], false],
  [['open', 'spam', 'declined'], false],
  [['declined', 'open'], true],
])('an idea that is set to %j is public: %s', async (statuses, isPublic) => {
  const { setStatus, isShown } = await openModerated();
  let idea;
  for (const status of statuses) idea = await setStatus(status);
  expect([idea.isPublic, await isShown()]).toEqual([isPublic, isPublic]);
});

test('new words of an approved idea are not published by declining them', async () => {
  const { author, idea, setStatus, isShown } = await openModerated();
  await setStatus('open');
  await author.patch(`/ideas/${idea.id}`, { description: 'Call me' }).expect(200);
  await setStatus('declined');
  expect(await isShown()).toBe(false);
});

test('its author sees and hears that an idea was declined, and an item made from it is private', async () => {
  const { board, author, idea, setStatus } = await openModerated();
  await setStatus('declined');
  expect(await author.data(`/ideas/${idea.id}`)).toMatchObject({ status: 'declined' });
  expect(await allMailTo(copper, `${board.slug}@example.com`)).toMatchObject([
    { text: expect.stringMatching(/declined/i) },
  ]);
  expect(await board.ok('post', `/ideas/${idea.id}/roadmap-item`)).toMatchObject({ private: true });
});

test.each(['ideas', 'items'])(
  'comments on a hidden idea wait for approval once it is merged into one of the %s',
  async (kind) => {
    const { board, author, idea } = await openModerated();
    const reply = await board.ok('post', '/comments', {
      ideaId: idea.id,
      body: 'Only for you',
      pinned: true,
    });
    await author.send(`/ideas/${idea.id}/comments`, { body: 'My number' });
    const target =
      kind === 'ideas' ? await board.ok('post', '/ideas', { title: 'Public' }) : await board.addItem();
    await board.ok('post', `/ideas/${idea.id}/merge`, {
      [kind === 'ideas' ? 'ideaId' : 'itemId']: target.id,
    });
    const seenBy = async (visitor) =>
      (await visitor.data(`/${kind}/${target.id}/comments`)).map(({ body }) => body);

    expect([await seenBy(board.anyone), await seenBy(author)]).toEqual([[], ['My number']]);
    await board.ok('patch', `/comments/${reply.id}`, { status: 'published' });
    expect(await seenBy(board.anyone)).toEqual(['Only for you']);
  },
);

test("a person's own data names no idea that they may not see", async () => {
  const { board, author, idea, setStatus } = await openModerated();
  await setStatus('open');
  const other = board.user('other');
  await other.voteOnIdea(idea);
  await other.send(`/ideas/${idea.id}/comments`, { body: 'Me too' });
  const ownData = async (visitor) =>
    (await Promise.all([visitor.get('/me/activity'), visitor.get('/me/export'), visitor.page('/account')]))
      .map(({ text }) => text)
      .join();
  expect(await ownData(other)).toContain('Secret plan');

  await setStatus('pending');
  expect(await ownData(other)).toContain('Me too');
  expect(await ownData(other)).not.toMatch(new RegExp(`Secret plan|${idea.id}`));
  expect(titlesOf(await author.data('/me/activity'))).toContain('Secret plan');
});

test('an item made from a thread is private unless the request says otherwise', async () => {
  const board = await openBoard(copper);
  const form = await addForm(copper, board, { opensThread: true });
  const promote = async (body) =>
    board.ok(
      'post',
      `/feedback/${(await form.take({ phone: '+15555550123' })).feedbackId}/roadmap-item`,
      body,
    );
  for (const body of [undefined, {}, { title: 'Invoices' }])
    expect(await promote(body)).toMatchObject({ private: true });
  expect(await board.anyone.data('/roadmap')).toEqual([]);
  await promote({ private: false });
  expect(await board.anyone.data('/roadmap')).toHaveLength(1);
});
