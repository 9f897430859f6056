import { refusedFields } from '../support/client.js';
import { useCopper } from '../support/copper.js';

const copper = useCopper();
const logIn = (login) => copper.api.post('/api/v1/auth/login', login);

test('the profile is edited', async () => {
  const { root } = await copper.signUp();
  expect(await root.ok('patch', '/account', { name: ' Owner ' })).toMatchObject({
    name: 'Owner',
    version: 2,
  });
  await root.patch('/account', { name: null }).set('if-match', '"1"').expect(412);
});

test('logging out ends that session at once, and no other', async () => {
  const team = await copper.signUp();
  const second = team.as((await logIn(team.login)).body.token);
  await team.root
    .post('/auth/logout')
    .expect(200)
    .expect('set-cookie', /copper_session=;.*1970/);
  await team.get('/sites').expect(401);
  await second.get('/sites').expect(200);
});

test('a password change needs the old one, and ends the other sessions at once', async () => {
  const team = await copper.signUp();
  const second = team.as((await logIn(team.login)).body.token);
  const change = (currentPassword) =>
    team.root.post('/account/change-password', { currentPassword, newPassword: 'a new password' });
  for (const wrong of ['wrong', undefined])
    expect(await refusedFields(change(wrong))).toEqual(['currentPassword']);
  await change(team.login.password).expect(200);

  await second.get('/sites').expect(401);
  await team.get('/sites').expect(200);
  await logIn(team.login).expect(401);
  await logIn({ ...team.login, password: 'a new password' }).expect(200);
});

describe('the session cookie', () => {
  let setCookie;
  let send;
  beforeAll(async () => {
    const team = await copper.signUp();
    [setCookie] = (await logIn(team.login)).headers['set-cookie'];
    send = (method, headers) =>
      team
        .as(null)
        [method]('/sites', method === 'post' ? { name: 'A' } : undefined)
        .set({ cookie: `a=b; ${setCookie.split(';')[0]}`, ...headers });
  });

  test('is httpOnly, and reads', async () => {
    expect(setCookie).toMatch(/; HttpOnly; SameSite=Lax$/);
    await send('get', {}).expect(200);
    await send('get', { authorization: 'Bearer wrong' }).expect(401);
  });

  test("makes changes only from Copper's own pages", async () => {
    for (const headers of [
      {},
      { origin: 'http://127.0.0.1:1' },
      { origin: 'null' },
      { 'sec-fetch-site': 'same-site', origin: copper.url },
    ]) {
      expect((await send('post', headers).expect(403)).body.code).toBe('cross_site_request');
    }
    await send('post', { origin: copper.url }).expect(201);
    await send('post', { 'sec-fetch-site': 'same-origin' }).expect(201);
  });
});

describe('deleting an account', () => {
  const remove = ({ root, login }) => root.delete('/account', { currentPassword: login.password });

  test('takes its own teams along, leaves shared ones, and leaves no trace of the person', async () => {
    const shared = await copper.signUp();
    const site = await shared.addSite();
    const leaver = await copper.signUp({ name: 'Distinctive Name' });
    await (await leaver.addSite()).addItem();
    await leaver.root.ok('post', '/account/accept-invitation', {
      token: (await copper.invite(shared, 'editor', leaver.login.email)).token,
    });
    const item = await site
      .as(leaver.token)
      .ok('post', '/roadmap-items', { title: 'Stays', status: 'paused' });

    expect(await refusedFields(leaver.root.delete('/account'))).toEqual(['currentPassword']);
    await remove(leaver).expect(204);
    await leaver.root.get('/account').expect(401);
    expect(await site.list(`/roadmap-items/${item.id}/history`)).toMatchObject([
      { actor: { type: 'user', name: null } },
    ]);
    expect((await shared.list(`/audit-log?actorId=${leaver.user.id}`)).filter(({ ip }) => ip)).toEqual([]);
    const dump = JSON.stringify(await copper.dump());
    for (const trace of [leaver.login.email, 'Distinctive Name', leaver.id])
      expect(dump).not.toContain(trace);
  });

  test('is refused to the last owner of a team with other members, and then deletes nothing', async () => {
    const team = await copper.signUp();
    const second = team.root.below(`/teams/${(await team.root.ok('post', '/teams', { name: 'Shared' })).id}`);
    await copper.join(second, 'admin');
    expect((await remove(team).expect(409)).body).toMatchObject({
      code: 'last_owner',
      detail: expect.stringContaining('Shared'),
    });
    expect(await team.root.list('/teams')).toHaveLength(2);
  });
});
