import { get } from 'node:http';
import { useCopper } from '../support/copper.js';
import { openPortal, titlesOf } from '../support/portal.js';
import { until } from '../support/until.js';

const copper = useCopper();

async function startThread(fields = {}) {
  const portal = await openPortal(copper);
  const visitor = portal.visitor();
  const { id } = await visitor.send('/feedback', { title: 'Help', description: 'It broke.', ...fields });
  return { portal, visitor, id, path: `/feedback/${id}` };
}

test('feedback gets its category and priority as in Pulse, and only its author lists it', async () => {
  const context = {
    email: 'a@example.com',
    page_url: 'https://shop.example/',
    browser_info: { language: 'de' },
  };
  const { portal, visitor, path } = await startThread({ category: ' Bug', extra: true, ...context });
  await visitor.post('/feedback', { title: 'Odd', category: 'praise' }).expect(201);
  await portal.anyone.post('/feedback', { title: 'Anonymous' }).expect(201);
  await visitor
    .post('/feedback', { title: ' ' })
    .expect(400, { data: null, error: 'title must not be empty' });

  expect(await visitor.data('/feedback')).toMatchObject([
    { title: 'Odd', category: 'general', priority: 'low', status: 'new' },
    { title: 'Help', category: 'bug', priority: 'medium', status: 'new' },
  ]);
  expect(await portal.read(path)).toMatchObject({
    email: context.email,
    pageUrl: context.page_url,
    browserInfo: { language: 'de' },
  });
  await portal.anyone.get('/feedback').expect(401);
  const stranger = portal.visitor();
  expect(await stranger.data('/feedback')).toEqual([]);
  await stranger.post(`${path}/messages`, { message: 'Mine' }).expect(403);
  for (const sent of [
    stranger.get(path),
    stranger.get(`${path}/stream`),
    stranger.post(`${path}/close`, { action: 'close' }),
  ])
    await sent.expect(404);
  await (await openPortal(copper)).visitor(visitor.id).get(path).expect(404);
});

test('a bot that fills in the honeypot is told the same, and nothing is stored', async () => {
  const { portal, id } = await startThread({ website: 'https://spam.example' });
  expect(id).toMatch(/^[\da-f-]{36}$/);
  expect(await portal.list('/feedback')).toEqual([]);
});

test("a thread says whose turn it is, and shows the visitor neither notes nor the team's names", async () => {
  const { portal, visitor, id, path } = await startThread();
  await portal.ok('post', `${path}/messages`, { message: 'Which browser?' });
  await portal.ok('post', `${path}/messages`, { message: 'Probably their fault', visibleToVisitor: false });
  expect((await visitor.data(path)).status).toBe('waiting_for_customer');
  const posted = await visitor.post(`${path}/messages`, { message: 'Lynx' }).expect(201);
  expect(posted.body.data).toMatchObject({
    feedback_id: id,
    sender_role: 'user',
    sender_id: visitor.id,
    is_public: true,
  });

  expect(await visitor.data(path)).toMatchObject({
    status: 'waiting_for_agent',
    description: 'It broke.',
    messages: [{ message: 'Which browser?', sender_role: 'admin', sender_id: null }, { message: 'Lynx' }],
  });
  expect((await visitor.data('/notifications')).unreadCount).toBe(1);
  expect((await portal.read(path)).messages.map(({ actor }) => actor?.id)).toEqual([
    portal.team.user.id,
    portal.team.user.id,
    undefined,
  ]);
});

test.each([
  ['resolve', 'resolved'],
  ['close', 'closed'],
])('after "%s" it is not the open one, and a post is a 409 unless it is a retry', async (action, status) => {
  const { portal, visitor, id, path } = await startThread();
  const first = { message: 'Thanks', client_message_id: 'm1' };
  const stored = await visitor.send(`${path}/messages`, first);
  expect(await visitor.data('/feedback/find')).toEqual({ found: true, id });

  expect(await visitor.send(`${path}/close`, { action })).toMatchObject({ status, is_open: false });
  expect(await visitor.data('/feedback/find')).toEqual({ found: false, id: null });
  await visitor.post(`${path}/messages`, { message: 'More' }).expect(409);
  await portal.post(`${path}/messages`, { message: 'More' }).expect(409);
  expect(await visitor.send(`${path}/messages`, first)).toEqual(stored);
});

test("retries at the same moment under one client's id store one message, and one thread", async () => {
  const { visitor, path } = await startThread();
  const idsOf = async (url, body) =>
    new Set(
      (await Promise.all(Array.from({ length: 6 }, () => visitor.send(url, body)))).map(({ id }) => id),
    );
  expect((await idsOf(`${path}/messages`, { message: 'Once', clientMessageId: 'a' })).size).toBe(1);
  expect((await idsOf('/feedback', { title: 'Once', client_message_id: 'a' })).size).toBe(1);
  expect((await visitor.data(path)).messages).toHaveLength(1);
  expect(titlesOf(await visitor.data('/feedback'))).toEqual(['Once', 'Help']);
});

test("a retry without a visitor id is stored once, and a guess at its id leads to nobody else's thread", async () => {
  const portal = await openPortal(copper);
  const sent = { title: 'Once', description: 'Private', client_message_id: '1' };
  const [{ id }, ...retries] = await Promise.all([1, 2, 3].map(() => portal.anyone.send('/feedback', sent)));
  expect(retries).toEqual([{ id }, { id }]);

  const stranger = portal.visitor();
  const others = [
    await portal.anyone.send('/feedback', { ...sent, description: 'A guess' }),
    await stranger.send('/feedback', sent),
    await (await openPortal(copper, {}, await portal.team.addSite())).anyone.send('/feedback', sent),
  ];
  expect(others).not.toContainEqual({ id });
  await stranger.get(`/feedback/${id}`).expect(404);
  expect(await portal.list('/feedback')).toHaveLength(3);
});

describe('live updates', () => {
  function follow(server, { portal, visitor, path }, headers = {}) {
    const stream = {
      text: '',
      hasEnded: false,
      events: () => [...stream.text.matchAll(/^data: (.*)\n\n/gm)].map(([, json]) => JSON.parse(json)),
    };
    get(
      `${server.url}/api/v1/projects/${portal.publicSlug}${path}/stream?user_id=${visitor.id}`,
      { headers },
      (response) =>
        response.on('data', (text) => (stream.text += text)).on('close', () => (stream.hasEnded = true)),
    );
    return until(() => stream.events().length > 0 && stream);
  }

  test('come from another replica, without notes, and end when it stops', async () => {
    const thread = await startThread();
    const replica = await copper.replica({ COPPER_ROLE: 'api' });
    const stream = await follow(replica, thread);
    await thread.portal.ok('post', `${thread.path}/messages`, { message: 'A note', visibleToVisitor: false });
    await thread.portal.ok('post', `${thread.path}/messages`, { message: 'Fixed\n\ndata: {}' });
    await until(() => stream.events().length === 3);
    await thread.portal.ok('patch', thread.path, { status: 'resolved' });
    await until(() => stream.events().length === 5);
    expect(stream.events()).toMatchObject([
      { type: 'connected' },
      { type: 'new_comment', data: { message: 'Fixed\n\ndata: {}' } },
      { type: 'labels_changed', data: { status: 'waiting_for_customer' } },
      { type: 'labels_changed', data: { status: 'resolved' } },
      { type: 'state_update', data: { state: 'closed' } },
    ]);
    await replica.stop();
    await until(() => stream.hasEnded);
  });

  test('resume after Last-Event-ID, and end when the thread is deleted or the portal disabled', async () => {
    const thread = await startThread();
    const other = await startThread();
    for (const message of ['Seen', 'Missed'])
      await thread.visitor.send(`${thread.path}/messages`, { message });
    const stream = await follow(copper, thread, { 'last-event-id': '1' });
    const second = await follow(copper, other);
    await until(() => stream.events().length === 2);
    await Promise.all([thread.portal.ok('delete', thread.path), other.portal.configure({ enabled: false })]);
    await until(() => stream.hasEnded && second.hasEnded);
    expect(stream.events().slice(1)).toMatchObject([
      { data: { message: 'Missed' } },
      { type: 'issue_deleted' },
    ]);
  });
});

describe('the inbox', () => {
  test('filters by status, assignee and text, and a member who leaves is unassigned', async () => {
    const { portal, visitor, path } = await startThread({ title: '100% BROKEN' });
    await visitor.send('/feedback', { title: '1000 thanks' });
    const member = await copper.join(portal.team, 'editor');
    await portal.ok('patch', path, { status: 'closed', priority: 'critical', assigneeId: member.user.id });
    for (const query of [
      'status=closed,resolved',
      'priority=critical',
      `assigneeId=${member.user.id}`,
      'q=0%25+broken',
      'q=0%25',
    ])
      expect(titlesOf(await portal.team.list(`/feedback?${query}`))).toEqual(['100% BROKEN']);
    await member.ok('post', '/leave');
    expect((await portal.read(path)).assigneeId).toBeNull();
  });

  test("feedback becomes an item once, in which the visitor's text stays text", async () => {
    const { portal, path } = await startThread({
      description: '# Big\n- [ ] ![x](https://evil.example/x.png) <b>',
    });
    await (
      await portal.team.addKey({ scopes: ['feedback:write'] })
    )
      .post(`/sites/${portal.id}${path}/roadmap-item`)
      .expect(403);
    const item = await portal.ok('post', `${path}/roadmap-item`, { phase: 2 });
    expect(item).toMatchObject({ title: 'Help', status: 'proposed', phase: 2, tasks: { total: 0 } });
    expect(item.descriptionHtml).not.toMatch(/<(?:h1|img|b)\b/);
    expect((await portal.read(path)).itemId).toBe(item.id);
    await portal.post(`${path}/roadmap-item`).expect(409);
  });
});
