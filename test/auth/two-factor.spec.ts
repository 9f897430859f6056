import { MINUTE, newKey, useCopper } from '../support/copper.js';
import { runCli, scratchFolder } from '../support/processes.js';
import { enableTwoFactor, setUpTwoFactor, totpCode, verifyEmail } from '../support/two-factor.js';

const copper = useCopper();

async function protectedAccount() {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  return { ...team, ...(await enableTwoFactor(copper, team)) };
}

const logIn = (account, twoFactorCode, server = copper) =>
  server.api.post('/api/v1/auth/login', { ...account.login, twoFactorCode });
const codeOf = async (sent) => (await sent).body.code;

test('the setup needs a verified address, the password and a first code, and then ends other sessions', async () => {
  const team = await copper.signUp();
  const setUp = (currentPassword) => team.root.post('/account/two-factor/setup', { currentPassword });
  expect(await codeOf(setUp(team.login.password))).toBe('email_unverified');
  await verifyEmail(copper, team);
  await setUp('wrong').expect(400);
  const { secret, uri } = await setUpTwoFactor(team);
  expect(new URL(uri).searchParams.get('secret')).toBe(secret);

  const other = team.as((await logIn(team).expect(200)).body.token);
  await team.root
    .post('/account/two-factor/enable', { twoFactorCode: totpCode(copper, secret, 5) })
    .expect(400);
  const { recoveryCodes } = await team.root.ok('post', '/account/two-factor/enable', {
    twoFactorCode: totpCode(copper, secret),
  });
  await other.get('').expect(401);
  expect(await team.root.read('/account/two-factor')).toEqual({
    enabledAt: expect.any(String),
    recoveryCodesLeft: 10,
  });
  expect(await codeOf(setUp(team.login.password))).toBe('two_factor_on');

  const stored = JSON.stringify([await copper.dump(), copper.logs]);
  expect([secret, ...recoveryCodes].filter((each) => stored.includes(each))).toEqual([]);
});

test('a password alone is not enough, and a code works once, also when sent twice at the same time', async () => {
  const account = await protectedAccount();
  expect(await codeOf(logIn(account))).toBe('two_factor_required');
  expect(await codeOf(logIn({ login: { ...account.login, password: 'wrong' } }))).toBe('invalid_credentials');
  const code = account.nextCode().replace(/.../, '$& ');
  const statuses = (await Promise.all([logIn(account, code), logIn(account, code)])).map(
    ({ status }) => status,
  );
  expect(statuses.sort()).toEqual([200, 401]);
});

test('a clock may be half a minute off, but not minutes', async () => {
  const account = await protectedAccount();
  copper.clock.advance(10 * MINUTE);
  for (const steps of [-3, 3]) await logIn(account, totpCode(copper, account.secret, steps)).expect(401);
  await logIn(account, totpCode(copper, account.secret, 1)).expect(200);
});

test.each([
  ['code-login', {}],
  ['reset-password', { password: 'another password' }],
  ['key-login', {}],
])('%s does not bypass it, and a refusal changes nothing', async (route, fields) => {
  const account = await protectedAccount();
  const { email } = account.login;
  const body = { email, code: await copper.codeFor(email), ...fields };
  const send = (twoFactorCode?) => copper.api.post(`/api/v1/auth/${route}`, { ...body, twoFactorCode });

  expect(await codeOf(send())).toBe('two_factor_required');
  expect(await codeOf(send('abcdef'))).toBe('invalid_two_factor_code');
  await logIn(account, account.nextCode()).expect(200);
  expect(await account.list('/api-keys')).toEqual([]);
  expect((await send(account.nextCode())).body).toMatchObject({ isNewUser: false });
});

test('a recovery code works once however it is typed, until the codes are replaced', async () => {
  const account = await protectedAccount();
  const [first, second] = account.recoveryCodes;
  await logIn(account, ` ${first.toUpperCase().replaceAll('-', ' ')} `).expect(200);
  await logIn(account, first).expect(401);
  expect(await account.list('/audit-log?action=account.recovery_code_used')).toHaveLength(1);

  const { recoveryCodes } = await account.root.ok('post', '/account/two-factor/recovery-codes', {
    twoFactorCode: account.nextCode(),
  });
  await logIn(account, second).expect(401);
  await account.root.ok('post', '/account/two-factor/disable', { twoFactorCode: recoveryCodes[0] });
  await logIn(account).expect(200);
});

test('guessing is limited across processes, and a stranger cannot use up the tries', async () => {
  const account = await protectedAccount();
  const servers = [
    await copper.replica({ COPPER_RATE_LIMITS: 'on' }),
    await copper.replica({ COPPER_RATE_LIMITS: 'on' }),
  ];
  try {
    for (let tries = 0; tries < 5; tries++)
      await logIn({ login: { ...account.login, password: 'wrong' } }, 'guess', servers[0]).expect(401);
    for (let tries = 0; tries < 10; tries++) await logIn(account, 'guess', servers[tries % 2]).expect(401);
    await logIn(account, account.nextCode(), servers[0]).expect(429);
  } finally {
    await Promise.all(servers.map((server) => server.stop()));
  }
});

test('a team that requires it admits only members who have it, also through their personal keys', async () => {
  const owner = await copper.signUp();
  expect(await codeOf(owner.patch('', { requiresTwoFactor: true }))).toBe('two_factor_off');
  await verifyEmail(copper, owner);
  await enableTwoFactor(copper, owner);
  const member = await copper.join(owner, 'admin');
  const personal = member.as(
    (await member.ok('post', '/personal-keys', { name: 'Mine', scopes: ['read'] })).key,
  );
  const teamKey = await member.addKey();
  await owner.ok('patch', '', { requiresTwoFactor: true });

  const { email } = member.login;
  const keyLogIn = copper.api.post('/api/v1/auth/key-login', { email, code: await copper.codeFor(email) });
  for (const sent of [
    member.get('/sites'),
    member.patch('', { requiresTwoFactor: false }),
    personal.get('/sites'),
    keyLogIn,
  ])
    expect(await codeOf(sent)).toBe('two_factor_setup_required');
  await teamKey.get('/sites').expect(200);
  expect(await member.read('')).toMatchObject({ requiresTwoFactor: true });
  expect(await owner.list('/members')).toMatchObject([
    { twoFactorEnabled: true },
    { twoFactorEnabled: false },
  ]);

  await enableTwoFactor(copper, member);
  for (const client of [member, personal]) await client.get('/sites').expect(200);
});

test('copper login asks for the code, and the operator can reset an account', async () => {
  const account = await protectedAccount();
  const { email } = account.login;
  const args = ['login', '--url', copper.url, '--email', email, '--code', await copper.codeFor(email)];
  const loggedIn = await runCli(
    args,
    { XDG_CONFIG_HOME: scratchFolder() },
    { input: `${account.nextCode()}\n` },
  );
  expect(loggedIn).toMatchObject({ code: 0, stderr: expect.stringContaining('authenticator app') });

  const reset = await runCli(['admin', 'reset-two-factor', email], {
    ...copper.variables,
    DATABASE_URL: copper.database.url,
  });
  expect(reset.code).toBe(0);
  await account.get('').expect(401);
  await logIn(account).expect(200);
});

test('it still works after the encryption key has been rotated', async () => {
  const account = await protectedAccount();
  const key = newKey();
  await copper.restart({ COPPER_ENCRYPTION_KEYS: `${key},${copper.variables.COPPER_ENCRYPTION_KEYS}` });
  const settings = {
    ...copper.variables,
    DATABASE_URL: copper.database.url,
    COPPER_ENCRYPTION_KEYS: `${key},${copper.variables.COPPER_ENCRYPTION_KEYS}`,
  };
  expect((await runCli(['secrets', 'rotate'], settings)).code).toBe(0);
  await copper.restart({ COPPER_ENCRYPTION_KEYS: key });
  await logIn(account, account.nextCode()).expect(200);

  await copper.restart();
  expect(await codeOf(logIn(account, account.nextCode()))).toBe('secret_unreadable');
  await logIn(account, account.recoveryCodes[0]).expect(200);
});
