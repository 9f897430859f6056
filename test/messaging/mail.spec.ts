import { refusedFields } from '../support/client.js';
import { DAY, MINUTE, newAddress } from '../support/copper.js';
import { pathOf, useMessaging } from '../support/messaging.js';
import { subscribe } from '../support/portal.js';

const { copper, smtp, open } = await useMessaging({
  COPPER_QUOTA_MAILS_PER_DAY: '3',
  COPPER_MAIL_FROM: 'Copper <copper@example.com>',
});

let site;
let email;
beforeEach(async () => {
  site = await open({ name: 'Lamps' });
  email = newAddress();
  smtp.refuse = () => null;
  await site.ok('put', '/channels/mail', { replyTo: 'help@lamps.example' });
});

test('mail goes only to an address whose owner has confirmed it', async () => {
  const added = await site.ok('post', '/people', { email: newAddress() });
  await site.user('ada', { email: newAddress() }).data('/me');
  await subscribe(copper, site, newAddress());
  await site.ok('post', '/device-links', { channel: 'mail', personId: added.id });
  const link = /\S+\/m\/confirm\/\S+/.exec((await copper.mailTo(added.email)).text)[0];
  await copper.api.get(pathOf(link)).expect(200);
  expect(await refusedFields(site.post('/devices', { channel: 'mail', address: email }))).toEqual([
    'channel',
  ]);
  expect((await site.send()).counts.total).toBe(0);

  await copper.api.post(pathOf(link)).expect(303);
  expect(await site.deliveries(await site.send())).toMatchObject([{ personId: added.id, status: 'sent' }]);
  await site.ok('patch', `/people/${added.id}`, { email: newAddress() });
  expect((await site.send()).counts.total).toBe(0);
});

test('a mail has both parts, keeps text as text, and can be stopped with one click', async () => {
  await site.confirmMail(email);
  const receiver = await site.webhook(['button.clicked']);
  const content = {
    title: 'Cards\r\nBcc: x@example.com',
    text: '<p>Hi <b>{{ who }}</b><script>alert(1)</script> <a href="javascript:x">there</a></p>',
    format: 'html',
    vars: { who: '<img src=x>' },
  };
  await site.send({ ...content, buttons: [[{ text: 'Yes', data: 'yes' }]] });
  const mail = await copper.mailTo(email);
  expect(mail).toMatchObject({
    subject: 'Cards Bcc: x@example.com',
    from: { name: 'Lamps', address: 'copper@example.com' },
    replyTo: [{ address: 'help@lamps.example' }],
  });
  expect(mail.text).toMatch(/^Hi <img src=x> there\n\nYes: /);
  expect(mail.html).toContain('Hi <b>&lt;img src=x&gt;</b> there');

  const button = pathOf(/Yes: (\S+)/.exec(mail.text)[1]);
  await copper.api.get(button).expect(200);
  await copper.api.post(button).expect(200);
  expect(await receiver.received(1)).toMatchObject([{ data: { button: { data: 'yes' } } }]);

  const stop = pathOf(mail.headers.find(({ key }) => key === 'list-unsubscribe').value.slice(1, -1));
  await site.configure({ enabled: false });
  await copper.api.get(stop).expect(200);
  expect(await site.list('/devices')).toHaveLength(1);
  await copper.api.post(stop).type('form').send('List-Unsubscribe=One-Click').expect(200);
  expect(await site.list('/devices')).toEqual([]);
});

test.each([
  ['550 5.1.1 No such user', 'failed', 'gone'],
  ['552 5.2.2 Mailbox full', 'failed', 'active'],
  ['451 Try again', 'pending', 'active'],
  ['550 5.7.1 Sender verify failed', 'pending', 'active'],
  ['550 5.4.1 Recipient address rejected: Access denied', 'failed', 'active'],
])('after "%s" the delivery is %s and the address is %s', async (refusal, status, deviceStatus) => {
  await site.confirmMail(email);
  smtp.refuse = () => refusal;
  const message = await site.start();
  const delivery = await site.waitFor(async () =>
    (await site.deliveries(message)).find(({ attempts }) => attempts > 0),
  );
  expect([delivery.status, (await site.read(`/devices/${delivery.deviceId}`)).status]).toEqual([
    status,
    deviceStatus,
  ]);
});

test('a broadcast that hangs at the mail server does not keep a sign-in code waiting', async () => {
  await site.confirmMail(email);
  let release;
  smtp.refuse = (address) => address === email && new Promise((resolve) => (release = resolve));
  const message = await site.start();
  await site.waitFor(() => release);
  expect(await copper.codeFor(site.team.login.email)).toMatch(/^\d{6}$/);
  release(null);
  await site.finished(message);
});

test("the day's quota refuses a broadcast whole, and holds scheduled mail until the next day", async () => {
  for (const address of [email, newAddress()]) await site.confirmMail(address);
  copper.clock.advance(DAY - (copper.clock.now().getTime() % DAY));
  await site.send();
  const { body } = await site.post('/messages', { to: { all: true }, text: 'Again' }).expect(403);
  expect(body).toMatchObject({
    code: 'quota_exceeded',
    detail: expect.stringContaining('1 left today, and this message needs 2'),
  });

  const scheduled = await site.start({ sendAt: new Date(copper.clock.now().getTime() + MINUTE) });
  copper.clock.advance(MINUTE);
  await site.waitFor(async () => (await site.read('/channels/mail')).waitsUntil);
  expect((await site.read(`/messages/${scheduled.id}`)).counts).toMatchObject({ sent: 1, pending: 1 });
  copper.clock.advance(DAY);
  expect((await site.finished(scheduled)).counts.sent).toBe(2);
});

test('a test mail goes to whoever asks for it, and a key must name a device', async () => {
  expect((await site.ok('post', '/channels/mail/test')).ok).toBe(true);
  expect((await copper.mailTo(site.team.login.email)).subject).toBe('Test');
  const key = await site.team.addKey({ scopes: ['write'] });
  expect(await refusedFields(site.as(key.key).post('/channels/mail/test'))).toEqual(['deviceId']);
});
