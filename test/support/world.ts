import { randomUUID } from 'node:crypto';
import { newAddress } from './copper.js';
import { startEndpoint } from './endpoint.js';
import { askToSubscribe, openPortal } from './portal.js';
import { anItem, answer, withModules } from './replies.js';
import { until } from './until.js';

/** A team with one of everything that a route can name. */
export async function createWorld(copper) {
  const team = await copper.signUp();
  const endpointToken = `token-${randomUUID()}`;
  const blog = {
    totalArticles: 1,
    categories: [{ name: 'News', count: 1 }],
    allArticles: [{ slug: 'hello', title: 'Hello' }],
  };
  // The endpoint echoes the token, as a careless one would.
  const reply = withModules({
    roadmaps: [anItem({ slug: 'synced', status: 'odd', description: endpointToken })],
    blog,
  });
  const site = await team.addSite(reply, { authMode: 'query', token: endpointToken });
  const receiver = await startEndpoint(answer(204));
  const webhookUrl = `${receiver.url}?code=${randomUUID()}`;
  const webhook = await team.ok('post', '/webhooks', {
    url: webhookUrl,
    siteId: site.id,
    events: ['blog.updated'],
  });
  const run = await site.sync();
  const [delivery] = await until(async () => {
    const received = await team.list('/webhook-deliveries?status=succeeded');
    return received.length > 0 && received;
  });
  const [item, key, member, invitation] = await Promise.all([
    site.addItem({ description: '- [ ] Task', priority: 'low', phase: 1, tags: ['shop'] }),
    team.addKey({ scopes: ['read', 'write'] }),
    copper.join(team, 'owner'),
    copper.invite(team, 'viewer'),
  ]);
  const portal = await openPortal(copper, {}, site);
  const visitor = portal.visitor();
  const [entry, announcement, feedback, subscriptionToken] = await Promise.all([
    portal.publish({ itemId: item.id }),
    portal.announce(),
    visitor.send('/feedback', { title: 'Help' }),
    askToSubscribe(copper, portal, newAddress()),
    visitor.vote(item),
  ]);
  await Promise.all([
    portal.publish({ itemId: item.id, title: 'Shipped again' }),
    visitor.send(`/changelog/${entry.id}/viewed`),
    portal.visitor().send(`/announcements/${announcement.id}/dismiss`),
  ]);
  await visitor.send('/verify-email', { token: subscriptionToken });
  await site.ok('post', `/feedback/${feedback.id}/messages`, { message: 'With what?' });
  const [subscription] = await site.list('/portal/subscriptions');
  const snapshot = await site.read('/snapshots/latest');
  const ids = {
    'roadmap-items': item.id,
    'sync-runs': run.id,
    snapshots: snapshot.id,
    'api-keys': key.id,
    members: member.user.id,
    invitations: invitation.id,
    webhooks: webhook.id,
    'webhook-deliveries': delivery.id,
    'changelog-entries': entry.id,
    announcements: announcement.id,
    feedback: feedback.id,
    subscriptions: subscription.id,
    changelog: entry.id,
    roadmap: item.id,
    items: item.id,
  };
  const secrets = { endpointToken, webhookUrl, subscriptionToken };
  return { copper, team, site, key, member, invitation, webhook, visitor, ids, ...secrets };
}

const withCode = async ({ copper }, fields = {}, email = newAddress()) => ({
  email,
  code: await copper.codeFor(email),
  ...fields,
});

/** A valid body for each route that takes one. A new route without one here fails the generated tests. */
const BODIES = {
  'POST /auth/signup': () => ({ email: newAddress(), password: randomUUID() }),
  'POST /auth/login': ({ team }) => team.login,
  'POST /auth/send-code': () => ({ email: newAddress() }),
  'POST /auth/code-login': (world) => withCode(world),
  'POST /auth/reset-password': (world) => withCode(world, { password: randomUUID() }),
  'POST /auth/key-login': (world) => withCode(world),
  'POST /auth/preview-invitation': ({ invitation }) => ({ token: invitation.token }),
  'PATCH /account': () => ({ name: 'Renamed' }),
  'DELETE /account': ({ team }) => ({ currentPassword: team.login.password }),
  'POST /account/change-password': ({ team }) => ({
    currentPassword: team.login.password,
    newPassword: team.login.password,
  }),
  'POST /account/verify-email': async ({ copper, team }) => ({
    code: await copper.codeFor(team.login.email),
  }),
  'POST /account/accept-invitation': async ({ copper, team }) => ({
    token: (await copper.invite(await copper.signUp(), 'viewer', team.login.email)).token,
  }),
  'POST /teams': () => ({ name: 'Another' }),
  'PATCH T': () => ({ name: 'Renamed' }),
  'PATCH T/members/{id}': () => ({ role: 'admin' }),
  'POST T/invitations': () => ({ email: newAddress() }),
  'POST T/api-keys': ({ site }) => ({ name: 'Another', scopes: ['read'], siteId: site.id }),
  'PATCH T/api-keys/{id}': () => ({ name: 'Renamed' }),
  'POST T/api-keys/{id}/rotate': () => ({}),
  'PUT T/alerts': () => ({ enabled: false }),
  'POST T/webhooks': ({ webhookUrl, site }) => ({ url: webhookUrl, siteId: site.id, enabled: false }),
  'PATCH T/webhooks/{id}': () => ({ events: ['sync.failing'] }),
  'POST T/webhooks/{id}/rotate-secret': () => ({}),
  'POST T/sites': () => ({ name: 'Another' }),
  'PATCH S': () => ({ name: 'Renamed' }),
  'PUT S/integration': ({ site, endpointToken }) => ({
    url: site.endpoint.url,
    authMode: 'bearer',
    token: endpointToken,
    enabled: false,
  }),
  'PATCH S/integration': () => ({ intervalMinutes: 60 }),
  'POST S/integration/test': () => ({}),
  'POST S/roadmap-items': () => ({ title: 'Another', status: 'paused' }),
  'POST S/roadmap-items/batch': ({ ids }) => ({ items: [{ id: ids['roadmap-items'], phase: 2 }] }),
  'POST S/roadmap-items/preview': () => ({ description: 'Text' }),
  'PATCH S/roadmap-items/{id}': () => ({ title: 'Renamed' }),
  'PATCH S/roadmap-items/{id}/tasks/{index}': () => ({ done: true }),
  'PUT S/portal': () => ({ hiddenTags: ['internal'] }),
  'POST S/changelog-entries': () => ({ title: 'Another' }),
  'PATCH S/changelog-entries/{id}': () => ({ title: 'Renamed' }),
  'POST S/announcements': () => ({ title: 'Another' }),
  'PATCH S/announcements/{id}': () => ({ title: 'Renamed' }),
  'PATCH S/feedback/{id}': () => ({ priority: 'high' }),
  'POST S/feedback/{id}/messages': () => ({ message: 'Noted.' }),
  'POST S/feedback/{id}/roadmap-item': () => ({}),
  'POST P/roadmap/{id}/vote': () => ({ vote_type: 'down' }),
  'POST P/feedback': () => ({ title: 'Another' }),
  'POST P/feedback/{id}/messages': () => ({ message: 'More.' }),
  'POST P/feedback/{id}/close': () => ({ action: 'resolve' }),
  'POST P/notifications/read': () => ({}),
  'POST P/subscribe': () => ({ email: newAddress() }),
  'POST P/verify-email': ({ subscriptionToken }) => ({ token: subscriptionToken }),
};

export const shortName = ({ name }) =>
  name
    .replace('/api/v1', '')
    .replace('/teams/{team}', 'T')
    .replace('T/sites/{site}', 'S')
    .replace('/projects/{slug}', 'P');

export function bodyFor(route, world) {
  if (route.body && !BODIES[shortName(route)])
    throw new Error(`Add a body for ${shortName(route)} to world.ts.`);
  return BODIES[shortName(route)]?.(world);
}

/** The route's path, with each parameter from `world`, or from the world that `others` gives for it. */
export function pathFor(route, world, others = {}) {
  return route.path.replace(/([\w-]+)\/\{(\w+)\}/g, (_, list, name) => {
    const { team, site, ids } = others[name] ?? world;
    const value = { team: team.id, site: site.id, slug: site.slug, id: ids[list], index: 0 }[name];
    if (value === undefined) throw new Error(`Add one of ${list} to world.ts.`);
    return `${list}/${value}`;
  });
}

/** A request that is not yet sent. */
export function requestFor(route, client, path, body?, { visitor } = {}) {
  const sent = client[route.method](path, body);
  if (visitor) sent.set('x-pulse-user-id', visitor.id);
  return route.operation.requestBody?.content['multipart/form-data']
    ? sent.attach('files', Buffer.from('# Page'), 'page.md')
    : sent;
}
