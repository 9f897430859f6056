import { randomUUID } from 'node:crypto';
import { useCopper } from '../support/copper.js';
import { tableRows } from '../support/docs.js';
import { ROUTES } from '../support/routes.js';
import { createTenant, pathFor } from '../support/tenant.js';

const copper = useCopper();
const { KEY_SCOPES } = await importBuilt('platform/access/permissions');
const ROLES = ['viewer', 'editor', 'admin', 'owner'];

const PERMISSION_OF_ROUTE = new Map(tableRows('docs/security.md', 'Route'));
const ALLOWED = new Map(
  tableRows('docs/security.md', 'Permission').map(([permission, lowestRole, scopes]) => [
    permission,
    [...ROLES.slice(ROLES.indexOf(lowestRole)), ...scopes.split(', ').filter((scope) => scope !== 'none')],
  ]),
);

let tenant;
const tokens = {};

beforeAll(async () => {
  tenant = await createTenant(copper);
  for (const role of ROLES) tokens[role] = (await copper.join(tenant.team, role)).token;
  for (const scope of KEY_SCOPES) tokens[scope] = (await tenant.team.addKey({ scopes: [scope] })).token;
  tenant.ids = new Proxy({}, { get: () => randomUUID() });
});

/**
 * Returns the roles and scopes that do not get a 403. Unknown ids, a stale If-Match and an unknown field keep the
 * requests from changing anything.
 */
async function whoGetsIn(route) {
  const send = (token) =>
    copper.api
      .as(token)
      [route.method](pathFor(route, tenant), route.body && { unknown: 1 })
      .set('if-match', '"0"');
  const statuses = await Promise.all(Object.values(tokens).map(async (token) => (await send(token)).status));
  expect(statuses.filter((status) => status === 401 || status >= 500)).toEqual([]);
  return Object.keys(tokens).filter((_, index) => statuses[index] !== 403);
}

test.each(ROUTES.filter(({ path }) => path.includes('{team}')))(
  '$name is open to exactly the roles and scopes that docs/security.md names',
  async (route) => {
    const [permission, further] = PERMISSION_OF_ROUTE.get(
      route.name.replace('/api/v1/teams/{team}', '…'),
    ).split(' and ');

    expect([permission, further]).toEqual([route.access, route.operation['x-also-needs']]);
    expect((await whoGetsIn(route)).sort()).toEqual(
      ALLOWED.get(permission)
        .filter((each) => !further || ALLOWED.get(further).includes(each))
        .sort(),
    );
  },
);

test.each(ROUTES.filter(({ access }) => access === 'user'))(
  '$name refuses a key',
  async ({ method, path }) => {
    await copper.api.as(tokens.write)[method](path).expect(403);
  },
);
