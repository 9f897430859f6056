import request from 'supertest';
import { DAY, newAddress, useCopper } from '../support/copper.js';
import { allMailTo, openBoard } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';
import { startSmtp } from '../support/smtp.js';
import { until } from '../support/until.js';

const smtp = await startSmtp();
const copper = Object.assign(useCopper({ SMTP_URL: smtp.url }), { inbox: smtp.inbox });
afterAll(smtp.stop);

const bullets = ({ text }) => text.match(/(?<=^\* ).*/gm);

function follower(board, claims = {}) {
  const email = newAddress();
  return { ...board.user(email, { email, ...claims }), email, mails: () => allMailTo(copper, email) };
}

test('one sync that moves many items sends each follower one mail, and its entry one more', async () => {
  const items = (status) =>
    withItems(
      ...Array.from({ length: 45 }, (_, index) =>
        anItem({ slug: `item-${index}`, title: `Item ${index}`, status }),
      ),
    );
  const board = await openBoard(copper, {}, await copper.site(items('proposed')));
  await board.sync();
  const stored = await board.items();
  const [keen, casual, against, withdrawn] = [1, 2, 3, 4].map(() => follower(board));
  for (const item of stored) await keen.vote(item);
  await keen.send(`/items/${stored[0].id}/comments`, { body: 'Please.' });
  await casual.send(`/items/${stored[0].id}/follow`, { following: true });
  await against.vote(stored[0], 'down');
  for (let times = 0; times < 2; times++) await withdrawn.vote(stored[0]);

  const replica = await copper.replica();
  try {
    await board.sync(items('completed'));
    await board.sync();
    const [mail, ...more] = await keen.mails();
    expect([more, bullets(mail).length]).toEqual([[], 40]);
    expect(mail.text).toMatch(/Its status is now Completed[^]*And 5 more/);
    expect((await casual.mails()).map(bullets)).toEqual([['Item 0']]);

    const entry = await board.publish({ title: 'It is here', summary: 'At last.', itemId: stored[0].id });
    await board.ok('patch', `/changelog-entries/${entry.id}`, { publishedAt: '2026-01-01T00:00:00Z' });
    expect(await keen.mails()).toMatchObject([{ text: expect.stringContaining('At last.') }]);
    expect([await against.mails(), await withdrawn.mails()]).toEqual([[], []]);
  } finally {
    await replica.stop();
  }
  expect((await casual.data('/notifications')).notifications).toMatchObject([{ type: 'changelog' }]);
  expect((await casual.data('/notifications?types=status')).notifications).toMatchObject([
    { metadata: { item_id: stored[0].id } },
  ]);
});

test("followers hear of the team's replies and decisions, in their language, until they stop", async () => {
  const board = await openBoard(copper, { name: 'Lamps\nBcc: x@example.com' });
  const author = follower(board, { locale: 'de-AT' });
  const idea = await author.propose('Dunkel');
  await board.visitor().send(`/ideas/${idea.id}/comments`, { body: 'Not the team' });
  await board.ok('post', '/comments', { ideaId: idea.id, body: 'A note', status: 'internal' });
  expect(await author.mails()).toEqual([]);

  await board.ok('post', '/comments', { ideaId: idea.id, body: 'Gute Idee.' });
  expect(await author.mails()).toMatchObject([
    {
      subject: 'Lamps Bcc: x@example.com: Dunkel',
      text: expect.stringMatching(/hat geantwortet.\s+Gute Idee/),
    },
  ]);
  await board.ok('patch', `/ideas/${idea.id}`, { status: 'declined' });
  expect((await author.mails())[0].text).toContain('Abgelehnt');
  const item = await board.ok('post', `/ideas/${idea.id}/roadmap-item`);
  expect((await author.mails())[0].text).toContain(`/items/${item.id}`);

  await author.send(`/items/${item.id}/follow`, { following: false });
  await author.send(`/items/${item.id}/comments`, { body: 'Danke.' });
  await board.editItem(item, { status: 'completed' });
  await board.publish({ itemId: item.id });
  expect(await author.mails()).toEqual([]);
});

test("one POST stops a person's mail, and a scanner's GET does not", async () => {
  const board = await openBoard(copper);
  const item = await board.addItem();
  const voter = follower(board);
  await voter.vote(item);
  const mailsAfter = async (status) => (await board.editItem(item, { status }), voter.mails());
  const headers = Object.fromEntries(
    (await mailsAfter('paused'))[0].headers.map(({ key, value }) => [key, value]),
  );
  expect(headers['list-unsubscribe-post']).toBe('List-Unsubscribe=One-Click');
  const link = request(headers['list-unsubscribe'].slice(1, -1));
  await link.get('').expect(200);
  expect(await mailsAfter('in-progress')).toHaveLength(1);
  await link.post('').type('form').send('List-Unsubscribe=One-Click').expect(200);
  expect(await mailsAfter('completed')).toEqual([]);
  await voter.patch('/me', { receives_mail: true }).expect(200);
  expect(await mailsAfter('paused')).toHaveLength(1);
});

test('an address that is not proved gets only its confirmation', async () => {
  const board = await openBoard(copper);
  const item = await board.addItem();
  const [typed, entered, asked] = [1, 2, 3].map(newAddress);
  const { id: personId } = await board.ok('post', '/people', { email: entered });
  await board.ok('post', `/roadmap-items/${item.id}/votes`, { personId });
  await board.editItem(item, { status: 'completed' });
  const silent = await board.visitor().send('/feedback', { title: 'Help', email: typed });
  const sender = board.visitor();
  const feedback = { title: 'Buy pills', email: asked, notify: true, client_message_id: '1' };
  const { id } = await sender.send('/feedback', feedback);
  await sender.send('/feedback', feedback);
  for (const each of [silent.id, id])
    await board.ok('post', `/feedback/${each}/messages`, { message: 'An early reply' });
  expect([await allMailTo(copper, typed), await allMailTo(copper, entered)]).toEqual([[], []]);

  const [confirmation, ...more] = await allMailTo(copper, asked);
  expect([more, /pills|early/.test(confirmation.text)]).toEqual([[], false]);
  await request(/http\S+/.exec(confirmation.text)[0])
    .post('')
    .expect(303)
    .expect('location', new RegExp(`/feedback/${id}$`));
  await board.ok('post', `/feedback/${id}/messages`, { message: 'A later reply' });
  expect(await allMailTo(copper, asked)).toMatchObject([{ text: expect.stringContaining('A later reply') }]);
});

test('nothing is mailed about what is hidden by the time of sending, or to someone who is blocked', async () => {
  const board = await openBoard(copper);
  const [shown, hidden, hiddenBefore] = await Promise.all(
    ['Shown', 'Hidden', 'Before'].map((title) => board.addItem({ title })),
  );
  const voter = follower(board);
  const blocked = follower(board);
  for (const item of [shown, hidden, hiddenBefore]) await voter.vote(item);
  await blocked.vote(shown);

  await copper.restart({ COPPER_ROLE: 'api' });
  await board.editItem(hiddenBefore, { private: true });
  for (const status of ['in-progress', 'completed'])
    for (const item of [shown, hidden, hiddenBefore]) await board.editItem(item, { status });
  await board.editItem(hiddenBefore, { private: false });
  await board.editItem(hidden, { private: true });
  await board.ok('patch', `/people/${(await board.personOf(blocked.email)).id}`, { blocked: true });
  await copper.restart();

  const mails = await voter.mails();
  expect([mails.map(bullets), await blocked.mails()]).toEqual([[['Shown']], []]);
  expect(mails[0].text).toContain('Completed');
});

test("mail past a team's daily limit waits", async () => {
  await copper.restart({ COPPER_RATE_LIMITS: 'on', COPPER_NOTIFICATION_MAILS_PER_DAY: '2' });
  const board = await openBoard(copper);
  const item = await board.addItem();
  const voters = [1, 2, 3].map(() => follower(board));
  for (const voter of voters) await voter.vote(item);
  await board.editItem(item, { status: 'completed' });
  const sent = () => smtp.inbox.filter(({ to }) => voters.some(({ email }) => email === to)).length;
  const postponed = "SELECT FROM notifications WHERE send_at > now() + interval '23 hours'";
  await until(async () => sent() === 2 && (await copper.database.query(postponed)).length === 1);

  await copper.database.query('DELETE FROM rate_limits');
  copper.clock.advance(DAY);
  await until(() => sent() === 3);
});
