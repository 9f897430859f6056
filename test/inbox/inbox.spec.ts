import { MINUTE, useCopper } from '../support/copper.js';
import { allMailTo, openBoard } from '../support/portal.js';
import { ALL_EVENTS, startReceiver } from '../support/receiver.js';

const copper = useCopper();

async function sendOneOfEach(board) {
  const user = board.user('a', { name: '<!channel> Ay' });
  const thread = await user.send('/feedback', { title: 'Help', description: 'It broke.' });
  await user.send(`/feedback/${thread.id}/messages`, { message: 'Still broken.' });
  const idea = await user.propose('Dark mode');
  await user.send(`/ideas/${idea.id}/comments`, { body: '@everyone please' });
  return { thread, idea };
}

test('what people send raises webhook events, and notes do not', async () => {
  const board = await openBoard(copper);
  const receivers = {};
  for (const format of ['standard', 'slack', 'discord']) {
    receivers[format] = await startReceiver();
    await board.team.ok('post', '/webhooks', { url: receivers[format].url, format, events: ALL_EVENTS });
  }
  const { thread, idea } = await sendOneOfEach(board);
  await board.ok('post', `/feedback/${thread.id}/messages`, { message: 'A note', visibleToVisitor: false });
  await board.ok('post', '/comments', { ideaId: idea.id, body: 'A note', status: 'internal' });
  await board.ok('post', `/feedback/${thread.id}/messages`, { message: 'Mended.' });

  const person = { externalId: 'a' };
  expect(await receivers.standard.received(5)).toMatchObject([
    { type: 'feedback.created', data: { feedback: { id: thread.id }, person } },
    { type: 'feedback.replied', data: { author: 'person', message: { message: 'Still broken.' } } },
    { type: 'idea.created', data: { idea: { id: idea.id, upvotes: 1 }, person } },
    { type: 'comment.created', data: { comment: { ideaId: idea.id }, person } },
    { type: 'feedback.replied', data: { author: 'team', message: { message: 'Mended.' } } },
  ]);
  for (const format of ['slack', 'discord']) {
    const text = (await receivers[format].received(5))
      .map((message) => message.text ?? message.content)
      .join();
    expect(text).toMatch(
      /sent feedback: Help.*Still broken.*proposed an idea: Dark mode.*commented.*The team replied/s,
    );
    expect(text).not.toMatch(/<!channel>|@everyone/);
  }
});

test('it is unread until the team opens or answers it', async () => {
  const board = await openBoard(copper);
  const { thread, idea } = await sendOneOfEach(board);
  const unread = async () => (await board.team.list('/inbox?unread=true&limit=3')).map(({ type }) => type);
  expect(await unread()).toEqual(['comment', 'idea', 'reply', 'feedback']);
  expect(await board.team.read('/inbox/unread')).toEqual({
    unread: 4,
    sites: [{ siteId: board.id, unread: 4 }],
  });
  expect((await board.team.list('/inbox'))[2]).toMatchObject({ title: 'Help', excerpt: 'Still broken.' });

  await board.ok('post', `/feedback/${thread.id}/messages`, { message: 'Mended.' });
  expect(await unread()).toEqual(['comment', 'idea']);
  await board.ok('post', '/inbox/read', { ideaId: idea.id });
  expect(await unread()).toEqual([]);
});

test('members who want that are mailed at once, and what follows within five minutes shares a mail', async () => {
  const board = await openBoard(copper);
  const viewer = await copper.join(board.team, 'viewer');
  await viewer.ok('put', '/inbox/mail', { types: ['feedback', 'idea'] });
  await board.visitor().send('/feedback', { title: 'First\nBcc: x@example.com' });
  expect(await copper.mailTo(viewer.login.email)).toMatchObject({
    subject: 'A visitor sent feedback: First Bcc: x@example.com',
  });

  const { idea } = await sendOneOfEach(board);
  copper.clock.advance(5 * MINUTE);
  const { subject, text } = await copper.mailTo(viewer.login.email);
  expect([subject, text.match(/^\* /gm).length]).toEqual([expect.stringMatching(/^2 new in the inbox/), 2]);
  expect(text).toContain(`/ideas/${idea.id}`);
  expect(await allMailTo(copper, board.team.login.email)).toEqual([]);
});
