import { refusedFields } from '../support/client.js';
import { DAY, useCopper } from '../support/copper.js';

const copper = useCopper();
const auth = (token?) => copper.api.below('/api/v1/auth').as(token);

test('signing up gives a token, the user and a team that the user owns', async () => {
  const input = {
    email: ' Owner@Example.com ',
    password: 'correct horse',
    name: 'Owner',
    teamName: 'Lamps & Co',
  };
  const { body } = await auth().post('/signup', input).expect(201);

  expect(body.user).toMatchObject({ email: 'owner@example.com', name: 'Owner' });
  expect(body.team).toMatchObject({ name: 'Lamps & Co', slug: 'lamps-co', role: 'owner' });
  expect(await auth(body.token).read('/whoami')).toMatchObject({
    type: 'user',
    user: body.user,
    teams: [body.team],
  });
});

test('teams of one name get slugs of their own, also when made at once', async () => {
  const teams = await Promise.all([1, 2, 3].map(() => copper.signUp({ teamName: 'Twins' })));
  expect(new Set(teams.map(({ slug }) => slug)).size).toBe(3);
});

test('the password is stored as argon2id', async () => {
  const { user } = await copper.signUp();
  const [row] = await copper.database.query('SELECT password_hash FROM users WHERE id = $1', [user.id]);
  expect(row.password_hash).toMatch(/^\$argon2id\$/);
});

test('an address has one account, whatever its letter case', async () => {
  const { login } = await copper.signUp();
  const { body } = await auth()
    .post('/signup', { ...login, email: login.email.toUpperCase() })
    .expect(409);
  expect(body.code).toBe('email_taken');
  await auth()
    .post('/login', { ...login, email: ` ${login.email.toUpperCase()}` })
    .expect(200);
});

test('a wrong password and an unknown address get the same reply', async () => {
  const { login } = await copper.signUp();
  const refusal = async (input) =>
    (await auth().post('/login', input).set('x-request-id', 'same').expect(401)).body;
  expect(await refusal({ ...login, password: 'wrong' })).toEqual(
    await refusal({ ...login, email: 'none@example.com' }),
  );
});

test('bad input names its fields', async () => {
  const input = { email: 'nobody', password: 'short', admin: true };
  expect((await refusedFields(auth().post('/signup', input))).sort()).toEqual(['admin', 'email', 'password']);
});

test('a token that is altered or unsigned is refused', async () => {
  const [header, claims, signature] = (await copper.signUp()).token.split('.');
  const otherClaims = (await copper.signUp()).token.split('.')[1];
  const unsigned = Buffer.from('{"alg":"none","typ":"JWT"}').toString('base64url');
  for (const token of [`${header}.${otherClaims}.${signature}`, `${unsigned}.${claims}.`, 'nonsense']) {
    await auth(token).get('/whoami').expect(401).expect('www-authenticate', 'Bearer');
  }
});

test('a session ends after seven days', async () => {
  const { token } = await copper.signUp();
  copper.clock.advance(7 * DAY - 60_000);
  await auth(token).get('/whoami').expect(200);
  copper.clock.advance(60_000);
  await auth(token).get('/whoami').expect(401);
});
