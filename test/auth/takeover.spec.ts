// The owner of an address signs in to an account that a stranger has made with it.
import { addApp, anEvent } from '../support/analytics.js';
import { newAddress } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { pathOf, useMessaging } from '../support/messaging.js';
import { allMailTo, signInByMail } from '../support/portal.js';
import { startReceiver } from '../support/receiver.js';

const { copper, open } = await useMessaging();

async function takeOver(team) {
  const { email } = team.login;
  const session = await copper.api.ok('post', '/api/v1/auth/code-login', {
    email,
    code: await copper.codeFor(email),
  });
  return team.as(session.token);
}

test("the stranger's members have no access and get no mail until the owner confirms each", async () => {
  const site = await open();
  const { team } = site;
  const accomplice = await copper.join(team, 'owner');
  const colleague = await copper.join(team, 'admin');
  const key = await accomplice.addKey();
  const { token: invitation } = await copper.invite(accomplice, 'owner');
  await accomplice.ok('put', '/inbox/mail', { types: ['feedback'] });
  const form = await addForm(copper, site, { opensThread: true, recipients: [{ type: 'team' }] });

  const owner = await takeOver(team);
  await accomplice.get('/feedback').expect(404);
  await key.get('/feedback').expect(401);
  await copper.api.post('/api/v1/auth/preview-invitation', { token: invitation }).expect(404);
  expect((await accomplice.root.read('/auth/whoami')).teams).toEqual([]);
  await form.post({ message: 'Private' }).expect(200);
  expect((await copper.mailTo(team.login.email)).text).toContain('Private');
  expect(await allMailTo(copper, accomplice.login.email)).toEqual([]);
  expect(await owner.read('/attention')).toMatchObject({ suspendedMembers: 2 });
  await owner.post('/leave').expect(409);

  expect(await owner.ok('post', `/members/${colleague.user.id}/confirm`)).toMatchObject({ suspended: false });
  await colleague.get('/feedback').expect(200);
  await colleague.post(`/members/${accomplice.user.id}/confirm`).expect(403);
  await accomplice.get('/feedback').expect(404);
});

test('a webhook keeps its events, and gets them once it is switched on', async () => {
  const site = await open();
  const receiver = await startReceiver();
  const { id } = await site.team.ok('post', '/webhooks', { url: receiver.url, events: ['feedback.created'] });

  const owner = await takeOver(site.team);
  await site.visitor().send('/feedback', { title: 'Private' });
  expect(await owner.read(`/webhooks/${id}`)).toMatchObject({ enabled: false, suspended: true });
  expect(await owner.list('/webhook-deliveries')).toMatchObject([{ status: 'pending', attempts: [] }]);
  await owner.post(`/webhooks/${id}/replay`).expect(409);

  expect(await owner.ok('patch', `/webhooks/${id}`, { enabled: true })).toMatchObject({ suspended: false });
  copper.poll();
  expect((await receiver.received(1))[0].data.feedback.title).toBe('Private');
});

test("the stranger's identity secret, bot and address for forms stop too", async () => {
  const site = await open();
  await site.bot('telegram');
  const email = newAddress();
  const address = await site.ok('post', '/form-addresses', { email });
  const link = pathOf(/https:\S+/.exec((await copper.mailTo(email)).text)[0]);
  await copper.api.post(link).expect(200);
  const form = await addForm(copper, site, { recipients: [{ type: 'address', id: address.id }] });

  const owner = site.as((await takeOver(site.team)).token);
  await site.user('ada').get('/me').expect(401);
  await copper.api.post(link).expect(404);
  await form.post({ message: 'Private' }).expect(200);
  expect(await allMailTo(copper, email)).toEqual([]);
  expect(await owner.list('/channels')).toMatchObject([
    { kind: 'telegram', status: 'paused' },
    { kind: 'web-push', status: 'active' },
  ]);
});

test("a private portal is turned off, and only the apps' public keys keep working", async () => {
  const site = await open();
  const stranger = await signInByMail(copper, site.visitor(), 'someone@stranger.example');
  await site.configure({ access: 'identified', allowedEmailDomains: ['stranger.example'] });
  await stranger.get('/roadmap').expect(200);
  const server = await addApp(copper, site);
  const web = await addApp(copper, site, { platform: 'web' });

  await takeOver(site.team);
  await stranger.get('/roadmap').expect(404);
  const events = [anEvent()];
  await server.client.post('/ingest', { events }).expect(401);
  await web.importer.post('/import', { events }).expect(401);
  await web.client.post('/ingest', { events }).expect(200);
});

test('an account that no longer owns its team is suspended there, and suspends nobody', async () => {
  const team = await copper.signUp();
  const other = await copper.join(team, 'owner');
  await other.ok('patch', `/members/${team.user.id}`, { role: 'admin' });
  const taken = await takeOver(team);
  await taken.get('/sites').expect(404);
  await other.ok('post', `/members/${team.user.id}/confirm`);
  await taken.get('/sites').expect(200);
});

test('verifying the address from a session suspends nobody', async () => {
  const team = await copper.signUp();
  const member = await copper.join(team, 'editor');
  await team.root.ok('post', '/account/verify-email', { code: await copper.codeFor(team.login.email) });
  await member.get('/sites').expect(200);
});
