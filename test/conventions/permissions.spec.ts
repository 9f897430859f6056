import { randomUUID } from 'node:crypto';
import { useCopper } from '../support/copper.js';
import { tableRows } from '../support/docs.js';
import { ROUTES } from '../support/routes.js';
import { createWorld, pathFor, shortName } from '../support/world.js';

const copper = useCopper();
const { KEY_SCOPES } = await importBuilt('platform/access/permissions');
const ROLES = ['viewer', 'editor', 'admin', 'owner'];

const DOCUMENTED = tableRows('docs/security.md', 'Permission').map(
  ([permission, leastRole, scopes, routes]) => ({
    permission,
    allowed: [
      ...ROLES.slice(ROLES.indexOf(leastRole)),
      ...scopes.split(', ').filter((scope) => scope !== 'none'),
    ],
    routes: routes.split(', '),
  }),
);

/** An entry such as "GET S/blog…" covers the routes that start so; one without the dots is exact. */
function documentedFor(route) {
  const name = shortName(route).replaceAll(/\{(\w+)\}/g, ':$1');
  const asWrite = name.replace(/^(?!GET)\w+/, 'change');
  const covers = (entry) =>
    [name, asWrite].some((each) =>
      entry.endsWith('…') ? each.startsWith(entry.slice(0, -1)) : each === entry,
    );
  return DOCUMENTED.filter(({ routes }) => routes.some(covers));
}

let world;
const tokens = {};

beforeAll(async () => {
  world = await createWorld(copper);
  for (const role of ROLES) tokens[role] = (await copper.join(world.team, role)).token;
  for (const scope of KEY_SCOPES) tokens[scope] = (await world.team.addKey({ scopes: [scope] })).token;
  world.ids = new Proxy({}, { get: () => randomUUID() });
});

/** With unknown ids, a stale If-Match and an unknown field, a request that is let in still destroys nothing. */
async function whoGetsIn(route) {
  const send = (token) =>
    copper.api
      .as(token)
      [route.method](pathFor(route, world), route.body && { unknown: 1 })
      .set('if-match', '"0"');
  const statuses = await Promise.all(Object.values(tokens).map(async (token) => (await send(token)).status));
  expect(statuses.filter((status) => status === 401 || status >= 500)).toEqual([]);
  return Object.keys(tokens).filter((_, index) => statuses[index] !== 403);
}

test.each(ROUTES.filter(({ path }) => path.includes('{team}')))(
  '$name is open to exactly the roles and scopes that docs/security.md names',
  async (route) => {
    expect(documentedFor(route).map(({ permission }) => permission)).toEqual([route.access]);
    expect((await whoGetsIn(route)).sort()).toEqual(documentedFor(route)[0].allowed.toSorted());
  },
);

test.each(ROUTES.filter(({ access }) => access === 'user'))(
  '$name refuses a key',
  async ({ method, path }) => {
    await copper.api.as(tokens.write)[method](path).expect(403);
  },
);
