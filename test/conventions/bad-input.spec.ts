import { useCopper } from '../support/copper.js';
import { ROUTES } from '../support/routes.js';
import { bodyFor, createWorld, pathFor, requestFor } from '../support/world.js';

const copper = useCopper();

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

let world;
beforeAll(async () => (world = await createWorld(copper)));

test.each(
  ROUTES.filter(({ body, query }) => body || query.length > 0).filter(
    ({ path }) => !path.endsWith('/stream'),
  ),
)('$name never answers bad input with a 500', async (route) => {
  const [path, body] = [pathFor(route, world), await bodyFor(route, world)];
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
  // A session of its own, since a valid attempt may end the others; and no account is deleted by one.
  const { token } = await copper.api.ok('post', '/api/v1/auth/login', world.team.login);
  const safe = attempts.filter(
    ([, sent]) => route.name !== 'DELETE /api/v1/account' || sent.currentPassword !== body.currentPassword,
  );

  const failures = [];
  for (const [url, sent] of safe) {
    const { status } = await requestFor(route, copper.api.as(token), url, sent, world);
    if (status >= 500)
      failures.push([
        url,
        JSON.stringify(sent)?.slice(0, 200),
        copper.logs.findLast(({ err }) => err).err.message,
      ]);
  }
  expect(failures).toEqual([]);
});
