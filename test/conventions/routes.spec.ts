import { randomUUID } from 'node:crypto';
import { useCopper } from '../support/copper.js';
import { OPENAPI, ROUTES, servedRoutes } from '../support/routes.js';

const copper = useCopper();

const SIGN_IN = [
  'code-login',
  'key-login',
  'login',
  'preview-invitation',
  'reset-password',
  'send-code',
  'signup',
  'sso-login',
];
const PUBLIC = [
  'GET /api/v1/auth/state',
  'GET /healthz',
  'GET /readyz',
  ...SIGN_IN.map((name) => `POST /api/v1/auth/${name}`),
];

test('openapi.json is what the server serves, and names every route of the router', async () => {
  expect(await copper.api.read('/openapi.json')).toEqual(OPENAPI);

  const served = servedRoutes(copper);
  const isFile = (name) =>
    /^GET \/(?:api-docs.*|openapi\.json|metrics|assets\/\*|teams\/\*|login|signup|reset|invitation|new-team|)$/.test(
      name,
    );
  const isOfPortal = (name) =>
    /^\w+ \/(?:[pt]\/\{slug\}.*|verify-email|unsubscribe|portal-domain|[mf]\/.*|api\/(?:widget|receipts|callbacks)\/.*)$/.test(
      name,
    );
  // These follow the protocols of MCP and OpenID Connect, and have tests of their own.
  const isOfProtocol = (name) => /^\w+ \/(?:mcp|sso|sso\/callback)$/.test(name);
  // analytics/owlmetry.spec.ts tests these.
  const isOwlMetrys = (name) => /^\w+ \/v1\//.test(name);
  expect(
    served
      .filter((name) => !isFile(name) && !isOfPortal(name) && !isOwlMetrys(name) && !isOfProtocol(name))
      .sort(),
  ).toEqual(ROUTES.map(({ name }) => name).sort());
});

test("every route declares its access, and only these and the portals' are public", () => {
  expect(ROUTES.filter(({ access }) => !access)).toEqual([]);
  expect(
    ROUTES.flatMap(({ name, access }) =>
      access === 'public' && !name.includes('/projects/{slug}') ? [name] : [],
    ).sort(),
  ).toEqual(PUBLIC.toSorted());
});

test('every route below a team asks for a permission', () => {
  expect(ROUTES.filter(({ path, access }) => path.includes('{team}') !== access.includes(':'))).toEqual([]);
});

test('only leaving a team changes something with a permission to read', () => {
  const changing = ROUTES.filter(({ method, access }) => method !== 'get' && access.endsWith(':read'));
  expect(changing.map(({ name }) => name)).toEqual(['POST /api/v1/teams/{team}/leave']);
});

test.each(ROUTES.filter(({ access }) => access !== 'public'))(
  '$name refuses a stranger',
  async ({ method, path }) => {
    await copper.api[method](path.replace(/\{\w+\}/g, randomUUID())).expect(401);
  },
);

test.each(ROUTES.filter(({ path }) => path.includes('{slug}')))(
  '$name is 404 without a portal',
  async ({ method, path }) => {
    await copper.api[method](path.replace(/\{\w+\}/g, randomUUID())).expect(404, {
      data: null,
      error: 'Project not found',
    });
  },
);

test('a route that declares nothing refuses everyone', async () => {
  const { AccessGuard } = await importBuilt('auth/guard/access.guard');
  const guard = new AccessGuard({ get: () => undefined });
  await expect(guard.canActivate({ getHandler: () => () => {} })).rejects.toMatchObject({ status: 403 });
});
