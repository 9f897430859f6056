import { useCopper } from '../support/copper.js';

const copper = useCopper();
let team;
let list;

beforeAll(async () => {
  team = await copper.signUp();
  for (let site = 0; site < 20; site += 1) await team.ok('post', '/sites', { name: `Site ${site}` });
  await copper.database.query(`
    INSERT INTO roadmap_items (id, team_id, site_id, source, slug, title, sort_title, status, date, priority, phase, tags,
      summary, description, search_text, search_signature, content_hash, tasks_total, tasks_completed, version, created_at, updated_at)
    SELECT md5(site.slug || ':' || n)::uuid, team_id, site.id, 'synced', n, n, md5(n::text), (enum_range(NULL::item_status))[1 + n % 4],
      date '2020-01-01' + nullif(n % 2000, 0), (enum_range(NULL::item_priority))[n % 5], nullif(n % 7, 0), ARRAY['tag-' || n % 1000],
      '', '', '', '', '', 0, 0, 1, now(), now() - n % 50 * interval '1 day'
    FROM sites site, generate_series(1, 2000) n;
    ANALYZE roadmap_items`);

  const db = await copper.service('platform/database/database', 'Database');

  const { queryDirect, routeDirectQueries } = await importBuilt('platform/database/direct-query');
  const service = await copper.service('roadmap/browse/item-list.service', 'ItemListService');
  // The real service and database, with each of its queries also run under EXPLAIN.
  list = async (query) => {
    const plans = [];
    const explaining = { site: db.site };
    routeDirectQueries(explaining, async (statement) => {
      const { rows } = await db.pool.query(
        `EXPLAIN (ANALYZE, VERBOSE, FORMAT JSON) ${statement.text}`,
        statement.values,
      );
      plans.push(rows[0]['QUERY PLAN'][0].Plan);
      return queryDirect(db, statement);
    });
    return {
      ...(await service.list(
        { teamId: team.id },
        { limit: 50, removed: 'false', sort: '-date', ...query },
        explaining,
      )),
      plans,
    };
  };
});

const nodesOf = (plan) => [plan, ...(plan.Plans ?? []).flatMap(nodesOf)];
const SORTS = ['date', 'updatedAt', 'createdAt', 'title', 'status', 'priority', 'phase'];

test.each([
  ...SORTS.flatMap((sort) => [
    [{ sort }, 100],
    [{ sort: `-${sort}` }, 100],
  ]),
  [{ status: ['paused'], priority: ['high'] }, 2000],
  [{ tag: ['tag-7'] }, 2000],
  [{ site: ['site-3'] }, 2000],
  [{ modifiedSince: new Date(Date.now() + 86_400_000) }, 100],
])(
  'among 40,000 items, two pages of %j come from an index, reading at most %d rows and no description',
  async (query, most) => {
    const first = await list(query);
    const second = first.nextCursor ? await list({ ...query, cursor: first.nextCursor }) : first;
    const scans = [...first.plans, ...second.plans].flatMap(nodesOf).filter((node) => node['Relation Name']);

    expect(scans.length).toBeGreaterThan(0);
    for (const scan of scans) {
      expect(scan['Node Type']).not.toBe('Seq Scan');
      expect(scan['Actual Rows'] + (scan['Rows Removed by Filter'] ?? 0)).toBeLessThanOrEqual(most);
      expect(scan.Output.join()).not.toContain('description');
    }
  },
);
