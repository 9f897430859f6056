import { createHash } from 'node:crypto';
import { refusedFields } from '../support/client.js';
import { DAY, HOUR, MINUTE, useCopper } from '../support/copper.js';

const copper = useCopper();

test('a key is shown once, stored as its SHA-256, and works in either header', async () => {
  const team = await copper.signUp();
  const create = () =>
    team
      .post('/api-keys', { name: 'Deploy', scopes: ['sites:read'] })
      .set('idempotency-key', 'k')
      .expect(201);
  const { id, key, prefix } = (await create()).body;
  expect([key.startsWith(prefix), prefix]).toEqual([true, expect.stringMatching(/^cpr_\w{8}$/)]);
  expect((await create()).body).toMatchObject({ id, key: null });
  expect(await copper.database.query('SELECT key_hash FROM api_keys WHERE id = $1', [id])).toEqual([
    { key_hash: createHash('sha256').update(key).digest('hex') },
  ]);

  await copper.api.get(`/api/v1/teams/${team.slug}/sites`).set('x-api-key', key).expect(200);
  expect(await team.root.as(key).read('/auth/whoami')).toMatchObject({
    type: 'api_key',
    key: { id },
    team: { id: team.id },
    scopes: ['sites:read'],
  });
  for (const scopes of [[], ['keys:manage']])
    expect(await refusedFields(team.post('/api-keys', { name: 'A', scopes }))).toEqual(['scopes']);
});

test('it expires', async () => {
  const key = await (await copper.signUp()).addKey({ expiresInDays: 1 });
  copper.clock.advance(DAY - MINUTE);
  await key.get('/sites').expect(200);
  copper.clock.advance(MINUTE);
  await key.get('/sites').expect(401);
});

test('its last use is written every five minutes, not on every request', async () => {
  const team = await copper.signUp();
  const key = await team.addKey();
  const useIt = async () => {
    await key.read('/sites');
    return (await team.read(`/api-keys/${key.id}`)).lastUsedAt;
  };
  const first = await useIt();
  expect([key.lastUsedAt, typeof first, await useIt()]).toEqual([null, 'string', first]);
  copper.clock.advance(6 * MINUTE);
  expect((await useIt()) > first).toBe(true);
});

test('after a rotation the old key works for the grace period, and revoking ends both', async () => {
  const team = await copper.signUp();
  const first = await team.addKey();
  const rotate = async (body?) => team.as((await team.ok('post', `/api-keys/${first.id}/rotate`, body)).key);
  const statuses = (...keys) => Promise.all(keys.map(async (key) => (await key.get('/sites')).status));

  const second = await rotate({ graceHours: 1 });
  expect(await statuses(first, second)).toEqual([200, 200]);
  copper.clock.advance(HOUR);
  expect(await statuses(first, second)).toEqual([401, 200]);

  const third = await rotate();
  await team.delete(`/api-keys/${first.id}`).expect(204);
  expect(await statuses(second, third)).toEqual([401, 401]);
  await team.post(`/api-keys/${first.id}/rotate`).expect(409);
  expect([await team.list('/api-keys'), await team.list('/api-keys?revoked=true')]).toMatchObject([
    [],
    [{ id: first.id }],
  ]);
});

test('a key for one site goes with that site, and does not become a key for all', async () => {
  const team = await copper.signUp();
  const site = await team.addSite();
  const key = await team.addKey({ siteId: site.id });
  await site.delete().expect(204);
  await key.get('/sites').expect(401);
});

test('history names a key by its present name, also once it is revoked', async () => {
  const team = await copper.signUp();
  const site = await team.addSite();
  const key = await team.addKey({ scopes: ['roadmap:write'] });
  await site.as(key.token).ok('post', '/roadmap-items', { title: 'A', status: 'paused' });
  await team.ok('patch', `/api-keys/${key.id}`, { name: 'CI' });
  await team.ok('delete', `/api-keys/${key.id}`);
  expect(await team.list('/roadmap-changes')).toMatchObject([
    { actor: { type: 'api_key', id: key.id, name: 'CI' } },
  ]);
});

describe('editing a key', () => {
  test('changes what it may do at once, and is audited', async () => {
    const team = await copper.signUp();
    const key = await team.addKey({ scopes: ['sites:read'] });
    await key.post('/sites', { name: 'Shop' }).expect(403);

    const edited = await team.ok('patch', `/api-keys/${key.id}`, { scopes: ['sites:write', 'sites:write'] });
    expect(edited).toMatchObject({ name: 'Deploy', scopes: ['sites:write'] });
    await key.post('/sites', { name: 'Shop' }).expect(201);
    await team.patch(`/api-keys/${key.id}`, { scopes: [] }).expect(400);
    const [entry] = await team.list('/audit-log?action=api_key.updated');
    expect(entry.details.changes).toEqual({ scopes: { from: ['sites:read'], to: ['sites:write'] } });
  });

  test("never goes beyond the editor's role, or widens another member's personal key", async () => {
    const team = await copper.signUp();
    const editor = await copper.join(team, 'editor');
    await editor.post('/personal-keys', { name: 'Mine', scopes: ['sites:write'] }).expect(403);
    const { id, key } = await editor.ok('post', '/personal-keys', { name: 'Mine', scopes: ['read'] });
    const refused = await editor
      .patch(`/personal-keys/${id}`, { scopes: ['read', 'audit:read'] })
      .expect(403);
    expect(refused.body.detail).toBe('The role editor cannot give a key the scope audit:read.');

    await team.patch(`/api-keys/${id}`, { scopes: ['write'] }).expect(403);
    await team.ok('patch', `/api-keys/${id}`, { scopes: ['roadmap:read'] });
    await editor.ok('patch', `/personal-keys/${id}`, { scopes: ['write'] });
    await editor.as(key).post('/sites', { name: 'Shop' }).expect(403);
  });

  test("a member reaches neither the team's keys nor another's through their own list", async () => {
    const team = await copper.signUp();
    const viewer = await copper.join(team, 'viewer');
    const others = [
      await team.addKey(),
      await team.ok('post', '/personal-keys', { name: 'Mine', scopes: ['read'] }),
    ];
    for (const { id } of others) {
      await viewer.patch(`/personal-keys/${id}`, { name: 'Taken' }).expect(404);
      await viewer.delete(`/personal-keys/${id}`).expect(404);
    }
    expect(await viewer.list('/personal-keys')).toEqual([]);
  });
});
