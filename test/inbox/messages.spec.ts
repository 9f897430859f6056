import { useCopper } from '../support/copper.js';
import { openPortal, titlesOf } from '../support/portal.js';
import { ALL_EVENTS, startReceiver } from '../support/receiver.js';
import { until } from '../support/until.js';

const copper = useCopper();

async function openThread() {
  const site = await openPortal(copper, { attachments: true });
  const visitor = site.visitor();
  const { id } = await visitor.send('/feedback', { title: 'Help' });
  const path = `/feedback/${id}`;
  const own = await visitor.send(`${path}/messages`, {
    message: 'My password is hunter2',
    attachment_ids: [(await visitor.upload()).id],
  });
  const reply = await site.ok('post', `${path}/messages`, { message: 'Helo' });
  return { site, visitor, path, own, reply };
}

async function follow({ site, visitor, path }, headers = {}) {
  const stop = new AbortController();
  const { body } = await fetch(
    `${copper.url}/api/v1/projects/${site.publicSlug}${path}/stream?user_id=${visitor.id}`,
    { headers, signal: stop.signal },
  );
  let text = '';
  void body
    .pipeTo(new WritableStream({ write: (chunk) => void (text += Buffer.from(chunk)) }))
    .catch(() => undefined);
  const events = () => [...text.matchAll(/^data: (.*)\n/gm)].map(([, json]) => JSON.parse(json)).slice(1);
  return (count) => until(() => events().length >= count && events()).finally(() => stop.abort());
}

test('only its author edits a message', async () => {
  const { site, visitor, path, own, reply } = await openThread();
  const colleague = await copper.join(site.team, 'admin');
  await site.as(colleague.token).patch(`/feedback-messages/${reply.id}`, { message: 'x' }).expect(403);
  await site.patch(`/feedback-messages/${own.id}`, { message: 'x' }).expect(403);
  await visitor.patch(`${path}/messages/${reply.id}`, { message: 'x' }).expect(403);
  await visitor.delete(`${path}/messages/${reply.id}`).expect(403);
  await site.visitor().delete(`${path}/messages/${own.id}`).expect(404);
  const note = await site.ok('post', `${path}/messages`, { message: 'Note', visibleToVisitor: false });
  await visitor.delete(`${path}/messages/${note.id}`).expect(404);

  await site.ok('patch', `/feedback-messages/${reply.id}`, { message: 'Hello' });
  await visitor.patch(`${path}/messages/${own.id}`, { message: 'Sorry' }).expect(200);
  const edited_at = expect.any(String);
  expect((await visitor.data(path)).messages).toMatchObject([
    { message: 'Sorry', edited_at },
    { message: 'Hello', edited_at },
  ]);
});

test('a deleted message leaves no copy of its text or its image', async () => {
  const { site, visitor, path, own } = await openThread();
  const hook = await startReceiver();
  await site.team.ok('post', '/webhooks', { url: hook.url, events: ALL_EVENTS });
  const second = await visitor.send(`${path}/messages`, { message: 'Or hunter2!' });
  await hook.received(1);
  await site.ok('delete', `/feedback-messages/${own.id}`);
  await visitor.delete(`${path}/messages/${second.id}`).expect(200);
  await site.delete(`/feedback-messages/${own.id}`).expect(404);
  await site.get(`/uploads/${own.attachments[0].id}`).expect(404);
  expect([(await site.read(path)).messages.length, (await visitor.data(path)).messages.length]).toEqual([
    1, 1,
  ]);
  expect((await copper.dump()).feedback_messages + (await copper.dump()).webhook_deliveries).not.toContain(
    'Or hunter2',
  );
});

test('a stream reports edits and deletions, also those that a client has missed', async () => {
  const thread = await openThread();
  const { site, path, own, reply } = thread;
  const live = await follow(thread);
  await site.ok('delete', `/feedback-messages/${own.id}`);
  await site.ok('patch', `/feedback-messages/${reply.id}`, { message: 'Hello' });
  await site.ok('post', `${path}/messages`, { message: 'More' });
  const expected = [
    { type: 'comment_deleted', data: { id: own.id } },
    { type: 'comment_edited', data: { message: 'Hello' } },
    { type: 'new_comment', data: { message: 'More' } },
  ];
  expect(await live(3)).toMatchObject(expected);
  expect(await (await follow(thread, { 'last-event-id': '2' }))(3)).toMatchObject(expected);
});

test("members' names reach the visitor only if the site says so", async () => {
  const thread = await openThread();
  const { site, visitor, path } = thread;
  await copper.database.query("UPDATE users SET name = 'Example Agent' WHERE id = $1", [site.team.user.id]);
  expect((await visitor.data(path)).messages[1].sender_name).toBeNull();
  await site.ok('put', '/helpdesk', { showsAgentNames: true });
  const live = await follow(thread);
  await site.ok('patch', path, { assigneeId: site.team.user.id });
  expect(await live(1)).toMatchObject([
    { type: 'assignee_changed', data: { assignee_name: 'Example Agent' } },
  ]);
  expect((await visitor.data(path)).messages.map(({ sender_name }) => sender_name)).toEqual([
    null,
    'Example Agent',
  ]);
});

test('threads can be listed by their last activity', async () => {
  const { site, visitor, path } = await openThread();
  for (const title of ['Second', 'Third']) await visitor.send('/feedback', { title });
  await visitor.send(`${path}/messages`, { message: 'Still there?' });
  expect(titlesOf(await site.list('/feedback?sort=activity&limit=1'))).toEqual(['Help', 'Third', 'Second']);
});
