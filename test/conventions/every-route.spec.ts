import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { useCopper } from '../support/copper.js';
import { answer, withModules } from '../support/replies.js';
import { OPENAPI, ROUTES } from '../support/routes.js';
import { startSmtp } from '../support/smtp.js';
import { bodyFor, createWorld, pathFor, requestFor, shortName } from '../support/world.js';

const smtp = await startSmtp();
const copper = Object.assign(
  useCopper({ SMTP_URL: smtp.url, COPPER_RATE_LIMITS: 'on', COPPER_SYNCS_PER_MINUTE: '999' }),
  { inbox: smtp.inbox },
);
afterAll(smtp.stop);

/** These end the world that they are called in. */
const FINAL = ['POST /auth/logout', 'DELETE /account', 'POST T/leave', 'DELETE T'];
const PREPARE = {
  'POST S/sync/confirm-removal': ({ site }) => site.sync(withModules({})),
  'POST S/roadmap-items/{id}/restore': ({ site, ids }) =>
    site.delete(`/roadmap-items/${ids['roadmap-items']}`),
};
/** They change nothing, or only a session; a deleted team's log goes with it. Nor are a portal's visitors audited. */
const UNAUDITED = [
  ...[
    'POST /auth/login',
    'POST /auth/send-code',
    'POST /auth/preview-invitation',
    'POST /auth/logout',
    'DELETE T',
  ],
  ...['POST S/integration/test', 'POST S/roadmap-items/preview'],
];

const rank = ({ method, path }) =>
  method === 'get' ? 0 : method === 'delete' ? 1000 - path.length + Number(path.endsWith('{site}')) * 500 : 1;
// A stream never ends, so portal/feedback.spec.ts tests it.
const IN_ORDER = ROUTES.filter(({ path }) => !path.endsWith('/stream')).toSorted((a, b) => rank(a) - rank(b));

/** OpenAPI 3.0 as JSON Schema, with no field allowed that it does not name. */
const strict = (document) =>
  JSON.parse(JSON.stringify(document), (_, node) => {
    if (node?.properties && node.type === 'object') node.additionalProperties ??= false;
    if (node?.nullable !== true) return node;
    const { nullable, ...schema } = node;
    return { anyOf: [schema, { type: 'null' }] };
  });
const ajv = addFormats(new Ajv({ strict: false }));

const [worlds, replies, passwords] = [[], [], []];
const newWorld = async () => worlds[worlds.push(await createWorld(copper)) - 1];
beforeAll(newWorld);

test.each(IN_ORDER)(
  '$name works, answers as openapi.json says, and is audited if it changes something',
  async (route) => {
    await copper.database.query('DELETE FROM rate_limits WHERE key LIKE $1', ['sign-in%']);
    const name = shortName(route);
    const world = FINAL.includes(name) ? await newWorld() : worlds[0];
    await PREPARE[name]?.(world);
    const body = await bodyFor(route, world);
    const reply = await requestFor(
      route,
      copper.api.as(world.team.token),
      pathFor(route, world),
      body,
      world,
    ).buffer();
    replies.push([name, JSON.stringify(reply.headers) + reply.text]);
    passwords.push(body?.password);

    const documented = route.operation.responses[reply.status];
    expect({ status: reply.status, text: reply.text, isDocumented: !!documented }).toMatchObject({
      isDocumented: true,
    });
    const schema = documented.content?.['application/json']?.schema;
    if (schema && schema.format !== 'binary') {
      ajv.validate(strict({ ...schema, components: OPENAPI.components }), reply.body);
      expect(ajv.errors).toBeNull();
    }
    if (route.method === 'get') return;
    const entries = await copper.database.query('SELECT FROM audit_entries WHERE request_id = $1', [
      reply.headers['x-request-id'],
    ]);
    expect(entries.length > 0).toBe(!UNAUDITED.includes(name) && !name.includes(' P/'));
  },
);

test('after all of that, no token, key, password or invitation is in a log, a reply or the database', async () => {
  const { site, team, key, endpointToken } = await newWorld();
  await site.sync((request, response) => answer(500, {}, request.url)(request, response));
  await key.get(`/sites?api_key=${key.key}`).expect(400);
  const repeatable = await team
    .post('/api-keys', { name: 'Again', scopes: ['read'] })
    .set('idempotency-key', 'k')
    .expect(201);
  smtp.refuse = () => 451;
  await copper.api.ok('post', '/api/v1/auth/send-code', { email: team.login.email });
  expect(site.endpoint.requests[0].url).toContain(endpointToken);

  const planted = [
    ...worlds.flatMap((world) => [
      world.endpointToken,
      world.key.key,
      world.team.login.password,
      world.team.token,
      world.invitation.token,
      world.webhook.secret,
      world.subscriptionToken,
      new URL(world.webhookUrl).search,
    ]),
    ...passwords.filter(Boolean),
    repeatable.body.key,
    'smtp/secret',
    'Your code is',
    copper.variables.COPPER_ENCRYPTION_KEYS,
  ];
  const dump = await copper.dump();
  expect(dump.outgoing_mails).not.toBeNull();
  const places = [['logs', JSON.stringify(copper.logs)], ...Object.entries(dump), ...replies];
  expect(
    places.flatMap(([place, text]) =>
      planted.filter((secret) => text?.includes(secret)).map((secret) => `${secret} in ${place}`),
    ),
  ).toEqual([]);
});
