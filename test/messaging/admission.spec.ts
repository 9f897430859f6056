import { DAY, newAddress } from '../support/copper.js';
import { bodiesOf, useMessaging } from '../support/messaging.js';
import { signInByMail } from '../support/portal.js';

const { copper, open } = await useMessaging();

async function openWithBrowsers() {
  const site = await open();
  const byMail = async (email) =>
    site.browser({ visitor: await signInByMail(copper, site.visitor(), email) });
  const browsers = {
    stranger: await site.browser(),
    outsider: await byMail(newAddress()),
    colleague: await byMail('ada@staff.example'),
    user: await site.browser({ visitor: site.user('grace') }),
  };
  const close = () => site.configure({ access: 'identified', allowedEmailDomains: ['staff.example'] });
  const whoGot = (text) => Object.keys(browsers).filter((name) => bodiesOf(browsers[name]).includes(text));
  return { site, browsers, close, whoGot };
}

test('a private portal broadcasts to just those whom its pages admit, and counts only them', async () => {
  const { site, browsers, close, whoGot } = await openWithBrowsers();
  await close();
  const admitted = [];
  for (const [name, { visitor }] of Object.entries(browsers))
    if ((await visitor.get('/roadmap')).status === 200) admitted.push(name);

  expect(await site.ok('post', '/messages/reach', { to: { all: true } })).toMatchObject({ people: 2 });
  expect((await site.send({ text: 'News' })).counts).toMatchObject({ total: 2, sent: 2 });
  expect([admitted, whoGot('News')]).toEqual([['colleague', 'user'], admitted]);
});

test('what was waiting when the portal became private reaches no stranger either', async () => {
  const { site, browsers, close, whoGot } = await openWithBrowsers();
  await site.ok('post', '/sequences', {
    name: 'Tips',
    trigger: 'tag',
    triggerValue: 'new',
    steps: [{ delayDays: 1, text: 'Tip' }],
  });
  for (const { personId } of Object.values(browsers))
    await site.ok('patch', `/people/${personId}`, { tags: ['new'] });
  browsers.stranger.replies.push({ status: 503, headers: { 'retry-after': '3600' } });
  await site.postponed(await site.start({ to: { tags: ['new'] }, text: 'Retried' }));

  await close();
  copper.clock.advance(2 * DAY);
  await site.waitFor(() => whoGot('Tip').length === 2);
  await site.idle();
  expect([whoGot('Tip'), browsers.stranger.pushes]).toEqual([['colleague', 'user'], []]);
});

test('the team can still write to someone in particular', async () => {
  const { site, browsers, close, whoGot } = await openWithBrowsers();
  await close();
  await site.send({ to: { personIds: [browsers.stranger.personId] }, text: 'Your trial has ended' });
  expect(whoGot('Your trial has ended')).toEqual(['stranger']);
});

test('the rule says the same in SQL as in JavaScript, for every kind of person', async () => {
  const { admits, admittedPeople } = await importBuilt('publishing/admission.store');
  const db = await copper.service('platform/database/database', 'Database');
  for (const access of ['public', 'identified']) {
    const rules = { access, allowedEmailDomains: ['staff.example'] };
    const people = await db.$queryRaw`
      SELECT external_id AS "externalId", invited, blocked_at AS "blockedAt", email, email_verified_at AS "emailVerifiedAt",
        ${admittedPeople(rules)} AS "isAdmitted"
      FROM unnest(ARRAY['u1', NULL]) external_id, unnest(ARRAY[true, false]) invited, unnest(ARRAY[now(), NULL]) blocked_at,
        unnest(ARRAY['a@staff.example', 'a@sub.staff.example', 'staff.example@other.example', NULL]) email,
        unnest(ARRAY[now(), NULL]) email_verified_at`;
    expect(people).toHaveLength(64);
    expect(people.filter((person) => person.isAdmitted !== admits(rules, person))).toEqual([]);
  }
});
