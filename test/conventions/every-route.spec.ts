import { randomUUID } from 'node:crypto';
import Ajv from 'ajv';
import addFormats from 'ajv-formats';
import { useCopper } from '../support/copper.js';
import { answer } from '../support/replies.js';
import { OPENAPI, ROUTES } from '../support/routes.js';
import { startSmtp } from '../support/smtp.js';
import {
  bodyFor,
  createTenant,
  fixtureOf,
  pathFor,
  requestFor,
  ROUTES_WITH_FIXTURES,
  shortName,
} from '../support/tenant.js';

const smtp = await startSmtp();
const copper = Object.assign(
  useCopper({ SMTP_URL: smtp.url, COPPER_RATE_LIMITS: 'on', COPPER_SYNCS_PER_MINUTE: '999' }),
  { inbox: smtp.inbox },
);
afterAll(smtp.stop);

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
const ajv = addFormats(new Ajv({ strict: false })).addSchema(
  strict({ components: OPENAPI.components }),
  'api',
);
const inApi = (schema) => JSON.parse(JSON.stringify(strict(schema)).replaceAll('"#/', '"api#/'));

const tenants = [];
const replies = [];
const passwords = [];
const shownOnce = [];
async function newTenant() {
  // All tenants come from one address, and together would pass the limits for it.
  await copper.database.query('DELETE FROM rate_limits');
  return tenants[tenants.push(await createTenant(copper)) - 1];
}
beforeAll(newTenant);

test('the fixtures describe only routes that exist', () => {
  expect(ROUTES.map(shortName)).toEqual(expect.arrayContaining(ROUTES_WITH_FIXTURES));
});

test.each(IN_ORDER)(
  '$name works, answers as openapi.json says, and is audited if it changes something',
  async (route) => {
    await copper.database.query('DELETE FROM rate_limits WHERE key ~ $1', ['sign-in|feedback']);
    const name = shortName(route);
    const { prepare, endsAccess, notAudited } = fixtureOf(route);
    const tenant = endsAccess ? await newTenant() : tenants[0];
    await prepare?.(tenant);
    const body = await bodyFor(route, tenant);
    const idempotencyKey = randomUUID();
    const send = () =>
      requestFor(route, copper.api.as(tenant.team.token), pathFor(route, tenant), body, tenant)
        .set('idempotency-key', idempotencyKey)
        .buffer();
    const reply = await send();
    replies.push([name, JSON.stringify(reply.headers) + reply.text]);
    passwords.push(body?.password);
    if (route.operation.parameters.some((parameter) => parameter.name === 'Idempotency-Key')) {
      const replay = await send().expect(reply.status).expect('idempotent-replayed', 'true');
      const cleared = Object.keys(reply.body).filter(
        (field) => reply.body[field] !== null && replay.body[field] === null,
      );
      expect(replay.body).toEqual({
        ...reply.body,
        ...Object.fromEntries(cleared.map((field) => [field, null])),
      });
      shownOnce.push(...cleared.map((field) => ({ name: `${name} ${field}`, value: reply.body[field] })));
    }

    const documented = route.operation.responses[reply.status];
    expect({ status: reply.status, text: reply.text, isDocumented: !!documented }).toMatchObject({
      isDocumented: true,
    });
    const schema = documented.content?.['application/json']?.schema;
    if (schema && schema.format !== 'binary') {
      ajv.validate(inApi(schema), reply.body);
      expect(ajv.errors).toBeNull();
    }
    if (route.method === 'get') return;
    const entries = await copper.database.query('SELECT FROM audit_entries WHERE request_id = $1', [
      reply.headers['x-request-id'],
    ]);
    // What a portal's visitors do is not audited.
    expect(entries.length > 0).toBe(!notAudited && !name.includes('/projects/'));
  },
);

test('what a replay leaves out is not in the database', async () => {
  const dump = JSON.stringify(await copper.dump());

  expect(shownOnce.map(({ name }) => name)).toContain('POST /teams/{team}/webhooks secret');
  expect(shownOnce.filter(({ value }) => dump.includes(value))).toEqual([]);
});

test('after all of that, no token, key, password or invitation is in a log, a reply or the database', async () => {
  const { site, team, key, endpointToken } = await newTenant();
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
    ...tenants.flatMap(({ secrets }) => secrets),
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
