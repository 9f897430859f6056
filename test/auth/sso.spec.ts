import { createHash, randomUUID } from 'node:crypto';
import request from 'supertest';
import { MINUTE, newAddress, useCopper } from '../support/copper.js';
import { startOidcProvider } from '../support/oidc.js';
import { enableTwoFactor, verifyEmail } from '../support/two-factor.js';

const GOOGLE = 'https://accounts.google.com';
const provider = await startOidcProvider();
const copper = useCopper(provider.settings);
afterAll(provider.stop);
beforeEach(() => (provider.userInfo = {}));

const aUser = (claims = {}) => ({ sub: randomUUID(), email: newAddress(), email_verified: true, ...claims });
const cookieOf = ({ headers }, name) =>
  headers['set-cookie']?.find((each) => each.startsWith(`${name}=`))?.split(';')[0];

async function start(next = '', server = copper) {
  const started = await server.api.get(`/sso?next=${encodeURIComponent(next)}`).expect(303);
  const authorized = await request(provider.onLoopback(started.headers.location)).get('').expect(302);
  const { pathname, search } = new URL(authorized.headers.location);
  return {
    asked: new URL(started.headers.location),
    callback: pathname + search,
    cookie: cookieOf(started, 'copper_sso'),
  };
}

async function finish({ callback, cookie }, server = copper) {
  const finished = await server.api
    .get(callback)
    .set('cookie', cookie ?? '')
    .expect(303);
  const token = cookieOf(finished, 'copper_session')?.split('=')[1];
  return { location: finished.headers.location, token, api: server.api.as(token).below('/api/v1') };
}

async function signIn(claims, next?, server = copper) {
  provider.claims = claims;
  return finish(await start(next, server), server);
}

const refusedWith = (code) => ({ location: `/login?error=${code}`, token: undefined });

async function withSettings(settings, work) {
  const server = await copper.replica(settings);
  await work(server).finally(() => server.stop());
}

test('a new user gets a verified account and a team, through PKCE', async () => {
  provider.claims = aUser({ name: 'Example User' });
  const started = await start('/teams/acme/roadmap?view=table');
  const { location, api } = await finish(started);

  expect(location).toBe('/teams/acme/roadmap?view=table');
  expect(await api.read('/auth/whoami')).toMatchObject({
    user: { email: provider.claims.email, name: 'Example User', emailVerified: true, hasPassword: false },
    teams: [{ role: 'owner' }],
  });
  expect(started.asked.searchParams.get('code_challenge')).toBe(
    createHash('sha256').update(provider.tokenRequests.at(-1).code_verifier).digest('base64url'),
  );
  expect(await api.list('/account/sessions')).toMatchObject([{ method: 'sso' }]);
  expect(await copper.api.read('/api/v1/auth/state')).toMatchObject({
    ssoProvider: 'Example ID',
    ssoRequired: false,
  });
});

test('an account is linked by its verified address, and then found by its subject', async () => {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const user = aUser({ email: team.login.email.toUpperCase() });
  for (const claims of [user, { ...user, email: newAddress() }])
    expect((await (await signIn(claims)).api.read('/account')).id).toBe(team.user.id);
  await copper.api.ok('post', '/api/v1/auth/login', team.login);
  expect(await team.list('/audit-log?action=account.sso_linked')).toHaveLength(1);

  expect(await signIn({ ...user, sub: 'successor' })).toMatchObject(refusedWith('sso_linked_to_another'));
  await (await copper.service('auth/admin-tasks.service', 'AdminTasksService')).unlinkSso(team.login.email);
  expect((await signIn({ ...user, sub: 'successor' })).location).toBe('/');
});

test.each([
  [{ email_verified: false }],
  [{ email_verified: 'false' }],
  [{ email_verified: undefined }],
  [{ email_verified: false, xms_edov: true }],
  [{ email: undefined }],
])('claims with %j open and link no account', async (claims) => {
  const team = await copper.signUp();
  expect(await signIn(aUser({ email: team.login.email, ...claims }))).toMatchObject(
    refusedWith('sso_email_unverified'),
  );
  expect(await team.root.read('/account')).toMatchObject({ emailVerified: false });
});

test('an address that only folds to that of an account does not open it', async () => {
  const { login } = await copper.signUp({ email: `k${newAddress()}` });
  expect(await signIn(aUser({ email: login.email.replace('k', '\u212a') }))).toMatchObject(
    refusedWith('sso_email_unverified'),
  );
});

test("Microsoft's claim counts, and so does an address from the userinfo endpoint", async () => {
  expect((await signIn(aUser({ email_verified: undefined, xms_edov: true }))).token).toBeDefined();
  provider.userInfo = { email: newAddress(), email_verified: true };
  expect((await (await signIn({ sub: randomUUID() })).api.read('/account')).email).toBe(
    provider.userInfo.email,
  );
});

test('whoever signed up with the address without proving it loses their way in', async () => {
  const squatter = await copper.signUp();
  await signIn(aUser({ email: squatter.login.email }));
  await squatter.get('').expect(401);
  await copper.api.post('/api/v1/auth/login', squatter.login).expect(401);
});

test.each([
  [{ aud: 'another-client' }],
  [{ iss: 'https://other.example' }],
  [{ nonce: 'other' }],
  [{ exp: 1 }],
])('an ID token with %j is refused', async (claims) => {
  expect(await signIn(aUser(claims))).toMatchObject(refusedWith('sso_failed'));
});

test('an ID token with a wrong signature is refused, and the log says so without the token', async () => {
  let token;
  provider.service.once(
    'beforeResponse',
    ({ body }) => (token = body.id_token = body.id_token.replace(/\.[^.]{8}(?=[^.]*$)/, '.AAAAAAAA')),
  );
  expect(await signIn(aUser())).toMatchObject(refusedWith('sso_failed'));
  expect(copper.logs.findLast(({ reason }) => reason).reason).toMatch(/signature/);
  expect(JSON.stringify(copper.logs)).not.toContain(token);
});

test('an answer counts only in the browser that asked, and only for ten minutes', async () => {
  provider.claims = aUser();
  const mine = await start();
  const theirs = await start();
  expect(await finish({ ...theirs, cookie: undefined })).toMatchObject(refusedWith('sso_expired'));
  expect(await finish({ ...theirs, cookie: mine.cookie })).toMatchObject(refusedWith('sso_failed'));
  copper.clock.advance(11 * MINUTE);
  expect(await finish(mine)).toMatchObject(refusedWith('sso_expired'));
});

test.each(['https://other.example', '//other.example', '/\\other.example', '/teams/a\r\nb'])(
  'it never continues to %j',
  async (next) => {
    expect((await signIn(aUser(), next)).location).toBe('/');
  },
);

test('it does not bypass two-factor authentication', async () => {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const { nextCode } = await enableTwoFactor(copper, team);
  const { location, token } = await signIn(aUser({ email: team.login.email }));
  expect(token).toBeUndefined();
  const logIn = (twoFactorCode) =>
    copper.api.post('/api/v1/auth/sso-login', { ticket: location.split('#ticket=')[1], twoFactorCode });
  await logIn('wrong').expect(401);
  expect((await logIn(nextCode()).expect(200)).body.user.id).toBe(team.user.id);

  await team.root.ok('post', '/account/two-factor/disable', { twoFactorCode: nextCode() });
  expect((await logIn('anything').expect(401)).body.code).toBe('sso_expired');
});

test('the operator can limit it to domains, and to invited addresses', async () => {
  await withSettings({ COPPER_OIDC_DOMAINS: 'Example.com' }, async (server) => {
    expect(await signIn(aUser({ email: 'a@notexample.com' }), '', server)).toMatchObject(
      refusedWith('sso_domain_refused'),
    );
    expect((await signIn(aUser(), '', server)).token).toBeDefined();
  });
  await withSettings({ COPPER_SIGNUP: 'invite' }, async (server) => {
    const { email } = await copper.invite(await copper.signUp(), 'editor');
    expect(await signIn(aUser(), '', server)).toMatchObject(refusedWith('invitation_required'));
    expect((await signIn(aUser({ email }), '', server)).token).toBeDefined();
  });
});

test('the operator can trust unverified addresses of the listed domains, and a refusal says how', async () => {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const user = aUser({ email: team.login.email, email_verified: false });
  await withSettings({ COPPER_OIDC_DOMAINS: 'example.com' }, async (server) => {
    expect(await signIn(user, '', server)).toMatchObject(refusedWith('sso_email_unverified'));
    expect(server.logs.findLast(({ reason }) => reason).reason).toContain('COPPER_OIDC_TRUST_EMAILS=on');
  });
  await withSettings(
    { COPPER_OIDC_DOMAINS: 'example.com', COPPER_OIDC_TRUST_EMAILS: 'on' },
    async (server) => {
      for (const claims of [user, { ...user, email_verified: undefined }])
        expect((await (await signIn(claims, '', server)).api.read('/account')).id).toBe(team.user.id);
      for (const [email, code] of [
        ['a@other.example', 'sso_domain_refused'],
        ['a@sub.example.com', 'sso_domain_refused'],
        ['\u212a@example.com', 'sso_email_unverified'],
        [undefined, 'sso_email_unverified'],
      ])
        expect(await signIn(aUser({ email, email_verified: false }), '', server)).toMatchObject(
          refusedWith(code),
        );
    },
  );
  await expect(copper.replica({ COPPER_OIDC_TRUST_EMAILS: 'on' })).rejects.toThrow(
    'needs COPPER_OIDC_DOMAINS',
  );
});

describe("the client's secret", () => {
  const SECRET = 'a+b/c=%41 d:é';
  const basicOf = ({ headers, body }) =>
    !body.client_id &&
    !body.client_secret &&
    Buffer.from(headers.authorization.slice(6), 'base64').toString();
  const CLIENTS = {
    post: ({ headers, body }) =>
      !headers.authorization && body.client_id === 'copper' && body.client_secret === SECRET,
    basic: (request) =>
      decodeURIComponent(String(basicOf(request)).replaceAll('+', ' ')) === `copper:${SECRET}`,
    'basic without decoding': (request) => basicOf(request) === `copper:${SECRET}`,
  };

  /** `work` gets a function that signs in, and gives where that led and how many token requests it took. */
  async function withClient(accepts, work, secret = SECRET) {
    const { settings, countTokenRequests } = await provider.registerClient(accepts);
    await withSettings({ ...settings, COPPER_OIDC_CLIENT_SECRET: secret }, (server) =>
      work(async () => {
        const before = countTokenRequests();
        const { location } = await signIn(aUser(), '', server);
        return [location, countTokenRequests() - before];
      }, server),
    );
  }

  test.each([
    ['post', 1],
    ['basic', 2],
    ['basic without decoding', 3],
  ])('reaches a provider that takes only %s, and at once the second time', (method, requests) =>
    withClient(CLIENTS[method], async (attempt) =>
      expect([await attempt(), await attempt()]).toEqual([
        ['/', requests],
        ['/', 1],
      ]),
    ),
  );

  test('that is wrong fails, and the log has the cause without it', () =>
    withClient(
      CLIENTS.post,
      async (attempt, server) => {
        expect(await attempt()).toEqual(['/login?error=sso_failed', 2]);
        expect(server.logs.findLast(({ reason }) => reason).reason).toContain('invalid_client');
        expect(JSON.stringify(server.logs)).not.toContain('wrong-secret');
      },
      'wrong-secret',
    ));
});

test('with Google, an address counts only for Gmail or with hd, which the domains check at every sign-in', async () => {
  const asGoogle = (settings, work) =>
    withSettings({ COPPER_OIDC_ISSUER: GOOGLE, ...settings }, (server) =>
      provider.standInFor(GOOGLE, server, () => work((claims) => signIn(claims, '', server))),
    );
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const personal = aUser({ email: team.login.email });
  const managed = aUser({ email: team.login.email, hd: 'example.com' });
  const leftOrganization = { ...managed, hd: undefined };

  await asGoogle({}, async (signIn) => {
    expect(await signIn(personal)).toMatchObject(refusedWith('sso_personal_account'));
    expect((await signIn(aUser({ email: 'someone@gmail.com' }))).token).toBeDefined();
    for (const claims of [managed, leftOrganization])
      expect((await (await signIn(claims)).api.read('/account')).id).toBe(team.user.id);
  });
  await asGoogle({ COPPER_OIDC_DOMAINS: 'example.com' }, async (signIn) => {
    expect((await signIn(managed)).token).toBeDefined();
    expect(await signIn(leftOrganization)).toMatchObject(refusedWith('sso_personal_account'));
    expect(await signIn({ ...managed, hd: 'other.example' })).toMatchObject(
      refusedWith('sso_organization_refused'),
    );
    provider.userInfo = { email: newAddress(), email_verified: true };
    expect(await signIn({ sub: randomUUID() })).toMatchObject(refusedWith('sso_personal_account'));
    expect((await signIn({ sub: randomUUID(), hd: 'example.com' })).token).toBeDefined();
  });
});

test('once it is required, passwords, codes and their sessions stop working, and keys go on', async () => {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const key = await team.addKey();
  const code = await copper.codeFor(team.login.email);
  await withSettings({ COPPER_OIDC_REQUIRED: 'on' }, async (server) => {
    for (const route of ['signup', 'login', 'send-code', 'code-login', 'reset-password', 'key-login']) {
      const { body } = await server.api.post(`/api/v1/auth/${route}`, { ...team.login, code }).expect(403);
      expect([route, body.code]).toEqual([route, 'sso_required']);
    }
    await server.api.as(team.token).get(team.path).expect(401);
    await server.api.as(key.token).get(`${team.path}/sites`).expect(200);
    const { api } = await signIn(aUser({ email: team.login.email }), '', server);
    await api.get(`/teams/${team.id}`).expect(200);
  });
});

test('a provider behind the address guard gives an error page, and half of its settings stop the start', async () => {
  await withSettings({ COPPER_ALLOWED_NETWORKS: '' }, async (server) => {
    await server.api.get('/sso').expect(303).expect('location', '/login?error=sso_failed');
    expect(server.logs.findLast(({ reason }) => reason).reason).toMatch(/not allowed/);
  });
  await expect(copper.replica({ COPPER_OIDC_CLIENT_ID: '' })).rejects.toThrow(
    'COPPER_OIDC_CLIENT_ID is needed',
  );
});
