import { resolve } from 'node:path';
import { DAY, newAddress, useCopper } from '../support/copper.js';
import { allMailTo, openBoard, signInByMail, subscribe } from '../support/portal.js';
import { until } from '../support/until.js';
const copper = useCopper();
const { describeInterface } = await importNative(resolve('scripts/compatibility/describe-interface.js'));

async function openPrivate(settings = {}) {
  const board = await openBoard(copper, { name: 'Covert portal', attachments: true });
  const item = await board.addItem({ title: 'Covert item' });
  const insider = board.user('insider');
  const upload = await insider.upload();
  const idea = await insider.propose('Covert idea', { attachment_ids: [upload.id] });
  await board.publish({ title: 'Covert entry' });
  await board.announce({ title: 'Covert banner' });
  return {
    board,
    item,
    idea,
    upload,
    insider,
    close: () => board.configure({ access: 'identified', ...settings }),
  };
}

test('every route of a private portal refuses others, although its replies were cached', async () => {
  const { board, item, idea, upload, insider, close } = await openPrivate();
  const { routes } = describeInterface(copper.app);
  const ids = { ideas: idea.id, uploads: upload.id };
  const requests = (who) =>
    routes.flatMap((route) => {
      const [, method, kind, rest] = /^(\w+) \/(p|api\/v1\/projects)\/:slug(.*)/.exec(route) ?? [];
      // The service worker is the same file for every portal.
      if (!method || /sign-(in|out)|stream|push-worker/.test(rest)) return [];
      const path = rest.replace(/(\w+)\/:id/, (_, list) => `${list}/${ids[list] ?? item.id}`);
      const send = () =>
        copper.api[method.toLowerCase()](`/${kind}/${board.publicSlug}${path}`).set(who).buffer();
      return [{ route, method, send }];
    });
  for (const { method, send } of requests({})) if (method === 'GET') await send();
  await close();

  const visitor = { 'x-pulse-user-id': board.visitor().id, cookie: `copper_visitor=${board.visitor().id}` };
  const attempts = [...requests({}), ...requests(visitor)];
  expect(attempts.length).toBeGreaterThan(120);
  for (const { route, send } of attempts) {
    const { status, text } = await send();
    expect([route, status, /covert/i.test(text)]).toEqual([route, 401, false]);
  }
  expect((await board.anyone.page('/sign-in').expect(200)).text).not.toMatch(/covert/i);

  for (const sent of [
    insider.get('/changelog'),
    insider.get('/filter-options'),
    insider.page(),
    insider.page('/changelog.atom'),
    insider.get(`/uploads/${upload.id}`),
  ])
    await sent.expect(200).expect('cache-control', /^private/);
});

test('proving just any address does not open it', async () => {
  const { board, close } = await openPrivate({ allowedEmailDomains: ['Staff.Example.com'] });
  const earlier = await signInByMail(copper, board.visitor(), newAddress());
  await close();
  await earlier.get('/roadmap').expect(403);

  const stranger = 'someone@notstaff.example.com';
  await board.anyone.send('/sign-in', { email: stranger });
  expect(await allMailTo(copper, stranger)).toEqual([]);
  const invited = await board.ok('post', '/people', { email: newAddress() });
  await (
    await signInByMail(copper, board.visitor(), 'someone@staff.example.com')
  )
    .get('/roadmap')
    .expect(200);
  const guest = await signInByMail(copper, board.visitor(), invited.email);
  await guest.get('/roadmap').expect(200);
  await guest.post('/subscribe', { email: stranger }).expect(403);
  await board.ok('patch', `/people/${invited.id}`, { blocked: true });
  await guest.get('/roadmap').expect(403);
});

test('its mail goes only to those whom it admits', async () => {
  const { board, item, close } = await openPrivate();
  const outsider = newAddress();
  const insider = newAddress();
  await (await signInByMail(copper, board.visitor(), outsider)).vote(item);
  await board.user('member', { email: insider }).vote(item);
  for (const email of [outsider, insider]) await subscribe(copper, board, email);
  await close();
  await board.editItem(item, { status: 'completed' });
  expect(await allMailTo(copper, insider)).toHaveLength(1);

  copper.clock.advance(7 * DAY);
  const waiting = 'SELECT FROM subscriptions WHERE next_digest_at <= $1';
  await until(async () => (await copper.database.query(waiting, [copper.clock.now()])).length === 0);
  expect([(await allMailTo(copper, insider)).length, await allMailTo(copper, outsider)]).toEqual([1, []]);
});
