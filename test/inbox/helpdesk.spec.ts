import { refusedFields } from '../support/client.js';
import { startEndpoint } from '../support/endpoint.js';
import { addForm } from '../support/forms.js';
import { chatWith, useMessaging } from '../support/messaging.js';
import { allMailTo, PNG } from '../support/portal.js';
import { answer } from '../support/replies.js';

const { copper, providers, open } = await useMessaging();

async function openHelpdesk(kind = 'telegram', settings = {}, portal?) {
  const site = await open(portal);
  await site.ok('put', '/helpdesk', { enabled: true, ...settings });
  const bot = await site.bot(kind);
  const thread = async () => site.read(`/feedback/${(await site.list('/feedback'))[0].id}`);
  const reply = async (fields) => site.ok('post', `/feedback/${(await thread()).id}/messages`, fields);
  return { site, bot, chat: chatWith(site, bot), thread, reply };
}

const upload = async (site) =>
  (await site.post('/uploads').attach('files', PNG, 'shot.png').expect(201)).body.uploads[0];

describe.each(['telegram', 'max'])('writing to a bot on %s', (kind) => {
  test('opens a ticket, continues it, gets the replies, and opens another once it is closed', async () => {
    const { site, bot, chat, thread, reply } = await openHelpdesk(kind);
    const first = await chat.write('My order <b>7</b>\nis late');
    await bot.post(first).expect(200);
    await bot.post({ ...first, update_id: 0, timestamp: 0 }, {}).expect(401);
    await chat.write('Very late');
    expect(await thread()).toMatchObject({
      number: 1,
      source: kind,
      title: 'My order <b>7</b>',
      description: 'My order <b>7</b>\nis late',
      author: { name: 'Example' },
      status: 'waiting_for_agent',
      messages: [{ message: 'Very late', actor: null }],
    });
    await chat.hears(/number 1/);
    expect(await site.list('/devices')).toMatchObject([{ channel: kind, endedAt: null }]);

    await reply({ message: 'A note', visibleToVisitor: false });
    await reply({ message: 'It ships <today> & {{ soon }}' });
    await chat.hears(/^It ships <today> & \{\{ soon \}\}$/);
    await site.idle();
    expect((await thread()).messages.at(-1).delivery).toEqual({
      status: 'sent',
      error: null,
      outdated: false,
    });
    await site.ok('patch', `/feedback/${(await thread()).id}`, { status: 'resolved' });
    await chat.hears(/1 is closed/);
    expect(chat.received().filter(({ text }) => /note|ships/.test(text))).toHaveLength(1);

    await chat.write('Another thing');
    expect((await site.list('/feedback')).map(({ number }) => number)).toEqual([2, 1]);
  });

  test('a long reply arrives whole and in order, and its image follows', async () => {
    const { site, bot, chat, reply } = await openHelpdesk(kind);
    await chat.write('Hello');
    const message = `Start ${Array.from({ length: 900 }, (_, n) => `${n}<🙂`).join(' ')} end`;
    await reply({ message, attachmentIds: [(await upload(site)).id] });
    await site.waitFor(
      () => (
        copper.clock.advance(200),
        chat.received().some(({ text }) => text.endsWith('end')) && bot.uploads.length > 0
      ),
    );
    const texts = chat.received().map(({ text }) => text.trim());
    expect(
      texts
        .slice(texts.findIndex((text) => text.startsWith('Start')))
        .join(' ')
        .trim(),
    ).toBe(message);
    expect(bot.uploads).toMatchObject([{ name: 'shot.png' }]);
  });
});

test('messages that arrive at once make one person and one ticket', async () => {
  const { site, chat, thread } = await openHelpdesk();
  await Promise.all(['a', 'b', 'c', 'd', 'e'].map((text) => chat.write(text)));
  const { description, messages } = await thread();
  expect([description, ...messages.map(({ message }) => message)].sort().join('')).toBe('abcde');
  expect(await site.list('/devices')).toHaveLength(1);
});

test('replies, closings and messages from the chat do not block each other', async () => {
  const { site, chat, thread } = await openHelpdesk();
  await chat.write('Hello');
  const { id } = await thread();
  const statuses = await Promise.all(
    Array.from({ length: 8 }, (_, n) => [
      chat.write(`From the chat ${n}`).then(() => 200),
      site.post(`/feedback/${id}/messages`, { message: 'Reply' }).then(({ status }) => status),
      site.patch(`/feedback/${id}`, { status: n % 2 ? 'new' : 'closed' }).then(({ status }) => status),
    ]).flat(),
  );
  expect(statuses.filter((status) => ![200, 201, 409].includes(status))).toEqual([]);
  const all = await Promise.all(
    (await site.list('/feedback')).map((each) => site.read(`/feedback/${each.id}`)),
  );
  expect(new Set(JSON.stringify(all).match(/From the chat \d/g)).size).toBe(8);
});

describe('files from a chat', () => {
  test('are downloaded, with a retry, and one that cannot be is named', async () => {
    const { site, bot, chat, thread } = await openHelpdesk();
    bot.files.set('large', { status: 200, body: PNG }).set('invoice', { status: 503 });
    await chat.write(undefined, { photo: [{ file_id: 'small' }, { file_id: 'large' }] });
    await chat.write(undefined, {
      caption: 'The invoice',
      document: { file_id: 'invoice', file_name: 'a.pdf' },
    });
    await chat.write(undefined, { video: { file_id: 'film' } });
    await site.waitFor(async () => (await thread()).missingFiles.filter(({ error }) => error).length === 2);
    bot.files.set('invoice', { status: 200, body: '%PDF' });
    copper.clock.advance(60_000);
    await site.waitFor(async () => (await thread()).missingFiles.length === 1);
    const stored = await thread();
    expect(stored).toMatchObject({
      title: 'photo.jpg',
      attachments: [{ mediaType: 'image/png' }],
      messages: [{ message: 'The invoice', attachments: [{ name: 'a.pdf', size: 4 }] }, { message: '' }],
      missingFiles: [{ name: 'video.mp4', pending: false, error: expect.stringContaining('too big') }],
    });
    await site.waitFor(
      () => (
        copper.clock.advance(500),
        chat.received().some(({ text }) => /could not receive your file video.mp4/.test(text))
      ),
    );
    expect(JSON.stringify([stored, copper.logs])).not.toContain(bot.token);
  });

  test('come from Max by their URL, and a place comes as text', async () => {
    const { site, chat, thread } = await openHelpdesk('max');
    const host = await startEndpoint(answer(200, {}, 'notes'));
    const attachments = [
      { type: 'file', filename: 'n.txt', payload: { url: host.url } },
      { type: 'location', latitude: 1.5, longitude: 2 },
    ];
    await chat.write('Here', { attachments });
    await site.waitFor(async () => (await thread()).missingFiles.length === 0);
    expect(await thread()).toMatchObject({
      description: 'Here\n1.5, 2',
      attachments: [{ name: 'n.txt', size: 5 }],
    });
  });
});

test('nothing is taken while the helpdesk is off, from a group, or from a blocked person', async () => {
  const { site, chat, thread } = await openHelpdesk('telegram', { enabled: false });
  await chat.write('Hello');
  await site.post('/feedback', { message: 'Hello' }).expect(409, /helpdesk_off/);
  await site.ok('put', '/helpdesk', { enabled: true });
  await chat.write('Hello', { chat: { id: -1, type: 'group' } });
  expect([await site.list('/feedback'), await site.list('/devices')]).toEqual([[], []]);
  await chat.write('Hello');
  await site.ok('patch', `/people/${(await thread()).personId}`, { blocked: true });
  await chat.write('Again');
  expect((await thread()).messages).toEqual([]);
});

test('someone who has unsubscribed, or may not subscribe, is answered and gets no broadcast', async () => {
  const stopped = await openHelpdesk();
  const closed = await openHelpdesk('telegram', {}, { access: 'identified' });
  await stopped.chat.write('/start');
  await stopped.chat.write('/stop');
  for (const { site, chat, reply } of [stopped, closed]) {
    await chat.write('Hello');
    await reply({ message: 'The answer' });
    await chat.hears(/The answer/);
    expect((await site.ok('post', '/messages/reach', { to: { all: true } })).devices).toBe(0);
  }
});

test('a reply that the chat refuses shows why', async () => {
  const { site, bot, chat, thread, reply } = await openHelpdesk();
  await chat.write('Hello');
  await chat.hears(/number 1/);
  bot.replies.push(providers.telegram.refuse(403, 'Forbidden: bot was blocked by the user'));
  await reply({ message: 'Hello' });
  await site.waitFor(async () => (await thread()).messages[0].delivery.status === 'failed');
  expect((await thread()).messages[0].delivery.error).toContain('blocked');
});

test("whoever has tied a stranger's chat to their own person cannot read what it writes", async () => {
  const { site, chat, thread } = await openHelpdesk();
  const visitor = site.visitor();
  await chat.open((await visitor.send('/device-links', { channel: 'telegram' })).url);
  await chat.write('A secret');
  await chat.write('Another secret');
  await visitor.get(`/feedback/${(await thread()).id}`).expect(404);
  const seen = [
    await visitor.data('/feedback'),
    await visitor.data('/me/activity'),
    (await visitor.get('/me/export').expect(200)).text,
  ];
  expect(JSON.stringify(seen)).not.toContain('secret');
});

describe('tickets through the API', () => {
  test("are numbered, find their customer, take the customer's replies, and raise every event", async () => {
    const { site } = await openHelpdesk();
    const hook = await site.webhook(
      ['created', 'replied', 'status_changed', 'assigned', 'closed'].map((name) => `ticket.${name}`),
    );
    const type = await site.ok('post', '/ticket-types', { name: 'Billing' });
    const fields = {
      message: 'Charged twice',
      externalId: 'u1',
      name: 'Example',
      typeId: type.id,
      priority: 'high',
      attachmentIds: [(await upload(site)).id],
    };
    const ticket = await site.ok('post', '/feedback', fields);
    const path = `/feedback/${ticket.id}`;
    await site.ok('patch', path, { assigneeId: site.team.user.id });
    await site.ok('post', `${path}/messages`, { message: 'Refunded' });
    await site.ok('post', `${path}/customer-messages`, { message: 'Thanks' });
    await site.user('u1').send(`${path}/close`, { action: 'resolve' });
    expect(await site.read(path)).toMatchObject({
      number: 1,
      title: 'Charged twice',
      priority: 'high',
      attachments: [{}],
      messages: [{ actor: {} }, { actor: null }],
    });
    expect((await hook.received(8)).map(({ type }) => type.slice(7)).sort()).toEqual([
      'assigned',
      'closed',
      'created',
      'replied',
      'replied',
      'status_changed',
      'status_changed',
      'status_changed',
    ]);

    await site.ok('delete', path);
    const more = await Promise.all(
      [1, 2, 3].map(() => site.ok('post', '/feedback', { message: 'More', externalId: 'u1' })),
    );
    expect(more.map(({ number, personId }) => [number, personId]).sort()).toEqual(
      [2, 3, 4].map((number) => [number, ticket.personId]),
    );
    expect(await site.list('/feedback?q=%233')).toMatchObject([{ number: 3 }]);
    await site.ok('patch', `/ticket-types/${type.id}`, { active: false });
    expect([
      await site.list('/ticket-types?active=true'),
      await refusedFields(site.post('/feedback', { message: 'x', typeId: type.id })),
    ]).toEqual([[], ['typeId']]);
  });

  test('can be held in a chat, where the customer speaks for themselves', async () => {
    const { site, chat, thread, reply } = await openHelpdesk();
    const fields = { message: 'From the shop', chat: { channel: 'telegram', id: chat.id } };
    const { id } = await site.ok('post', '/feedback', fields);
    await reply({ message: 'We are on it' });
    await chat.hears(/on it/);
    await chat.write('Good');
    expect(await thread()).toMatchObject({ id, messages: [{}, { message: 'Good' }] });
    await site.post(`/feedback/${id}/customer-messages`, { message: 'x' }).expect(409);
    await site.post('/feedback', { ...fields, externalId: 'other' }).expect(409, /chat_taken/);
  });
});

test('each missed target is reported once, and the report counts them', async () => {
  const { site } = await openHelpdesk('telegram', { firstResponseMinutes: 10, resolutionMinutes: 30 });
  const agent = await copper.join(site.team, 'editor');
  const hook = await site.webhook(['ticket.breached']);
  const slow = await site.ok('post', '/ticket-types', {
    name: 'Slow',
    firstResponseMinutes: 600,
    resolutionMinutes: 600,
  });
  const prompt = await site.ok('post', '/feedback', { message: 'Prompt' });
  const ignored = await site.ok('post', '/feedback', { message: 'Ignored' });
  const typed = await site.ok('post', '/feedback', { message: 'Typed' });
  await site.ok('patch', `/feedback/${typed.id}`, { typeId: slow.id });
  await site.ok('patch', `/feedback/${ignored.id}`, { assigneeId: agent.user.id });
  await site.ok('post', `/feedback/${ignored.id}/messages`, {
    message: 'A note is no response',
    visibleToVisitor: false,
  });
  const after = async (minutes) => {
    // A jump of the clock would end the lease of whatever is being sent, which would then be sent again.
    await site.idle();
    await site.waitFor(async () => (await site.team.list('/webhook-deliveries?status=pending')).length === 0);
    copper.clock.advance(minutes * 60_000);
    await site.waitFor(
      async () =>
        (await copper.database.query('SELECT FROM feedback WHERE breach_at <= $1', [copper.clock.now()]))
          .length === 0,
    );
  };

  await after(5);
  await site.ok('post', `/feedback/${prompt.id}/messages`, { message: 'Here' });
  await after(6);
  await site.ok('patch', `/feedback/${prompt.id}`, { status: 'resolved' });
  expect(await site.list('/feedback?overdue=true')).toMatchObject([{ id: ignored.id }]);
  await after(20);
  await after(20);
  expect((await hook.received(2)).map(({ data }) => [data.feedback.number, data.target])).toEqual([
    [2, 'firstResponse'],
    [2, 'resolution'],
  ]);
  for (const { email } of [agent.login, site.team.login])
    expect((await allMailTo(copper, email)).flatMap(({ text }) => text.match(/#\d.*/) ?? [])).toEqual([
      '#2, first response: Ignored',
      '#2, resolution: Ignored',
    ]);

  const { total, assignees, types } = await site.read('/helpdesk/report');
  expect(total).toMatchObject({
    tickets: 3,
    open: 2,
    firstResponse: { met: 1, breached: 1 },
    resolution: { met: 1, breached: 1 },
  });
  expect(
    [total.firstResponse, total.resolution].map(({ medianSeconds }) => Math.round(medianSeconds / 60)),
  ).toEqual([5, 11]);
  expect(assignees).toMatchObject([
    { id: null, tickets: 2 },
    { id: agent.user.id, resolution: { breached: 1 } },
  ]);
  expect(types).toMatchObject([
    { id: null },
    { name: 'Slow', tickets: 1, firstResponse: { breached: 0, medianSeconds: null } },
  ]);
});

test('a ticket that is closed without a reply was not replied to in time, and spam is in no figure', async () => {
  const { site } = await openHelpdesk('telegram', { firstResponseMinutes: 10, resolutionMinutes: 30 });
  const openTicket = async () => `/feedback/${(await site.ok('post', '/feedback', { message: 'Hello' })).id}`;
  const answered = await openTicket();
  const early = await openTicket();
  const late = await openTicket();
  const spam = await (await addForm(copper, site, { opensThread: true })).take({ message: 'Pills' });
  await site.ok('patch', `/submissions/${spam.id}`, { spam: true });
  await site.ok('post', `${answered}/messages`, { message: 'Here' });
  expect((await site.ok('patch', early, { status: 'closed' })).firstResponse.metAt).toBeNull();
  copper.clock.advance(11 * 60_000);
  await site.ok('patch', late, { status: 'resolved' });

  const figures = {
    tickets: 3,
    open: 1,
    closedWithoutReply: 2,
    firstResponse: { met: 1, breached: 1 },
    resolution: { met: 2, breached: 0 },
  };
  expect(await site.read('/helpdesk/report')).toMatchObject({
    total: figures,
    assignees: [figures],
    types: [figures],
  });
  await site.ok('patch', `/submissions/${spam.id}`, { spam: false });
  expect((await site.read('/helpdesk/report')).total).toMatchObject({ tickets: 4, open: 2 });
});
