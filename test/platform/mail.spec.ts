import { MINUTE, newAddress, useCopper } from '../support/copper.js';
import { openPortal } from '../support/portal.js';
import { startSmtp } from '../support/smtp.js';
import { until } from '../support/until.js';

const METRICS_TOKEN = 'the-metrics-token';
const smtp = await startSmtp();
const copper = Object.assign(
  useCopper({
    SMTP_URL: smtp.url,
    COPPER_PUBLIC_URL: 'https://copper.example/',
    COPPER_METRICS_TOKEN: METRICS_TOKEN,
  }),
  { inbox: smtp.inbox },
);
afterAll(smtp.stop);

const attemptsFor = (email) => smtp.recipients.filter((address) => address === email).length;
const queueIsEmpty = () => until(async () => (await copper.dump()).outgoing_mails === null);

test("mail arrives over SMTP with the public URL, and a team's name stays text", async () => {
  const team = await copper.signUp({ teamName: 'Lämps <b>\r\nBcc: other@example.com' });
  const email = newAddress();
  await team.post('/invitations', { email }).set('host', 'elsewhere.example').expect(201);
  const mail = await copper.mailTo(email);

  expect(mail).toMatchObject({
    from: { address: 'copper@copper.example' },
    subject: 'Join "Lämps <b> Bcc: other@example.com" on Copper',
  });
  expect(mail.text).toMatch(/^https:\/\/copper\.example\/invitation#\S+$/m);
  expect([mail.html, smtp.recipients]).toEqual([undefined, [email]]);
});

test('a mail that is put off is sent again, also across a restart', async () => {
  const email = newAddress();
  smtp.refuse = () => (attemptsFor(email) === 1 ? 451 : null);
  await copper.api.ok('post', '/api/v1/auth/send-code', { email });
  await until(() => attemptsFor(email) === 1);
  await copper.restart();
  expect((await copper.mailTo(email)).text).toMatch(/\d{6}/);
});

test('a mail is dropped once it is refused for good, or its code has expired', async () => {
  const unknown = newAddress();
  const late = newAddress();
  smtp.refuse = (address) => (address === unknown ? '550 5.1.1 No such user' : 451);
  for (const email of [unknown, late]) await copper.api.ok('post', '/api/v1/auth/send-code', { email });
  await until(() => attemptsFor(late) > 0 && attemptsFor(unknown) > 0);
  copper.clock.advance(10 * MINUTE);

  await queueIsEmpty();
  expect([attemptsFor(unknown), smtp.inbox.filter(({ to }) => to === late)]).toEqual([1, []]);
});

test.each([
  ['refuse', '554 5.7.1 <reader@example.com>: Relay access denied'],
  ['refuseData', '554 Message rejected: Email address is not verified'],
])(
  'a mail that the server will not take from Copper (%s) is kept, and the fault is shown',
  async (step, reply) => {
    const refusals = async () =>
      Number(
        /mail_attempts_total\{outcome="refused"\} (\d+)/.exec(
          (await copper.api.as(METRICS_TOKEN).get('/metrics')).text,
        )[1],
      );
    const before = await refusals();
    const email = newAddress();
    Object.assign(smtp, { refuse: () => null, [step]: () => reply });
    await copper.api.ok('post', '/api/v1/auth/send-code', { email });
    await until(async () => (await refusals()) > before);
    expect(copper.logs.findLast(({ level }) => level === 'error').response).toContain(reply.slice(-12));
    expect(JSON.stringify(copper.logs)).not.toContain('reader@example.com');

    smtp[step] = () => null;
    expect((await copper.mailTo(email)).text).toMatch(/\d{6}/);
  },
);

test('a sign-in code goes out while digests are waiting and fill every connection', async () => {
  const portal = await openPortal(copper);
  await portal.publish();
  await copper.database.query(
    `INSERT INTO subscriptions (team_id, site_id, id, email, filters, requested_filters, confirm_token_hash,
       confirm_expires_at, unsubscribe_token, digested_until, next_digest_at, created_at)
     SELECT $1, $2, gen_random_uuid(), n || '@readers.example', '{}', '{}', n, now(), n, '2020-01-01', '2020-01-08', now()
     FROM generate_series(1, 20) n`,
    [portal.team.id, portal.id],
  );
  const waiting = [];
  smtp.refuse = (address) =>
    address.endsWith('@readers.example') && new Promise((resolve) => waiting.push(resolve));
  copper.poll();
  await until(async () => (await copper.database.query('SELECT FROM outgoing_mails')).length === 20);
  await until(() => waiting.length === 4);

  expect(await copper.codeFor(newAddress())).toMatch(/^\d{6}$/);
  expect(waiting).toHaveLength(4);
  smtp.refuse = () => null;
  for (const accept of waiting) accept();
  await queueIsEmpty();
  expect(smtp.inbox.filter(({ to }) => to.endsWith('@readers.example'))).toHaveLength(20);
});

test('a mail that is refused in doubtful words is dropped only once other mail has got through', async () => {
  const email = newAddress();
  const team = await copper.signUp();
  smtp.refuse = (address) => address === email && '550 5.4.1 Recipient address rejected: Access denied';
  await team.post('/invitations', { email }).expect(201);
  await until(() => attemptsFor(email) === 2);
  await copper.codeFor(newAddress());
  await queueIsEmpty();
  expect(attemptsFor(email)).toBeGreaterThanOrEqual(3);
});

test('a change that is rolled back sends no mail', async () => {
  const team = await copper.signUp();
  const email = newAddress();
  await copper.database.query(
    "ALTER TABLE audit_entries ADD CONSTRAINT planted CHECK (action <> 'invitation.created') NOT VALID",
  );
  await team.post('/invitations', { email }).expect(500);
  expect([(await copper.dump()).outgoing_mails, attemptsFor(email)]).toEqual([null, 0]);
});

test('behind https the cookie is Secure, and HSTS is on', async () => {
  const { login } = await copper.signUp();
  await copper.api
    .post('/api/v1/auth/login', login)
    .expect('set-cookie', /; Secure/)
    .expect('strict-transport-security', /max-age/);
});
