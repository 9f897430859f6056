import { HOUR, useCopper } from '../support/copper.js';
import { withItems } from '../support/replies.js';

const copper = useCopper();

test('the log says who changed what, from where, and is filtered', async () => {
  const team = await copper.signUp({ name: 'Owner' });
  const site = await team.addSite(withItems(), { authMode: 'bearer', token: 'first-token' });
  const key = await team.addKey({ scopes: ['write'] });
  copper.clock.advance(HOUR);
  const since = copper.clock.now().toISOString();
  await site
    .as(key.token)
    .patch('/integration', { token: 'second-token', intervalMinutes: 30 })
    .set('x-request-id', 'trace-9')
    .expect(200);
  await site.patch('', { name: '' }).expect(400);

  const actions = async (query) =>
    (await team.list(`/audit-log?limit=2&${query}`)).map(({ action }) => action);
  expect(await actions('')).toEqual([
    'integration.updated',
    'api_key.created',
    'integration.created',
    'site.created',
    'team.created',
  ]);
  expect(await actions(`site=${site.slug}&actorType=user`)).toEqual(['integration.created', 'site.created']);
  expect(await actions(`targetId=${key.id}&action=api_key.created&before=${since}`)).toEqual([
    'api_key.created',
  ]);
  expect(await team.list(`/audit-log?since=${since}&actorId=${key.id}`)).toMatchObject([
    {
      actor: { type: 'api_key', name: 'Deploy' },
      siteId: site.id,
      details: { changes: { intervalMinutes: { from: 15, to: 30 } }, tokenReplaced: true },
      requestId: 'trace-9',
      ip: '127.0.0.1',
    },
  ]);
});

test('a change whose entry cannot be written does not happen', async () => {
  const site = await copper.site();
  await copper.database.query(
    "ALTER TABLE audit_entries ADD CONSTRAINT planted CHECK (action <> 'site.deleted')",
  );
  await site.delete().expect(500);
  await site.get().expect(200);
  await copper.database.query('ALTER TABLE audit_entries DROP CONSTRAINT planted');
  await site.delete().expect(204);
  expect(await site.team.list(`/audit-log?targetId=${site.id}`)).toMatchObject([
    { action: 'site.deleted' },
    { action: 'site.created' },
  ]);
});
