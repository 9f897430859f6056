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
