// One person who uses every feature of a site. All that they write has a mark, which names the scope that may read it.
import { randomUUID } from 'node:crypto';
import { addApp, aMetric, anError, anEvent, issuesOf, QUESTIONS } from './analytics.js';
import { MINUTE } from './copper.js';
import { addForm } from './forms.js';
import { chatWith, openMessaging, pathOf } from './messaging.js';
import { PNG, signInByMail, subscribe } from './portal.js';
import { ALL_EVENTS, startReceiver } from './receiver.js';
import { createTenant } from './tenant.js';

/** Letters only, because the titles of errors leave numbers out. */
const newMark = () =>
  `zq${randomUUID().replace(/[\d-]/g, '')}${randomUUID()
    .slice(0, 8)
    .replace(/\d/g, (digit) => 'ghijklmnop'[digit])}`;

const once = (client, path, body = {}) =>
  client
    .post(path, body)
    .set('idempotency-key', randomUUID())
    .expect(201)
    .then(({ body }) => body);

/** Afterwards the mail server refuses everything for now, so that mail is waiting. */
export async function createMarkedPerson({ copper, providers, smtp }) {
  smtp.refuse = () => null;
  const tenant = await createTenant(copper);
  const { team, item } = tenant;
  const site = await openMessaging(copper, providers, { attachments: true }, tenant.site);
  const base = newMark();
  const mark = (resource) => `${base}${resource}`;
  const [email, formerEmail] = ['new', 'old'].map((age) => `${base}${age}@example.com`);
  const [externalId, formerId] = ['id', 'formerid'].map(mark);

  const receiver = await startReceiver();
  for (const format of ['standard', 'slack', 'discord'])
    await team.ok('post', '/webhooks', { url: receiver.url, format, events: ALL_EVENTS });
  await team.ok('put', '/inbox/mail', { types: ['feedback', 'reply', 'idea', 'comment'] });
  await site.ok('put', '/helpdesk', { enabled: true, firstResponseMinutes: 1 });
  await site.ok('post', '/sequences', {
    name: 'Later',
    trigger: 'tag',
    triggerValue: 'new',
    steps: [{ delayDays: 300, text: 'Hello' }],
  });
  const app = await addApp(copper, site);
  const form = await addForm(copper, site, {
    opensThread: true,
    recipients: [{ type: 'member', id: tenant.member.user.id }],
  });

  const { id } = await once(site, '/people', {
    externalId: formerId,
    email: formerEmail,
    name: mark('name'),
    tags: ['new', mark('people')],
    properties: { plan: mark('people') },
  });
  await site.user(formerId, { email: formerEmail }).data('/me');
  await app.ingest(anEvent({ message: mark('analytics'), user_id: formerId }));
  await form.take({ email: formerEmail, message: mark('feedback') });
  await site.ok('patch', `/people/${id}`, { externalId, email });

  // A browser in which they start without signing in.
  const visitor = site.visitor();
  await visitor.send('/feedback', { title: mark('feedback') });
  await visitor.propose(mark('ideas'));
  await signInByMail(copper, visitor, email);
  const user = site.user(externalId, { email });

  await subscribe(copper, site, email);
  await site.confirmMail(email, user);
  await site.browser({ visitor: user });
  await user.send('/preferences', { topics: { releases: true } });
  const bot = await site.bot('telegram');
  const chat = chatWith(site, bot, { first_name: mark('name'), username: mark('people') });
  await chat.open((await user.send('/device-links', { channel: 'telegram' })).url);
  await chat.write(mark('feedback'));
  const signIn = await site.ok('post', '/bot-sign-ins', {});
  const question = await chat.answerTo(signIn.links.find(({ channel }) => channel === 'telegram').url);
  await chat.press(question.buttons.flat()[0]);
  await site.ok('post', '/one-time-codes', { personId: id });
  await site.finished(await once(site, '/messages', { to: { personIds: [id] }, text: mark('messages') }));
  const linked = await site.send({ to: { personIds: [id] }, url: `https://example.com/${mark('messages')}` });
  await site.delete(`/messages/${linked.id}`).expect(204);
  await site.idle();

  smtp.refuse = () => 450;
  await user.send('/device-links', { channel: 'sms' });
  await user.vote(item);
  await user.send(`/changelog/${(await site.publish()).id}/viewed`);
  await user.send(`/announcements/${(await site.announce()).id}/dismiss`);
  await once(site, '/messages', {
    to: { personIds: [id] },
    text: mark('messages'),
    sendAt: '2999-01-01T00:00:00Z',
  });
  await once(site, '/message-schedules', {
    name: 'Reminder',
    unit: 'week',
    startsAt: '2999-01-04T09:00',
    message: { to: { externalIds: [externalId] }, text: mark('messages') },
  });

  const image = async (resource) =>
    (
      await user
        .post('/uploads')
        .attach('files', PNG, `${mark(resource)}.png`)
        .expect(201)
    ).body.data[0].id;
  const idea = await user.propose(mark('ideas'), {
    description: mark('ideas'),
    attachment_ids: [await image('file')],
  });
  await once(site, '/comments', { ideaId: idea.id, body: 'Noted.' });
  await user.send(`/items/${item.id}/comments`, { body: mark('ideas') });
  const pending = await once(site, '/ideas', {
    title: mark('quoted'),
    description: mark('quoted'),
    status: 'pending',
    personId: id,
  });
  await once(site, `/ideas/${pending.id}/roadmap-item`);

  const thread = await user.send('/feedback', {
    title: mark('feedback'),
    description: mark('feedback'),
    attachment_ids: [await image('file')],
  });
  await user.send(`/feedback/${thread.id}/messages`, { message: mark('feedback') });
  await once(site, `/feedback/${thread.id}/messages`, { message: `Dear ${mark('feedback')}` });
  await once(site, '/feedback', { message: mark('feedback'), externalId });

  // An item that the team has made from their words and worked on, after which it has deleted the thread.
  const asked = await user.send('/feedback', {
    title: mark('quoted'),
    description: `Call me\n${mark('quoted')}`,
  });
  const planned = await once(site, `/feedback/${asked.id}/roadmap-item`);
  await site.editItem(planned, { description: `${planned.description}\nOur plan`, status: 'completed' });
  await site.ok('post', '/roadmap-snapshots', {});
  await site.ok('delete', `/feedback/${asked.id}`);

  // What only their address ties to them.
  await site.anyone.send('/feedback', { title: mark('feedback'), email: email.toUpperCase() });
  await site.visitor().send('/feedback', { title: mark('feedback'), email: formerEmail });
  await app.client.ok('post', '/feedback', {
    message: mark('feedback'),
    submitter_name: mark('feedback'),
    submitter_email: email,
  });
  await form.take({ correo: email, mensaje: mark('feedback') });
  const plainForm = await addForm(copper, site, { recipients: [{ type: 'team' }] });
  await plainForm.take({ friend_email: 'friend@example.com', email: formerEmail, message: mark('forms') });
  await plainForm.take({ kontakt: email, nachricht: mark('forms') });
  await plainForm
    .post()
    .field('email', email)
    .attach('cv', Buffer.from(mark('forms')), 'cv.txt')
    .expect(({ status }) => expect(status).toBeLessThan(400));
  await site.anyone.send('/subscribe', { email: formerEmail });
  await site.visitor().send('/device-links', { channel: 'mail', email: formerEmail });
  await site.visitor().send('/sign-in', { email: formerEmail });

  // What only their id in the app ties to them.
  const anonymousId = `owl_anon_${mark('id')}`;
  await app.client.ok('post', '/feedback', { message: mark('feedback'), user_id: anonymousId });
  await app.claim(anonymousId, externalId);
  await app.ingest(
    anError(`No card for ${mark('analytics')}`, { user_id: externalId }),
    anError(`Slow for ${mark('quoted')}`, { user_id: externalId }),
    aMetric('fail', 5, { user_id: externalId, custom_attributes: { error: mark('metrics') } }),
  );
  await app.client.ok('post', '/identity/properties', {
    user_id: externalId,
    properties: { plan: mark('people') },
  });
  const log = Buffer.from(mark('analytics'));
  const { upload_url } = (await app.reserve(log, { user_id: externalId })).body;
  await app.upload({ upload_url: copper.url + pathOf(upload_url) }, log).expect(200);
  const { slug } = await site.ok('post', '/questionnaires', {
    slug: 'why',
    name: 'Why',
    questions: QUESTIONS,
  });
  await app.client.ok('post', `/questionnaires/${slug}/responses`, {
    user_id: externalId,
    answers: { score: 9, why: mark('analytics') },
  });
  const [issue] = await issuesOf(copper, site, 'q=Slow');
  await once(site, `/issues/${issue.id}/promote`);

  // Someone else, who shares the team's mails and chat messages with them, and mentions their address.
  const other = newMark();
  await site.user('other').send('/feedback', { title: other });
  await app.ingest(anError(`Broken for ${other}`, { user_id: 'other' }));
  await plainForm.take({ email: 'other@example.com', friend_email: email, message: other });
  await issuesOf(copper, site);

  copper.clock.advance(6 * MINUTE);
  const due = `SELECT FROM feedback WHERE breach_at <= $1 UNION ALL SELECT FROM issues WHERE alert_at <= $1
    UNION ALL SELECT FROM inbox_entries WHERE mail_at <= $1 UNION ALL SELECT FROM notifications WHERE send_at <= $1`;
  await site.waitFor(async () => (await copper.database.query(due, [copper.clock.now()])).length === 0);
  return { ...tenant, site, user, id, base, mark, email, formerEmail, other, planned, receiver };
}
