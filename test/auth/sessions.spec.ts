import { DAY, useCopper } from '../support/copper.js';

const copper = useCopper();

const logInFrom = async (team, browser) =>
  team.root.as(
    (await copper.api.post('/api/v1/auth/login', team.login).set('user-agent', browser).expect(200)).body
      .token,
  );

test('the list shows where and when each session was used, and leaves out expired ones', async () => {
  const team = await copper.signUp();
  copper.clock.advance(6 * DAY);
  const laptop = await logInFrom(team, 'Laptop');
  copper.clock.advance(2 * DAY);
  const phone = await logInFrom(team, 'Phone '.repeat(100));

  const [newest, older, ...rest] = await laptop.list('/account/sessions?limit=1');
  expect([newest.current, newest.userAgent.length, rest]).toEqual([false, 300, []]);
  expect(older).toMatchObject({ current: true, method: 'password', userAgent: 'Laptop', ip: '127.0.0.1' });
  expect(Date.parse(older.lastUsedAt) - Date.parse(older.createdAt)).toBeGreaterThanOrEqual(2 * DAY);
  await phone.get('/account').expect(200);
});

test('a revoked session ends at once, and nobody can revoke that of another user', async () => {
  const team = await copper.signUp();
  const laptop = await logInFrom(team, 'Laptop');
  const phone = await logInFrom(team, 'Phone');
  const [{ id }] = await team.root.list('/account/sessions');

  await (await copper.signUp()).root.delete(`/account/sessions/${id}`).expect(404);
  await team.root.delete(`/account/sessions/${id}`).expect(204);
  await phone.get('/account').expect(401);
  await laptop.ok('post', '/account/sessions/end-others');
  await team.get('').expect(401);
  expect(await laptop.list('/account/sessions')).toHaveLength(1);
});
