import { useCopper } from '../support/copper.js';
import { resolveSchema, ROUTES } from '../support/routes.js';
import { until } from '../support/until.js';
import { bodyFor, createTenant, pathFor, requestFor } from '../support/tenant.js';

const copper = useCopper();
const TEAM_ROUTES = ROUTES.filter(({ path }) => path.includes('{team}'));
let ours;
let theirs;
let before;

beforeAll(async () => {
  [ours, theirs] = [await createTenant(copper), await createTenant(copper)];
  // A key's first use updates its row, which must not count as a change below.
  await ours.key.read('/sites');
  await until(async () => (await copper.dump()).outgoing_mails === null);
  await until(
    async () => (await copper.database.query('SELECT FROM webhooks WHERE claim_id IS NOT NULL')).length === 0,
  );
  before = await copper.dump();
});

const idsOf = ({ team, site, ids }) => [...new Set([team.id, team.user.id, site.id, ...Object.values(ids)])];

/** Copies of a value with one UUID that its schema allows replaced, for each such place. */
function withForeignId(schema, value, id) {
  const { type, format, properties, items } = resolveSchema(schema);
  if (format === 'uuid') return [id];
  if (type === 'array') return withForeignId(items, value?.[0], id).map((entry) => [entry]);
  return Object.entries(properties ?? {}).flatMap(([name, field]) =>
    withForeignId(field, value?.[name], id).map((each) => ({ ...value, [name]: each })),
  );
}

async function attemptsAt(route) {
  const path = pathFor(route, ours);
  const body = await bodyFor(route, ours);
  const names = ['team', 'site', 'id'].filter((name) => route.path.includes(`{${name}}`));
  // Each parameter is taken from the other team alone, and then together with all the parameters after it.
  const foreignSets = [
    ...names.map((name) => [name]),
    ...names.slice(0, -1).map((_, index) => names.slice(index)),
  ];
  const takesIds = route.query.filter(
    ({ name, schema }) => name === 'site' || (schema.items ?? schema).format === 'uuid',
  );
  return [
    ...foreignSets.map((foreign) => [
      pathFor(route, ours, Object.fromEntries(foreign.map((name) => [name, theirs]))),
      body,
    ]),
    [path.replace(ours.team.id, theirs.team.slug), body],
    ...takesIds.flatMap(({ name }) => idsOf(theirs).map((id) => [`${path}?${name}=${id}`, body])),
    ...(route.body
      ? idsOf(theirs).flatMap((id) => withForeignId(route.body, body, id).map((each) => [path, each]))
      : []),
  ];
}

test.each(TEAM_ROUTES)(
  "$name, with another team's ids in its path, query or body, is 404 and changes nothing",
  async (route) => {
    const takesKeys = route.operation.security.some((scheme) => scheme.apiKey);
    for (const token of takesKeys ? [ours.team.token, ours.key.token] : [ours.team.token]) {
      for (const [path, body] of await attemptsAt(route)) {
        const { status } = await requestFor(route, copper.api.as(token), path, body);
        expect({ path, body, status }).toEqual({ path, body, status: 404 });
      }
    }
    expect(await copper.dump()).toEqual(before);
  },
);

test.each(ROUTES.filter(({ method, access }) => method === 'get' && access !== 'public'))(
  '$name shows nothing of another team',
  async (route) => {
    const { text } = await copper.api.as(ours.team.token).get(pathFor(route, ours)).buffer().expect(200);
    expect(idsOf(theirs).filter((id) => text?.includes(id))).toEqual([]);
  },
);

describe('a key for another site of the same team', () => {
  let key;
  let site;
  beforeAll(async () => {
    site = await ours.team.addSite();
    key = await ours.team.addKey({ scopes: ['write'], siteId: site.id });
  });

  test.each(TEAM_ROUTES)('neither reaches nor sees this site through $name', async (route) => {
    const send = async (tenant) =>
      requestFor(
        route,
        copper.api.as(key.token),
        pathFor(route, ours, { site: tenant }),
        await bodyFor(route, ours),
      );
    const { status, text } = await send(ours);
    expect(
      route.path.includes('{site}')
        ? [404]
        : route.method === 'get' && !route.path.includes('{id}')
          ? [200, 403]
          : [403, 404],
    ).toContain(status);
    expect(text).not.toContain(ours.site.id);
    if (route.path.includes('{site}') && route.path.includes('{id}'))
      expect((await send({ ...ours, site })).status).toBe(404);
  });
});

test('Postgres refuses a row that crosses teams', async () => {
  // Events have no foreign key. analytics/ingest.spec.ts tests the check that takes its place.
  const tables = await copper.database.query(
    "SELECT table_name AS name FROM information_schema.columns WHERE table_schema = 'public' AND column_name = 'site_id' AND table_name !~ '^(audit_entries|analytics_events)'",
  );
  await ours.team.addKey({ siteId: ours.site.id });
  for (const row of [
    "site_upgrades VALUES ($1, $2, '9999-01-01')",
    "error_backlogs VALUES ($1, $2, '9999-01-01')",
    "metric_rollups VALUES ($1, $2, '', '', '', now(), '', false, 0, 0, 0, 0, 0, 0, 0)",
  ])
    await copper.database.query(`INSERT INTO ${row}`, [ours.team.id, ours.site.id]);
  expect(tables.length).toBeGreaterThan(8);
  for (const { name } of tables) {
    const move = `UPDATE ${name} SET team_id = $1 WHERE site_id = $2`;
    await expect(copper.database.query(move, [theirs.team.id, ours.site.id])).rejects.toThrow('foreign key');
  }
});
