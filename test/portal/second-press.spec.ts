import request from 'supertest';
import { MINUTE, newAddress } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { pathOf, useMessaging } from '../support/messaging.js';
import { openBoard, PNG } from '../support/portal.js';

const { copper, providers, open } = await useMessaging();

const BROWSER = { accept: 'text/html', 'user-agent': 'Firefox' };
const cookieOf = ({ headers }) => headers['set-cookie'].map((each) => each.split(';')[0]).join('; ');

/** Posts the forms of a portal's pages, from one browser. */
function formsOf(portal, { id } = portal.visitor(), session = '') {
  return (path, fields = {}, server = copper) =>
    request(server.url)
      .post(`/p/${portal.publicSlug}${path}`)
      .set({ ...BROWSER, cookie: `copper_visitor=${id}; copper_person=${session}` })
      .type('form')
      .send(fields);
}

test('presses that reach two servers at once store one idea, and the same text later is a new one', async () => {
  const portal = await openBoard(copper);
  const replica = await copper.replica();
  const post = formsOf(portal);
  const propose = (server) => post('/ideas', { title: 'Dark mode' }, server).expect(303);
  const answers = await Promise.all([copper, replica, copper, replica].map(propose));
  await replica.stop();
  expect(new Set(answers.map(({ headers }) => headers.location)).size).toBe(1);
  expect(await portal.list('/ideas')).toHaveLength(1);

  copper.clock.advance(11_000);
  await propose(copper);
  await formsOf(portal)('/ideas', { title: 'Dark mode' }).expect(303);
  expect(await portal.list('/ideas')).toHaveLength(3);
});

test('a vote does what its page has shown, however often and late it comes, and a quick change of mind counts', async () => {
  const portal = await openBoard(copper);
  const { id } = await portal.addItem();
  const post = formsOf(portal);
  async function votesAfter(fields) {
    await post(`/items/${id}/vote`, { vote_type: 'up', ...fields }).expect(303);
    return (await portal.list('/portal/items'))[0].upvotes;
  }
  expect([await votesAfter({}), await votesAfter({ shown: 'up' }), await votesAfter({})]).toEqual([1, 0, 1]);
  copper.clock.advance(MINUTE);
  expect(await votesAfter({})).toBe(1);
});

test('a browser is asked once for the cookie, and one that refuses it still sends one thread', async () => {
  const portal = await openBoard(copper);
  const send = (query, headers = {}) =>
    request(copper.url)
      .post(`/p/${portal.publicSlug}/feedback${query}`)
      .set({ ...BROWSER, 'sec-fetch-mode': 'navigate', ...headers })
      .type('form')
      .send({ title: 'Help' });
  await send('?a=b')
    .expect(307)
    .expect('location', '?a=b&resent')
    .expect('set-cookie', /copper_visitor/);
  expect(await portal.list('/feedback')).toEqual([]);

  const [first, second] = await Promise.all([send('?resent').expect(303), send('?resent').expect(303)]);
  expect(cookieOf(second)).toBe(cookieOf(first));
  await send('', { cookie: cookieOf(first) }).expect('location', first.headers.location);
  await send('?resent', { 'user-agent': 'Safari' }).expect(303);
  expect(await portal.list('/feedback')).toHaveLength(2);
});

test('the same words with another image are another message', async () => {
  const portal = await openBoard(copper, { attachments: true });
  const { id } = portal.visitor();
  for (const name of ['before.png', 'before.png', 'after.png'])
    await request(copper.url)
      .post(`/p/${portal.publicSlug}/feedback`)
      .set('cookie', `copper_visitor=${id}`)
      .field('title', 'Look')
      .attach('files', PNG, name)
      .expect(303);
  expect(await portal.list('/feedback')).toHaveLength(2);
  expect(await copper.database.query('SELECT FROM uploads WHERE site_id = $1', [portal.id])).toHaveLength(2);
});

test('a refused press is not remembered', async () => {
  const portal = await openBoard(copper);
  const { id } = await portal.visitor().propose();
  const comment = () => post(`/ideas/${id}/comments`, { body: 'Yes' });
  const post = formsOf(portal);
  await portal.ok('patch', `/ideas/${id}`, { status: 'pending' });
  await comment().expect(404);
  await portal.ok('patch', `/ideas/${id}`, { status: 'open' });
  await comment().expect(303);
});

test('a stored reply shows neither an address nor a session, and is erased with its person', async () => {
  const portal = await openBoard(copper, { emailSignIn: true });
  const email = newAddress();
  const visitor = portal.visitor();
  const post = formsOf(portal, visitor);
  const stored = async () => (await copper.dump()).idempotency_keys;
  await post('/sign-in', { email }).expect(200, new RegExp(email));
  expect(await stored()).not.toContain(email);
  const code = /\d{6}$/m.exec((await copper.mailTo(email)).text.replace(/http\S+/, ''))[0];
  const [, session] = /copper_person=([^;]+)/.exec(cookieOf(await post('/sign-in/code', { email, code })));
  expect(await stored()).not.toContain(session);

  const send = () => formsOf(portal, visitor, session)('/feedback', { title: 'Help' });
  await send().expect(303);
  const [person] = await portal.list('/people');
  await portal.delete(`/people/${person.id}`).expect(204);
  expect(await stored()).not.toContain(person.id);
  await send().expect(410);
  expect([await portal.list('/people'), await portal.list('/feedback')]).toEqual([[], []]);
});

test('whoever erases themselves on a private portal is told so at each press', async () => {
  const portal = await openBoard(copper, { access: 'identified' });
  const visitor = portal.visitor();
  const entered = await visitor.page(`?token=${portal.tokenFor('ada')}`).expect(303);
  const post = formsOf(portal, visitor, /copper_person=([^;]+)/.exec(cookieOf(entered))[1]);
  const erase = () => post('/account/erase').expect(200);
  await Promise.all([erase(), erase()]);
  await erase();
  expect(await portal.list('/people')).toEqual([]);
  await formsOf(portal)('/account/erase').expect(401);
});

test("a site's token starts one session, and a push subscription is one device", async () => {
  const site = await open();
  const post = formsOf(site);
  const twice = (path, fields?) => Promise.all([post(path, fields), post(path, fields)]);
  const [first, second] = await twice(`/sign-in/token?token=${site.tokenFor('ada')}`);
  expect([second.status, cookieOf(second)]).toEqual([303, cookieOf(first)]);

  const { endpoint, keys } = providers.push.browser([]).subscription;
  const answers = await twice('/subscribe/push', { endpoint, ...keys });
  const [{ id }, ...others] = await site.list('/devices');
  expect([answers.map(({ text }) => text), others]).toEqual([[id, id], []]);
});

test("a message's button is reported once for each reader", async () => {
  const site = await open();
  await site.ok('put', '/channels/mail', {});
  const emails = [newAddress(), newAddress()];
  for (const email of emails) await site.confirmMail(email);
  await site.webhook(['button.clicked']);
  await site.send({ buttons: [[{ text: 'Yes', data: 'yes' }]] });
  for (const email of emails) {
    const path = pathOf(/Yes: (\S+)/.exec((await copper.mailTo(email)).text)[1]);
    await Promise.all([1, 2].map(() => copper.api.post(path).set(BROWSER).expect(200)));
  }
  expect(
    await copper.database.query('SELECT FROM webhook_deliveries WHERE team_id = $1', [site.team.id]),
  ).toHaveLength(2);
});

test("a site's form takes a browser's answer once, and again later, but all that a program sends", async () => {
  const form = await addForm(copper, await copper.site());
  const send = (headers) => form.post({ rating: 5 }).set(headers).expect(200);
  const relay = { origin: 'https://shop.example' };
  const fromPage = { ...relay, 'user-agent': 'Mozilla/5.0' };
  await Promise.all([send(fromPage), send(fromPage)]);
  expect(await form.list()).toHaveLength(1);
  copper.clock.advance(1_100);
  for (const headers of [fromPage, relay, relay]) await send(headers);
  expect(await form.list()).toHaveLength(4);
});

test('people who give the same answer on one tablet each count', async () => {
  const form = await addForm(copper, await copper.site());
  const send = (fields) =>
    form
      .post({ rating: 5, ...fields })
      .set({ cookie: 'copper_sender=tablet' })
      .expect(200);
  for (const _sender of ['first page', 'first page', 'second page']) await send({ _sender });
  expect(await form.list()).toHaveLength(2);
  await send();
  copper.clock.advance(2_100);
  await send();
  expect(await form.list()).toHaveLength(4);
});
