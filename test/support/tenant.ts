// Combines the features' fixtures, which are the `*.fixture.ts` files below test/. CONTRIBUTING.md describes their fields.
import { readdirSync } from 'node:fs';
import { basename, resolve } from 'node:path';

const fixtures = new Map();
for (const file of readdirSync('test', { recursive: true }).sort())
  if (file.endsWith('.fixture.ts'))
    fixtures.set(basename(file, '.fixture.ts'), (await import(resolve('test', file))).default);

const routeFixtures = Object.assign({}, ...[...fixtures.values()].map(({ routes }) => routes));

/** The routes that some fixture describes, such as `POST /teams/{team}/sites`. */
export const ROUTES_WITH_FIXTURES = Object.keys(routeFixtures);

export const shortName = ({ name }) => name.replace('/api/v1', '');

export const fixtureOf = (route) => routeFixtures[shortName(route)] ?? {};

/** A team with one record of every kind. `ids` holds an id for each list in a path, and `secrets` what must never leak. */
export async function createTenant(copper) {
  const tenant = { copper, ids: {}, secrets: [] };
  const created = new Set();
  async function create(name) {
    if (created.has(name)) return;
    created.add(name);
    const fixture = fixtures.get(name);
    for (const needed of fixture.needs ?? []) await create(needed);
    const { ids, secrets = [], ...records } = (await fixture.create?.(tenant)) ?? {};
    Object.assign(tenant, records);
    Object.assign(tenant.ids, ids);
    tenant.secrets.push(...secrets);
  }
  for (const name of fixtures.keys()) await create(name);
  return tenant;
}

export function bodyFor(route, tenant) {
  const { body } = fixtureOf(route);
  if (route.body && !body) throw new Error(`Add a body for ${shortName(route)} to its feature's fixture.`);
  return body?.(tenant);
}

/** The route's path, with each parameter from `tenant`, or from the tenant that `others` gives for that parameter. */
export function pathFor(route, tenant, others = {}) {
  return route.path.replace(/([\w-]+)\/\{(\w+)\}/g, (_, list, name) => {
    const { team, site, ids } = others[name] ?? tenant;
    const value = {
      team: team.id,
      site: site.id,
      slug: site.slug,
      id: ids[list],
      messageId: ids.ownMessage,
      index: 0,
      kind: 'web-push',
      metric: 'checkout',
    }[name];
    if (value === undefined) throw new Error(`Add an id for ${list} to its feature's fixture.`);
    return `${list}/${value}`;
  });
}

/** A request that is not yet sent. */
export function requestFor(route, client, path, body?, { visitor, personToken } = {}) {
  const sent = client[route.method](path, body);
  if (visitor) sent.set('x-pulse-user-id', visitor.id);
  if (personToken) sent.auth(personToken, { type: 'bearer' });
  return route.operation.requestBody?.content['multipart/form-data']
    ? sent.attach('files', Buffer.from(fixtureOf(route).file ?? '# Page'), 'page.md')
    : sent;
}
