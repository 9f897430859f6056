import { DAY, newAddress, useCopper } from '../support/copper.js';
import { answer, itemsNamed, withItems } from '../support/replies.js';
import { createTenant } from '../support/tenant.js';

const copper = useCopper();
const signUp = (body) => copper.api.post('/api/v1/auth/signup', { password: 'a long password', ...body });
const memberAt = ({ user }) => `/members/${user.id}`;

test('a user has several teams, and renames one', async () => {
  const team = await copper.signUp();
  const second = await team.root.ok('post', '/teams', { name: 'Side project' });
  expect(await team.root.list('/teams?limit=1')).toMatchObject([
    { id: team.id },
    { id: second.id, role: 'owner' },
  ]);
  expect(await team.ok('patch', '', { name: 'Renamed' })).toMatchObject({ name: 'Renamed', slug: team.slug });
  await team.patch('', { slug: second.slug }).expect(409);
});

describe('an invitation', () => {
  test('makes a verified account in that team, with that role, once', async () => {
    const team = await copper.signUp({ teamName: 'Lamps' });
    const { email, token } = await copper.invite(team, 'editor');
    expect(await copper.api.ok('post', '/api/v1/auth/preview-invitation', { token })).toEqual({
      email,
      role: 'editor',
      teamName: 'Lamps',
    });
    await signUp({ email: newAddress(), invitation: token }).expect(403);

    expect((await signUp({ email, invitation: token }).expect(201)).body).toMatchObject({
      user: { emailVerified: true },
      team: { id: team.id, role: 'editor' },
    });
    await signUp({ email, invitation: token }).expect(404);
    expect(await team.list('/invitations')).toEqual([]);
    expect((await team.post('/invitations', { email }).expect(409)).body.code).toBe('already_member');
  });

  test('is accepted only by the account of its address', async () => {
    const team = await copper.signUp();
    const guest = await copper.signUp();
    const stranger = await copper.signUp();
    const { token } = await copper.invite(team, 'viewer', guest.login.email);
    await stranger.root.post('/account/accept-invitation', { token }).expect(403);
    await team.as(guest.token).get('/sites').expect(404);
    await guest.root.post('/account/accept-invitation', { token }).expect(200);
    await team.as(guest.token).get('/sites').expect(200);
  });

  test.each([
    ['is withdrawn', (team, admin, { id }) => team.ok('delete', `/invitations/${id}`)],
    ['is sent again', (team, admin, { email }) => copper.invite(team, 'viewer', email)],
    ['has a sender who was removed', (team, admin) => team.ok('delete', memberAt(admin))],
    ['has a sender who was demoted', (team, admin) => team.ok('patch', memberAt(admin), { role: 'editor' })],
    ['is a week old', () => copper.clock.advance(7 * DAY)],
  ])('that %s no longer works', async (_, end) => {
    const team = await copper.signUp();
    const admin = await copper.join(team, 'admin');
    const invitation = await copper.invite(admin, 'admin');
    await end(team, admin, invitation);
    await signUp({ email: invitation.email, invitation: invitation.token }).expect(404);
  });
});

test('an admin manages members, but not owners', async () => {
  const team = await copper.signUp();
  const admin = await copper.join(team, 'admin');
  const viewer = await copper.join(team, 'viewer');
  await admin.post('/invitations', { email: newAddress(), role: 'owner' }).expect(403);
  await admin.patch(memberAt(admin), { role: 'owner' }).expect(403);
  await admin.patch(memberAt(team), { role: 'viewer' }).expect(403);
  await admin.delete(memberAt(team)).expect(403);

  await admin.ok('patch', memberAt(viewer), { role: 'admin' });
  await viewer.post('/sites', { name: 'A' }).expect(201);
  await admin.delete(memberAt(viewer)).expect(204);
  await viewer.get('/sites').expect(404);
});

test('the last owner cannot leave or step down, even when two try at once', async () => {
  const team = await copper.signUp();
  for (const sent of [
    team.post('/leave'),
    team.delete(memberAt(team)),
    team.patch(memberAt(team), { role: 'admin' }),
  ]) {
    expect((await sent.expect(409)).body.code).toBe('last_owner');
  }
  const second = await copper.join(team, 'owner');
  const replies = await Promise.all([team.post('/leave'), second.post('/leave')]);
  expect(replies.map(({ status }) => status).sort()).toEqual([200, 409]);
});

test('the export has every row, also past one batch', async () => {
  const { team, site } = await createTenant(copper);
  const articles = Array.from({ length: 501 }, (_, index) => ({ slug: `${index}`, title: 'Post' }));
  const articleHistory = articles.map((_, index) => ({
    date: new Date(index * DAY).toISOString(),
    totalArticles: index,
  }));
  const modules = {
    roadmaps: itemsNamed(...articles.slice(0, 60).map(({ slug }) => slug)),
    blog: { totalArticles: 1, allArticles: articles, articleHistory },
  };
  await site.sync({ version: 1, modules });
  for (let round = 0; round < 5; round += 1) await site.sync(withItems(...itemsNamed(`round-${round}`)));
  await site.sync(answer(200, {}, JSON.stringify({ version: 1, modules })));

  const { body } = await team
    .get('/export')
    .expect(200)
    .expect('content-disposition', /attachment/);
  const { TABLES } = await importBuilt('platform/features/declarations');
  for (const [
    table,
    {
      export: { list: name },
    },
  ] of Object.entries(TABLES)) {
    if (!name) continue;
    const rows = await copper.database.query(`SELECT FROM ${table} WHERE team_id = $1`, [team.id]);
    expect([name, new Set(body[name].map((row) => JSON.stringify(row))).size]).toEqual([name, rows.length]);
    expect([name, rows.length > 0]).toEqual([name, true]);
  }
  expect(body.snapshots.at(-1).modules).toEqual(modules);
  expect(body.roadmapItems).toContainEqual(
    expect.objectContaining({
      slug: '7',
      date: '2026-04-13',
      description: 'Sell them online.',
      siteId: site.id,
    }),
  );
});

test('deleting a team leaves no row of it', async () => {
  const { team, key } = await createTenant(copper);
  await team.post('/sites', { name: 'A' }).set('idempotency-key', 'k').expect(201);
  await team.delete().expect(204);
  await key.get('/sites').expect(401);
  expect(JSON.stringify(await copper.dump())).not.toContain(team.id);
});

describe('with COPPER_SIGNUP=invite', () => {
  const closed = useCopper({ COPPER_SIGNUP: 'invite' });

  test('the first account can be made, and others only by invitation', async () => {
    const attempt = (email) => closed.api.post('/api/v1/auth/signup', { email, password: 'a long password' });
    const replies = await Promise.all([newAddress(), newAddress()].map(attempt));
    expect(replies.map(({ status }) => status).sort()).toEqual([201, 403]);
    const { token, team, user } = replies.find(({ ok }) => ok).body;
    await attempt(user.email).expect(403);

    const owner = closed.api.as(token).below(`/api/v1/teams/${team.id}`);
    const stranger = newAddress();
    const { email } = await closed.invite(owner, 'viewer');
    await attempt(email).expect(403);
    await closed.api.post('/api/v1/auth/send-code', { email: stranger }).expect(200);
    await closed.api
      .post('/api/v1/auth/code-login', { email, code: await closed.codeFor(email) })
      .expect(200);
    expect(JSON.stringify(closed.logs)).not.toContain(stranger);
    expect((await closed.join(owner, 'editor')).role).toBe('editor');
  });
});
