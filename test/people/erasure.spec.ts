// Where an erasure stops. conventions/erasure.spec.ts tests that it reaches every table.
import { newAddress, useCopper } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { openBoard, titlesOf } from '../support/portal.js';
import { startReceiver } from '../support/receiver.js';

const copper = useCopper();

let board;
let form;
beforeEach(async () => {
  board = await openBoard(copper);
  form = await addForm(copper, board);
});

const messagesLeft = async () => (await form.list()).map(({ fields }) => fields.message).sort();

test.each([
  ['a token', (_, email) => board.user('ada', { email }).data('/me')],
  ['an edit', ({ id }, email) => board.ok('patch', `/people/${id}`, { email })],
  [
    'an import',
    (_, email) =>
      board
        .post('/people-imports')
        .attach('files', Buffer.from(`externalId,email\nada,${email}`), 'people.csv')
        .expect(200),
  ],
  [
    'a merge',
    async ({ id }, email) =>
      board.ok('post', `/people/${id}/merge`, {
        personId: (await board.ok('post', '/people', { email })).id,
      }),
  ],
])('it reaches an address that %s has replaced', async (_, replace) => {
  const email = newAddress();
  await board.user('ada', { email }).data('/me');
  const before = await board.personOf('ada');
  await form.take({ email, message: 'Before' });
  await replace(before, newAddress());
  await form.take({ email, message: 'After' });
  await form.take({ email: `x${email}`, message: 'Other' });

  const { id } = await board.personOf('ada');
  expect(await board.read(`/people/${id}/export`)).toMatchObject({
    activity: [{ type: 'submission' }],
    formerIdentifiers: expect.arrayContaining([expect.objectContaining({ type: 'email', value: email })]),
  });
  await board.ok('delete', `/people/${id}`);
  expect(await messagesLeft()).toEqual(['Other']);
});

test('what the next owner of an address has sent stays', async () => {
  const email = newAddress();
  await board.user('first', { email }).data('/me');
  const { id } = await board.personOf('first');
  await form.take({ email, message: 'First owner' });
  await board.ok('patch', `/people/${id}`, { email: newAddress() });
  await board.user('next', { email }).send('/feedback', { title: 'Next owner', email });
  await form.take({ email, message: 'Next owner' });

  await board.ok('delete', `/people/${id}`);
  expect([await messagesLeft(), await board.list('/feedback')]).toMatchObject([['Next owner'], [{ email }]]);
});

test('an address that the team had mistyped counts only until it was corrected', async () => {
  const email = newAddress();
  const { id } = await board.ok('post', '/people', { email });
  await form.take({ email, message: 'Before' });
  await board.ok('patch', `/people/${id}`, { email: newAddress() });
  await form.take({ email, message: 'Its real owner' });
  await board.ok('delete', `/people/${id}`);
  expect(await messagesLeft()).toEqual(['Its real owner']);
});

test("what someone else has written stays, without the person's address", async () => {
  const email = `ada_${newAddress()}`;
  const { url } = await startReceiver();
  for (const format of ['standard', 'slack', 'discord'])
    await board.team.ok('post', '/webhooks', { url, format, events: ['form.submitted'], enabled: false });
  const { id } = await board.ok('post', '/people', { email });
  await form.take({
    friend_email: email,
    email: 'grace@example.com',
    message: `Ask ${email.toUpperCase()}.`,
  });
  await board.user('grace').send('/feedback', { title: 'For a friend', email });

  await board.ok('delete', `/people/${id}`);
  expect((await form.list())[0].fields).toEqual({
    friend_email: '(erased)',
    email: 'grace@example.com',
    message: 'Ask (erased).',
  });
  expect(await board.list('/feedback')).toMatchObject([{ title: 'For a friend', email: null }]);
  const waiting = (await board.team.list('/webhook-deliveries?status=pending')).map(({ body }) =>
    JSON.stringify(body),
  );
  expect(
    waiting.map((body) => [body.includes('Ask (erased).'), /ada/i.test(body.replace(/[\da-f-]{8,}/g, ''))]),
  ).toEqual(Array(3).fill([true, false]));
});

test('typing an address gives a visitor no power to erase what it has sent', async () => {
  const email = newAddress();
  await form.take({ email, message: 'Real' });
  const visitor = board.visitor();
  await visitor.send('/feedback', { title: 'Forged', email });
  await visitor.delete('/me').expect(200);
  expect([await messagesLeft(), await board.list('/feedback')]).toEqual([['Real'], []]);
});

test('an item keeps a title that the team has published or written', async () => {
  const user = board.user('ada');
  for (const [title, fields] of [
    ['Dark mode', { private: false }],
    ['My own words', { title: 'Invoices' }],
  ]) {
    const { id } = await user.send('/feedback', { title, description: 'Call me' });
    await board.ok('post', `/feedback/${id}/roadmap-item`, fields);
  }
  await user.delete('/me').expect(200);
  const items = await board.items();
  expect([titlesOf(items), items.map(({ summary }) => summary)]).toEqual([
    ['Dark mode', 'Invoices'],
    ['', ''],
  ]);
});

test("their words also leave an item that quotes them within other text, and a form's title leaves the portal", async () => {
  const email = newAddress();
  const { id } = await board.ok('post', '/people', { email });
  await form.configure({ opensThread: true });
  const promote = async (fields, body) =>
    board.ok('post', `/feedback/${(await form.take({ email, ...fields })).feedbackId}/roadmap-item`, body);
  const edited = await promote({ subject: 'My invoice is wrong', phone: '+1555_5550123' });
  await board.editItem(edited, {
    title: `Bug: ${edited.title}`,
    description: `> ${edited.description.replaceAll('\n', '\n> ')}\n\nCall phone: +1555_5550123 today`,
  });
  await promote({ name: 'Augusta King' }, { private: false });

  await board.ok('delete', `/people/${id}`);
  expect(JSON.stringify(await copper.dump())).not.toMatch(/invoice.is.wrong|5550123|augusta/i);
  expect(titlesOf(await board.items())).toEqual([
    'Bug: Request of an erased person',
    'Request of an erased person',
  ]);
});

test('a retry neither gives nor creates again what has been erased', async () => {
  const create = () =>
    board.post('/people', { externalId: 'ada', name: 'Ada' }).set('idempotency-key', 'once');
  await board.ok('delete', `/people/${(await create().expect(201)).body.id}`);
  expect((await create().expect(410)).body.code).toBe('erased');
  expect(await board.list('/people')).toEqual([]);
});
