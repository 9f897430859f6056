import { createHash } from 'node:crypto';
import { parse } from 'csv-parse/sync';
import { newAddress } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { chatWith, pathOf, useMessaging } from '../support/messaging.js';
import { allMailTo } from '../support/portal.js';

const { copper, smtp, open } = await useMessaging();

const HOSTILE = '<b>x</b> *y* {{ site.name }} @everyone\r\nBcc: victim@example.org';

async function confirmedAddress(site) {
  const address = await site.ok('post', '/form-addresses', { email: newAddress() });
  const link = pathOf(/\S+\/confirm/.exec((await copper.mailTo(address.email)).text)[0]);
  await copper.api.post(link).expect(200);
  return { type: 'address', ...address };
}
const to = (...all) => all.map(({ type, id }) => ({ type, id }));
const subjectsOf = async ({ email }) => (await allMailTo(copper, email)).map(({ subject }) => subject);

describe('spam', () => {
  test('is kept in its own list with the reason, and notifies nobody', async () => {
    const site = await open();
    const address = await confirmedAddress(site);
    const hook = await site.webhook(['form.submitted']);
    const rules = [{ when: { field: 'url', operator: 'contains', value: '.XYZ' }, action: 'spam' }];
    const form = await addForm(copper, site, {
      recipients: to(address),
      opensThread: true,
      spamWords: ['cialis', 'free  Money', '赌场'],
      rules,
    });
    const now = copper.clock.now().getTime();
    for (const [fields, spamReason] of [
      [{ _honey: 'x' }, 'honeypot'],
      [{ [form.honeypotField]: 'x' }, 'honeypot'],
      [{ _elapsed: '900', message: 'cialis' }, 'keyword'],
      [{ message: 'Buy ＣＩＡ\u200bLIS!' }, 'keyword'],
      [{ deep: { text: 'FREE money' } }, 'keyword'],
      [{ message: '在线赌场啊' }, 'keyword'],

      [{ URL: 'a.xyz' }, 'rule'],
    ])
      expect(await form.take({ name: 'Example', ...fields })).toMatchObject({ spam: true, spamReason });
    await site.idle();
    expect([
      await form.list(),
      await subjectsOf(address),
      hook.messages,
      await site.list('/feedback'),
    ]).toEqual([[], [], [], []]);

    for (const fields of [
      { message: 'A specialist' },
      { _honey: '', _elapsed: '3000' },
      { _submit_time: now + 3_600_000 },
      { _submit_time: Math.floor(now / 1000) - 60 },
      { _submit_time: '' },
      { email: 'someone@duck.com' },
    ]) {
      const stored = await form.take({ name: 'Example', ...fields });
      expect([stored.spam, Object.keys(stored.fields).filter((name) => name.startsWith('_'))]).toEqual([
        false,
        [],
      ]);
    }
  });

  test('is delivered once when it is marked as not spam, and else deleted after 30 days', async () => {
    const site = await open();
    const address = await confirmedAddress(site);
    const form = await addForm(copper, site, { recipients: to(address) });
    const { id } = await form.take({ _honey: 'x' });
    const other = await form.take({ a: 1 });
    await subjectsOf(address);
    const mark = (spam) => site.ok('patch', `/submissions/${id}`, { spam });
    await Promise.all([mark(false), mark(false)]);
    expect(await mark(true)).toMatchObject({ spamReason: 'manual' });
    await mark(false);
    expect(await subjectsOf(address)).toHaveLength(1);

    await site.ok('patch', `/submissions/${other.id}`, { spam: true });
    const left = async (days) => {
      await copper.database.query(
        'UPDATE form_submissions SET created_at = created_at - $2::interval, expires_at = expires_at - $2::interval WHERE form_id = $1',
        [form.id, `${days} days`],
      );
      await copper.runCleanup();
      return [(await form.list()).length, (await form.list('?spam=true')).length];
    };
    expect([await left(29), await left(2)]).toEqual([
      [1, 1],
      [1, 0],
    ]);
    await form.configure({ retentionDays: 32 });
    expect([await left(0), await left(2)]).toEqual([
      [1, 0],
      [0, 0],
    ]);
  });

  test('a challenge needs work, and counts once, for its own form, for an hour', async () => {
    const site = await open();
    const form = await addForm(copper, site, { requiresChallenge: true });
    const other = await addForm(copper, site, { requiresChallenge: true });
    async function solve(isRight = true) {
      const { challenge, bits } = await copper.api.read(`/f/${form.id}/challenge`);
      for (let n = 0; ; n += 1)
        if (
          Math.clz32(createHash('sha256').update(`${challenge}.${n}`).digest().readUInt32BE()) >= bits ===
          isRight
        )
          return `${challenge}.${n}`;
    }
    const reasonFor = async (_proof, target = form) => (await target.take({ a: 1, _proof })).spamReason;
    const proof = await solve();
    const late = await solve();
    expect(await reasonFor(proof, other)).toBe('challenge');
    expect(await reasonFor(proof)).toBeNull();
    for (const bad of [proof, undefined, await solve(false)]) expect(await reasonFor(bad)).toBe('challenge');
    copper.clock.advance(3_601_000);
    expect(await reasonFor(late)).toBe('challenge');
  });
});

describe('routing', () => {
  test('rules add recipients, replace the defaults, or block', async () => {
    const site = await open();
    const office = await confirmedAddress(site);
    const always = await confirmedAddress(site);
    const sales = await confirmedAddress(site);
    const subscribed = await site.webhook(['form.submitted']);
    const named = await site.webhook(['ticket.closed']);
    const webhook = (await site.team.list('/webhooks')).find(({ events }) => events[0] === 'ticket.closed');
    const when = (value, field = 'topic', operator = 'equals') => ({ field, operator, value });
    const form = await addForm(copper, site, {
      recipients: to(office),
      rules: [
        { action: 'deliver', recipients: to(always, office) },
        { when: when('sales'), action: 'deliver', recipients: to(sales) },
        {
          when: when('private'),
          action: 'deliver',
          replacesDefaults: true,
          recipients: to(sales, { type: 'webhook', id: webhook.id }),
        },
        { when: when('casino', '*', 'contains'), action: 'block' },
      ],
    });
    const mailsAfter = async (fields) => (
      await form.take(fields),
      Promise.all([office, always, sales].map(async (each) => (await subjectsOf(each)).length))
    );
    expect(await mailsAfter({ topic: 'salesman' })).toEqual([1, 1, 0]);
    expect(await mailsAfter({ topic: ['other', 'Sales'] })).toEqual([1, 1, 1]);
    expect(await mailsAfter({ topic: 'private' })).toEqual([0, 0, 1]);
    expect(await mailsAfter({ topic: 'sales', note: 'A Casino' })).toEqual([0, 0, 0]);
    expect([(await form.list()).length, await form.list('?spam=true')]).toEqual([3, []]);
    const topics = async (hook, count) =>
      (await hook.received(count)).map(({ data }) => String(data.submission.fields.topic)).sort();
    expect([await topics(subscribed, 2), await topics(named, 1)]).toEqual([
      ['other,Sales', 'salesman'],
      ['private'],
    ]);
  });

  test('no address gets a submission unless its owner has proved it, and they can stop', async () => {
    const site = await open();
    const member = await copper.join(site.team, 'viewer');
    const stranger = {
      type: 'address',
      ...(await site.ok('post', '/form-addresses', { email: newAddress() })),
    };
    const request = await copper.mailTo(stranger.email);
    const address = await confirmedAddress(site);
    await copper.api.get(pathOf(/\S+\/confirm/.exec(request.text)[0])).expect(200);
    const form = await addForm(copper, site, { recipients: to(stranger, address, { type: 'team' }) });
    await Promise.all([site.team.login, member.login].map(subjectsOf));
    await copper.database.query(
      'UPDATE users SET email_verified_at = CASE WHEN id = $1 THEN now() END WHERE id IN ($1, $2)',
      [member.user.id, site.team.user.id],
    );

    const sender = { email: newAddress() };
    await form.take({ email: sender.email, _cc: stranger.email, _to: stranger.email });
    const stop = pathOf(/\S+\/stop/.exec((await copper.mailTo(address.email)).text)[0]);
    expect(await Promise.all([stranger, sender, site.team.login, member.login].map(subjectsOf))).toEqual([
      [],
      [],
      [],
      ['New submission: Contact'],
    ]);
    await copper.api.post(stop, 'List-Unsubscribe=One-Click').expect(200);
    await form.take({ a: 1 });
    expect(await subjectsOf(address)).toEqual([]);
  });

  test('values stay text in mail, chat, the inbox and CSV', async () => {
    const site = await open();
    const bot = await site.bot('telegram');
    const chat = chatWith(site, bot);
    const device = await site.addDevice('telegram', chat.id);
    const address = await confirmedAddress(site);
    const form = await addForm(copper, site, {
      opensThread: true,
      recipients: to(address, { type: 'chat', id: device.id }),
    });
    const stored = await form.take({
      subject: HOSTILE,
      email: 'a@example.com\r\nBcc: b@example.org',
      '=name': '=1+1',
      nul: 'a\0b',
    });

    const mail = await copper.mailTo(address.email);
    const lines = 'subject: <b>x</b> *y* {{ site.name }} @everyone\n    Bcc: victim@example.org';
    expect([mail.subject, mail.text.replaceAll('\r', ''), !!mail.html, stored.email]).toEqual([
      'New submission: Contact',
      expect.stringContaining(lines),
      false,
      null,
    ]);
    copper.clock.advance(2_000);
    expect((await chat.hears(/New submission/)).text).toContain(lines);
    expect(await site.read(`/feedback/${stored.feedbackId}`)).toMatchObject({
      source: 'form',
      submissionId: stored.id,
      description: expect.stringContaining(lines),
    });
    const [header, row] = parse((await site.get(`/forms/${form.id}/submissions/export`)).text, { bom: true });
    expect([header.slice(5), row.slice(5)]).toEqual([
      ["'=name", 'nul'],
      ["'=1+1", 'ab'],
    ]);
  });
});

test('submissions are searched, paged and exported with the same filters', async () => {
  const site = await open();
  const form = await addForm(copper, site);
  for (const fields of [
    { city: 'Zürich', n: 1 },
    { town: 'Bern', note: '100%' },
    { city: 'ZÜRICH', n: 3 },
  ])
    await form.take(fields);
  expect((await form.list('?q=zürich&limit=1')).map(({ fields }) => fields.n)).toEqual([3, 1]);
  expect(await form.list('?q=%25')).toHaveLength(1);
  const rows = parse((await site.get(`/forms/${form.id}/submissions/export?q=zürich`)).text, { bom: true });
  expect(rows.map((row) => row.slice(3))).toEqual([
    ['city', 'n'],
    ['ZÜRICH', '3'],
    ['Zürich', '1'],
  ]);
});

test("a submission's thread has a target for resolution, and none for a reply that Copper cannot see", async () => {
  const site = await open();
  await site.ok('put', '/helpdesk', { enabled: true, firstResponseMinutes: 10, resolutionMinutes: 60 });
  await (await addForm(copper, site, { opensThread: true })).take({ message: 'Hello' });
  const [thread] = await site.list('/feedback');
  const targets = { firstResponse: { dueAt: null }, resolution: { dueAt: expect.any(String) } };
  expect(thread).toMatchObject(targets);
  const type = await site.ok('post', '/ticket-types', { name: 'Sales', firstResponseMinutes: 5 });
  expect(await site.ok('patch', `/feedback/${thread.id}`, { typeId: type.id })).toMatchObject(targets);
});

test('erasing a person erases what was submitted with their address, and every copy of it', async () => {
  const site = await open();
  const bot = await site.bot('max');
  const chat = chatWith(site, bot);
  const device = await site.addDevice('max', chat.id);
  const hook = await site.webhook(['form.submitted', 'feedback.created']);
  const form = await addForm(copper, site, {
    opensThread: true,
    recipients: to({ type: 'chat', id: device.id }),
  });
  const person = await site.ok('post', '/people', { email: newAddress() });
  await form.take({ email: person.email.toUpperCase(), message: 'A-private-word' });
  await form.take({ email: newAddress(), message: 'Stays' });
  await chat.hears(/Stays/);
  await hook.received(2);
  await site.idle();
  expect(JSON.stringify(await site.read(`/people/${person.id}/export`))).toContain('A-private-word');
  await site.ok('delete', `/people/${person.id}`);
  expect(Object.entries(await copper.dump()).filter(([, text]) => /private-word/i.test(text))).toEqual([]);
  expect(await form.list()).toHaveLength(1);
});

test('deleting a submission stops its mail and its chat message, and those of no other', async () => {
  const site = await open();
  const bot = await site.bot('telegram');
  const chat = chatWith(site, bot);
  const device = await site.addDevice('telegram', chat.id);
  const address = await confirmedAddress(site);
  const form = await addForm(copper, site, { recipients: to(address, { type: 'chat', id: device.id }) });
  await site.idle();
  await copper.restart({ COPPER_ROLE: 'api' });
  const { id } = await form.take({ message: 'A-withdrawn-word' });
  await form.take({ message: 'Stays' });
  await site.ok('delete', `/submissions/${id}`);
  expect(JSON.stringify(await copper.dump())).not.toMatch(/withdrawn-word/i);

  await copper.restart();
  await chat.hears(/Stays/);
  const mails = await allMailTo(copper, address.email);
  expect(mails.map(({ text }) => /^message: (.*)/.exec(text)?.[1]).filter(Boolean)).toEqual(['Stays']);
});

test('a weak sign of spam only adds a warning, and a university gets none', async () => {
  const site = await open();
  const address = await confirmedAddress(site);
  const form = await addForm(copper, site, { recipients: to(address) });
  const [fast, throwaway] = [/soon after/, /throwaway/].map((pattern) => expect.stringMatching(pattern));
  const cases = [
    [{ _elapsed: '2500' }, [fast]],
    [{ _submit_time: copper.clock.now().getTime() }, [fast]],
    [{ 'E-Mail': 'someone@Sub.Mailinator.com' }, [throwaway]],
    [{ email: 'someone@temp.edu.pl', _elapsed: '10' }, [fast, throwaway]],
    ...['nus.edu.sg', 'u.nus.edu.sg', 'qztc.edu', 'one.sch.lv', 'shop.zp.ua'].map((domain) => [
      { email: `example@${domain}` },
      [],
    ]),
  ];
  for (const [fields, warnings] of cases)
    expect(await form.take({ name: 'Example', ...fields })).toMatchObject({
      spam: false,
      toldNobody: false,
      warnings,
    });
  expect(await subjectsOf(address)).toHaveLength(cases.length);
  expect(
    await copper.database.query(
      'SELECT FROM form_submissions WHERE form_id = $1 AND expires_at IS NOT NULL',
      [form.id],
    ),
  ).toEqual([]);
  await form.configure({ flagsThrowawayAddresses: false, minSeconds: 0 });
  expect((await form.take({ email: 'someone@mailinator.com', _elapsed: '10' })).warnings).toEqual([]);
});

describe('a submission that told nobody', () => {
  const saying = (toldNobody, ...causes) => ({
    toldNobody,
    warnings: causes.map((cause) => expect.stringContaining(cause)),
  });

  test('says so, with the cause', async () => {
    const site = await open();
    const take = async (settings) => (await addForm(copper, site, settings)).take({ a: 1 });
    const takeFor = (...recipients) => take({ recipients: to(...recipients) });
    const unconfirmed = {
      type: 'address',
      ...(await site.ok('post', '/form-addresses', { email: newAddress() })),
    };
    await copper.database.query('UPDATE users SET email_verified_at = NULL WHERE id = $1', [
      site.team.user.id,
    ]);
    expect(await takeFor()).toMatchObject(saying(true));
    expect(await take({ opensThread: true })).toMatchObject(saying(false));
    expect(await takeFor(unconfirmed)).toMatchObject(saying(true, 'has not confirmed'));
    for (const recipient of [{ type: 'team' }, { type: 'member', id: site.team.user.id }])
      expect(await takeFor(recipient)).toMatchObject(saying(true, 'not verified'));

    const chat = chatWith(site, await site.bot('telegram'));
    const device = { type: 'chat', id: (await site.addDevice('telegram', chat.id)).id };
    expect(await takeFor(device, device, unconfirmed)).toMatchObject(saying(false, 'has not confirmed'));
    await chat.write('/stop');
    expect(await takeFor(device)).toMatchObject(saying(true, 'has unsubscribed'));

    await site.webhook(['form.submitted']);
    const [{ id }] = await site.team.list('/webhooks');
    expect(await takeFor()).toMatchObject(saying(false));
    expect(await take({ rules: [{ action: 'deliver', replacesDefaults: true }] })).toMatchObject(
      saying(true),
    );
    await site.team.ok('patch', `/webhooks/${id}`, { enabled: false });
    expect(await takeFor()).toMatchObject(saying(false, 'could not be called at once'));
    const form = await addForm(copper, site, { recipients: [{ type: 'webhook', id }] });
    await site.team.ok('delete', `/webhooks/${id}`);
    expect(await form.take({ a: 1 })).toMatchObject(saying(true, 'A webhook was not called'));
  });

  test('because the mail server refuses each of its mails, says so, and can be delivered later', async () => {
    const site = await open();
    const gone = await confirmedAddress(site);
    const working = await confirmedAddress(site);
    smtp.refuse = (address) => address === gone.email && '550 5.1.1 No such user';
    const takeFor = async (...addresses) => {
      const { id } = await (await addForm(copper, site, { recipients: to(...addresses) })).take({ a: 1 });
      await site.idle();
      return site.read(`/submissions/${id}`);
    };
    expect(await takeFor(gone, working)).toMatchObject(saying(false, 'No such user'));
    const unheard = await takeFor(gone);
    expect(unheard).toMatchObject(saying(true, 'No such user'));

    smtp.refuse = () => null;
    expect(await site.ok('patch', `/submissions/${unheard.id}`, { spam: false })).toMatchObject(
      saying(false),
    );
    expect(await subjectsOf(gone)).toHaveLength(1);
  });

  test('is not one whose mail may have arrived', async () => {
    const site = await open();
    const address = await confirmedAddress(site);
    smtp.acknowledge = (to) => to !== address.email;
    const { id } = await (await addForm(copper, site, { recipients: to(address) })).take({ a: 1 });
    const warned = await site.waitFor(async () => {
      const submission = await site.read(`/submissions/${id}`);
      return submission.warnings.length > 0 && submission;
    });
    expect(warned).toMatchObject(saying(false, 'has not accepted'));
  });

  test('because mail is only logged, or past its limit, can be delivered later, once', async () => {
    const site = await open();
    const address = await confirmedAddress(site);
    const form = await addForm(copper, site, { recipients: to(address) });
    await copper.restart({ SMTP_URL: '' });
    const logged = await form.take({ a: 1, _elapsed: '10' });
    await site.waitFor(() => copper.logs.some(({ mail }) => mail?.to === address.email));
    await site.waitFor(async () => (await copper.database.query('SELECT FROM outgoing_mails')).length === 0);
    await copper.restart({ COPPER_RATE_LIMITS: 'on' });
    const limits = await copper.service('platform/limits/rate-limit.service', 'RateLimitService');
    for (let n = 0; n < 1_000; n += 1) await limits.consume('submissionMailsByTeam', site.team.id);
    const limited = await form.take({ a: 2 });
    await copper.restart();
    expect([logged, limited]).toMatchObject([
      saying(true, 'soon after', 'no SMTP_URL'),
      saying(true, 'too many mails'),
    ]);

    const deliver = () => site.ok('patch', `/submissions/${logged.id}`, { spam: false });
    for (const result of await Promise.all([deliver(), deliver()]))
      expect(result).toMatchObject(saying(false, 'soon after'));
    expect(await subjectsOf(address)).toHaveLength(1);
  });
});

test('marking a submission as spam closes its thread, and taking that back opens it again', async () => {
  const site = await copper.site();
  const { id, feedbackId } = await (
    await addForm(copper, site, { opensThread: true })
  ).take({ message: 'Buy pills' });
  const statusAfter = async (spam) => {
    await site.ok('patch', `/submissions/${id}`, { spam });
    return (await site.read(`/feedback/${feedbackId}`)).status;
  };
  expect([
    await statusAfter(true),
    (await site.team.read('/inbox/unread')).unread,
    await statusAfter(false),
  ]).toEqual(['closed', 0, 'new']);
});
