import request from 'supertest';
import { DAY, newAddress, useCopper } from '../support/copper.js';
import { askToSubscribe, openPortal, subscribe } from '../support/portal.js';
import { startSmtp } from '../support/smtp.js';
import { until } from '../support/until.js';

const smtp = await startSmtp();
const copper = Object.assign(useCopper({ SMTP_URL: smtp.url }), { inbox: smtp.inbox });
afterAll(smtp.stop);

const subscribers = async (portal) => (await portal.list('/portal/subscriptions')).map(({ email }) => email);

/** Waits until every digest that the week calls for has been sent. */
async function passWeek() {
  copper.clock.advance(7 * DAY);
  const waiting = 'SELECT FROM subscriptions WHERE digested_until < $1 UNION ALL SELECT FROM outgoing_mails';
  await until(
    async () => (await copper.database.query(waiting, [new Date(copper.clock.now() - DAY)])).length === 0,
  );
}
const unread = (email) => smtp.inbox.filter(({ to, isRead }) => to === email && !isRead);

test('only the button behind the mailed link subscribes, within three days', async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  const late = newAddress();
  const token = await askToSubscribe(copper, portal, email);
  const lateToken = await askToSubscribe(copper, portal, late);
  await copper.api.get(`/verify-email?token=${token}`).expect(200, /<form method="post">/);
  await (await openPortal(copper)).anyone.post('/verify-email', { token }).expect(404);
  expect(await subscribers(portal)).toEqual([]);
  await copper.api.post(`/verify-email?token=${token}`).expect(200, /You are subscribed/);

  copper.clock.advance(4 * DAY);
  await copper.api.post(`/verify-email?token=${lateToken}`).expect(404, /has expired/);
  await copper.runCleanup();
  expect(await subscribers(portal)).toEqual([email]);
  expect((await copper.dump()).subscriptions).not.toContain(late);
});

test("the reply does not tell who subscribes, and a stranger cannot change a subscriber's filters", async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  await subscribe(copper, portal, email, { tags: ['a'] });
  const replies = await Promise.all(
    [{ email, tags: ['b'] }, { email: newAddress() }, { email: newAddress(), website: 'x' }].map((body) =>
      portal.anyone.send('/subscribe', body),
    ),
  );
  expect(new Set(replies.map(JSON.stringify)).size).toBe(1);
  expect(await portal.list('/portal/subscriptions')).toMatchObject([{ filters: { tag: ['a'] } }]);
});

test("each gets one digest of the week's news that passes their filters, and none in a quiet week", async () => {
  const portal = await openPortal(copper, { name: 'Lamps\r\nBcc: x@example.com' });
  const all = newAddress();
  const picky = newAddress();
  const unconfirmed = newAddress();
  await portal.addItem({ title: 'From before' });
  await subscribe(copper, portal, all);
  await subscribe(copper, portal, picky, { tags: ['shop'], statuses: ['in_progress'] });
  await askToSubscribe(copper, portal, unconfirmed);
  await portal.editItem(await portal.addItem({ title: 'Baskets', tags: ['shop'] }), {
    status: 'in-progress',
  });
  await portal.publish({ title: 'Maps are here', itemId: (await portal.addItem({ title: 'Maps' })).id });

  const replica = await copper.replica();
  await passWeek().finally(() => replica.stop());
  const full = await copper.mailTo(all);
  const filtered = await copper.mailTo(picky);
  const bullets = ({ text }) => text.match(/(?<=^\* ).*/gm);
  expect([bullets(full), bullets(filtered)]).toEqual([['Maps are here', 'Maps', 'Baskets'], ['Baskets']]);
  expect(full.text).toContain('Added as In progress');
  expect([full.subject, full.bcc]).toEqual(['This week at Lamps Bcc: x@example.com', undefined]);

  await passWeek();
  expect([all, picky, unconfirmed].flatMap(unread)).toEqual([]);
});

test("a mail program unsubscribes with one POST, also after the portal is disabled, and a scanner's GET does not", async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  await subscribe(copper, portal, email);
  await portal.addItem();
  await passWeek();
  const headers = Object.fromEntries(
    (await copper.mailTo(email)).headers.map(({ key, value }) => [key, value]),
  );
  expect(headers['list-unsubscribe-post']).toBe('List-Unsubscribe=One-Click');
  const link = request(headers['list-unsubscribe'].slice(1, -1));

  await link.get('').expect(200);
  const admin = portal.as((await copper.api.ok('post', '/api/v1/auth/login', portal.team.login)).token);
  await admin.ok('put', '/portal', { enabled: false });
  expect(await subscribers(admin)).toEqual([email]);
  await link
    .post('')
    .field('List-Unsubscribe', 'One-Click')
    .set('origin', 'https://mail.example')
    .expect(200);
  expect(await subscribers(admin)).toEqual([]);
  await link.post('').type('form').send('List-Unsubscribe=One-Click').expect(200);
});
