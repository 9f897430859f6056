import { useCopper } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { openPortal } from '../support/portal.js';
import { startReceiver } from '../support/receiver.js';

const copper = useCopper();
const DEFAULT_SCOPES = ['webhooks:write', 'roadmap:read', 'blog:read', 'sync:read'];

let portal;
let team;
let url;
beforeEach(async () => {
  portal = await openPortal(copper);
  ({ team } = portal);
  ({ url } = await startReceiver());
});

test('a webhook without a list of events gets nothing that people have sent', async () => {
  await team.ok('post', '/webhooks', { url });
  await portal.visitor().send('/feedback', { title: 'Help', email: 'ada@example.com' });
  await (await addForm(copper, portal)).take({ message: 'Hello' });
  await portal.addItem();
  expect((await team.list('/webhook-deliveries')).flatMap(({ events }) => events)).toEqual([
    'roadmap.item.created',
  ]);
});

test("a delivery's body needs the scopes of its data", async () => {
  await team.ok('post', '/webhooks', { url, events: ['feedback.created'] });
  await portal.visitor().send('/feedback', { title: 'Help' });
  const [{ id }] = await team.list('/webhook-deliveries');
  async function bodiesFor(...scopes) {
    const key = await team.addKey({ scopes: ['webhooks:write', ...scopes] });
    const path = `/webhook-deliveries/${id}`;
    return [
      (await key.list('/webhook-deliveries'))[0],
      await key.read(path),
      await key.ok('post', `${path}/replay`),
    ].map(({ body }) => body?.data.feedback.title ?? null);
  }
  expect(await bodiesFor()).toEqual([null, null, null]);
  expect(await bodiesFor('feedback:read')).toEqual([null, null, null]);
  expect(await bodiesFor('feedback:read', 'people:read')).toEqual(['Help', 'Help', 'Help']);
});

test('a key sends events to its own URL only with the scopes of their data', async () => {
  const key = await team.addKey({ scopes: DEFAULT_SCOPES });
  const own = await key.ok('post', '/webhooks', { url });
  const { body } = await key.post('/webhooks', { url, events: ['feedback.created'] }).expect(403);
  expect(body.detail).toBe('A webhook that gets feedback.created also needs feedback:read.');
  await key.patch(`/webhooks/${own.id}`, { events: ['form.submitted'] }).expect(403);
  await (await team.addKey({ scopes: ['webhooks:write'] })).post('/webhooks', { url }).expect(403);

  const theirs = await team.ok('post', '/webhooks', { url, events: ['feedback.created'] });
  await key.patch(`/webhooks/${theirs.id}`, { url: `${url}/own` }).expect(403);
  await key.patch(`/webhooks/${theirs.id}`, { enabled: false }).expect(200);
  // What has been kept for it would follow it.
  await portal.visitor().send('/feedback', { title: 'Help' });
  await key.patch(`/webhooks/${theirs.id}`, { url: `${url}/own`, events: [] }).expect(403);

  await key.patch(`/webhooks/${own.id}`, { url: `${url}/own` }).expect(200);
  await addForm(copper, portal, {
    rules: [{ action: 'deliver', recipients: [{ type: 'webhook', id: own.id }] }],
  });
  await key.patch(`/webhooks/${own.id}`, { url: `${url}/other` }).expect(403);
});
