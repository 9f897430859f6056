import { HOUR, MINUTE, newAddress, useCopper } from '../support/copper.js';

const copper = useCopper();
const post = (route, body) => copper.api.post(`/api/v1/auth/${route}`, body);
const other = (code) => String((Number(code) + 1) % 1e6).padStart(6, '0');

test('a code signs a new address in, once, with a team and no password', async () => {
  const email = newAddress();
  const code = await copper.codeFor(email);
  const replies = await Promise.all(
    [1, 2, 3].map(() => post('code-login', { email, code: `${code.slice(0, 3)} ${code.slice(3)}` })),
  );
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 401, 401]);

  const { token, user, accessReset } = replies.find(({ ok }) => ok).body;
  expect([user.emailVerified, user.hasPassword, accessReset]).toEqual([true, false, false]);
  expect((await copper.api.as(token).read('/api/v1/auth/whoami')).teams).toHaveLength(1);
});

test('a code lasts ten minutes, is for its address only, and is replaced by the next', async () => {
  const email = newAddress();
  const first = await copper.codeFor(email);
  const second = await copper.codeFor(email);
  await post('code-login', { email: newAddress(), code: second }).expect(401);
  if (first !== second) await post('code-login', { email, code: first }).expect(401);
  copper.clock.advance(9 * MINUTE);
  await post('code-login', { email, code: second }).expect(200);

  const code = await copper.codeFor(email);
  copper.clock.advance(10 * MINUTE);
  await post('code-login', { email, code }).expect(401);
});

test.each([
  [4, 200],
  [5, 401],
])('after %d wrong tries at once, the right code gives %d', async (tries, status) => {
  const email = newAddress();
  const code = await copper.codeFor(email);
  await Promise.all(
    Array.from({ length: tries }, () => post('code-login', { email, code: other(code) }).expect(401)),
  );
  await post('code-login', { email, code }).expect(status);
});

test('an address gets five codes an hour, and no reply shows whether it has an account', async () => {
  const repliesFor = async (email) => {
    const sent = await Promise.all(Array.from({ length: 6 }, () => post('send-code', { email })));
    const wrong = { email, code: '123456', password: 'a new password' };
    await copper.database.query("UPDATE email_codes SET code_hash = 'none'");
    const tried = [await post('reset-password', wrong), await post('login', { email, password: 'wrong' })];
    return [...sent, ...tried]
      .map(({ status, body: { requestId, ...body } }) => JSON.stringify([status, body]))
      .sort();
  };
  const known = (await copper.signUp()).login.email;
  const unknown = newAddress();
  const replies = await repliesFor(known);
  expect(replies.map((reply) => JSON.parse(reply)[0])).toEqual([200, 200, 200, 200, 200, 401, 401, 429]);
  expect(await repliesFor(unknown)).toEqual(replies);

  await post('send-code', { email: known })
    .expect(429)
    .expect('retry-after', /^3[56]\d\d$/);
  copper.clock.advance(HOUR);
  await post('send-code', { email: known }).expect(200);
});

test('proving an address ends the password, sessions, keys and invitations of whoever took it', async () => {
  const squatter = await copper.signUp();
  const { email } = squatter.login;
  const key = await squatter.addKey();
  const invitation = await copper.invite(squatter, 'owner');
  const { body } = await post('code-login', { email, code: await copper.codeFor(email) }).expect(200);

  expect(body).toMatchObject({ accessReset: true, user: { emailVerified: true, hasPassword: false } });
  await squatter.get('/sites').expect(401);
  await key.get('/sites').expect(401);
  await post('login', squatter.login).expect(401);
  await post('preview-invitation', { token: invitation.token }).expect(404);
});

test('an address that is verified from its own session keeps its password, also through later codes', async () => {
  const team = await copper.signUp();
  const { email } = team.login;
  expect(team.user.emailVerified).toBe(false);
  const code = await copper.codeFor(email);
  await team.root.post('/account/verify-email', { code: other(code) }).expect(400);
  expect(await team.root.ok('post', '/account/verify-email', { code })).toMatchObject({
    emailVerified: true,
  });

  expect((await post('code-login', { email, code: await copper.codeFor(email) })).body.accessReset).toBe(
    false,
  );
  await team.get('/sites').expect(200);
  await post('login', team.login).expect(200);
});

test('a reset sets the password and ends the other sessions', async () => {
  const member = await copper.join(await copper.signUp(), 'viewer');
  const { email } = member.login;
  const { body } = await post('reset-password', {
    email,
    code: await copper.codeFor(email),
    password: 'a new password',
  }).expect(200);

  await member.get('/sites').expect(401);
  await member.as(body.token).get('/sites').expect(200);
  await post('login', member.login).expect(401);
  await post('login', { email, password: 'a new password' }).expect(200);
});

test("a personal key follows its maker's role, and ends with the membership or the password", async () => {
  const team = await copper.signUp();
  const member = await copper.join(team, 'admin');
  const { email, password } = member.login;
  const newKey = async () =>
    team.as((await post('key-login', { email, code: await copper.codeFor(email) }).expect(201)).body.key);

  const first = await newKey();
  await first.post('/sites', { name: 'A' }).expect(201);
  await team.ok('patch', `/members/${member.user.id}`, { role: 'viewer' });
  await first.post('/sites', { name: 'B' }).expect(403);
  await team.post(`/api-keys/${(await team.list('/api-keys'))[0].id}/rotate`).expect(403);
  await member.root.ok('post', '/account/change-password', {
    currentPassword: password,
    newPassword: password,
  });
  await first.get('/sites').expect(401);

  const second = await newKey();
  await team.delete(`/members/${member.user.id}`).expect(204);
  await second.get('/sites').expect(401);
  expect(await team.list('/api-keys')).toEqual([]);
});
