import { useCopper } from '../support/copper.js';
import { ROUTES } from '../support/routes.js';
import { bodyFor, createTenant, pathFor, requestFor } from '../support/tenant.js';

const copper = useCopper({ COPPER_QUOTA_API_KEYS: '1000' });

const BODY_VALUES = [
  null,
  '',
  'a\0\ud83d',
  'é'.repeat(5000),
  -1e308,
  [[null]],
  [{ id: {} }],
  JSON.parse('{"constructor":"x","__proto__":{"a":1},"toString":1}'),
];
const asCursor = (position) => Buffer.from(JSON.stringify(position)).toString('base64url');
const QUERY_VALUES = ['%00', '%ED%A0%BD', '1e999', '99999999999', '0000-01-01', 'constructor', "'%25_%5C"];
const CURSORS = [
  '\0',
  2 ** 31,
  '0000-01-01T00:00:00Z',
  ['-date', '0000-01-01', 'x'],
  ['-date', null, null],
].map(asCursor);

let tenant;
let session;
beforeAll(async () => {
  tenant = await createTenant(copper);
  session = tenant.team;
});

/** A key is quicker to check than a session. Both must be new, because a valid attempt can revoke earlier ones. */
async function tokenFor({ operation: { security } }) {
  if (security.length === 0) return undefined;
  const takesKeys = security.some((scheme) => scheme.apiKey);
  if (!takesKeys || (await session.get('/sites')).status === 401)
    session = session.as((await copper.api.ok('post', '/api/v1/auth/login', tenant.team.login)).token);
  if (!takesKeys) return session.token;
  return (await session.ok('post', '/api-keys', { name: 'Bad input', scopes: ['read', 'write'] })).key;
}

test.each(
  ROUTES.filter(({ body, query }) => body || query.length > 0).filter(
    ({ path }) => !path.endsWith('/stream'),
  ),
)('$name never answers bad input with a 500', async (route) => {
  const path = pathFor(route, tenant);
  const body = await bodyFor(route, tenant);
  const fields = [...Object.keys(route.body?.properties ?? {}), 'constructor'];
  const attempts = [
    ...(route.body
      ? fields.flatMap((field) => BODY_VALUES.map((value) => [path, { ...body, [field]: value }]))
      : []),
    ...route.query.flatMap(({ name }) => [
      ...(name === 'cursor' ? CURSORS : QUERY_VALUES).map((value) => [`${path}?${name}=${value}`, body]),
      [`${path}?${name}=a&${name}=b`, body],
    ]),
  ];
  const token = await tokenFor(route);
  // No attempt may delete the account.
  const safe = attempts.filter(
    ([, sent]) => route.name !== 'DELETE /api/v1/account' || sent.currentPassword !== body.currentPassword,
  );

  const failures = [];
  const statuses = new Set();
  for (const [url, sent] of safe) {
    const { status } = await requestFor(route, copper.api.as(token), url, sent, tenant);
    statuses.add(status);
    if (status >= 500)
      failures.push([
        url,
        JSON.stringify(sent)?.slice(0, 200),
        copper.logs.findLast(({ err }) => err).err.message,
      ]);
  }
  expect(failures).toEqual([]);
  // Otherwise the guard has refused every attempt, and the input was never looked at.
  expect([...statuses].filter((status) => ![401, 403, 404].includes(status))).not.toEqual([]);
});
