import { randomBytes } from 'node:crypto';
import { once } from 'node:events';
import { get } from 'node:http';
import { text as readText } from 'node:stream/consumers';
import { useCopper } from '../support/copper.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper({ COPPER_MAX_IMPORT_MIB: '20' });
const EXTENSIONS = { markdown: 'zip', csv: 'csv', copper: 'json' };

const noise = (bytes) => randomBytes(bytes / 2).toString('hex');
const DESCRIPTIONS = [
  ...Array.from({ length: 6 }, () => `"Quoted", ü😀\\\r\n},{${noise(1_900_000)}`),
  `=1+1${'\u0001'.repeat(100_000)}`,
  `${' \n'.repeat(20_000)}padded\n\n`,
  '',
];

let from;
const exported = {};
const contentOf = ({ id }) =>
  copper.database.query(
    'SELECT slug, title, status, tags, md5(description) FROM roadmap_items WHERE site_id = $1 ORDER BY slug',
    [id],
  );

beforeAll(async () => {
  from = await copper.site();
  for (const [index, description] of DESCRIPTIONS.entries())
    await from.addItem(anItem({ slug: `item-${index}`, description, tags: ['a, b'] }));
  for (const format of Object.keys(EXTENSIONS)) {
    const sent = from.get(`/roadmap-export?format=${format}`).set('accept-encoding', 'identity');
    exported[format] = (await sent.responseType('blob').expect(200)).body;
  }
});

test.each(Object.entries(EXTENSIONS))(
  'a %s export of over 10 MiB imports whole',
  async (format, extension) => {
    const to = await copper.site();
    const { body } = await to.upload({ [`export.${extension}`]: exported[format] }).expect(200);
    expect(body).toMatchObject({ created: DESCRIPTIONS.length, skipped: 0 });
    expect(new Set(body.entries.map(({ path }) => path)).size).toBe(DESCRIPTIONS.length);
    expect(await contentOf(to)).toEqual(await contentOf(from));
  },
);

test('an entry of a large export is a duplicate of one in an earlier file', async () => {
  const to = await copper.site();
  const files = { 'item-5.md': '# First', 'export.csv': exported.csv };
  const { body } = await to.upload(files, 'dryRun').expect(200);
  expect(body.entries.filter(({ outcome }) => outcome === 'skipped')).toMatchObject([{ slug: 'item-5' }]);
});

test.each(['csv', 'copper'])(
  'a %s export that was cut short is refused, and removes nothing',
  async (format) => {
    const before = await contentOf(from);
    const files = { [`export.${EXTENSIONS[format]}`]: exported[format].subarray(0, 11e6) };
    expect((await from.upload(files, 'prune=true').expect(413)).body.detail).toContain(
      'as they were downloaded',
    );
    expect(await contentOf(from)).toEqual(before);
  },
);

test("exports are refused past the operator's limit", async () => {
  const { body } = await from.upload({ 'a.csv': exported.csv, 'b.csv': exported.csv }).expect(413);
  expect(body.detail).toContain('at most 20 MiB');
});

test('a client that does not read holds no transaction, and gets the team as it was when it asked', async () => {
  const { team } = from;
  const headers = { authorization: `Bearer ${team.token}` };
  const [response] = await once(get(`${copper.url}${team.path}/export`, { headers }), 'response');
  await from.addItem({ title: 'Added meanwhile' });
  await until(async () => {
    const open = await copper.database.query(
      'SELECT 1 FROM pg_stat_activity WHERE datname = current_database() AND xact_start IS NOT NULL',
    );
    return open.length === 1;
  });

  const text = await readText(response);
  expect(text.includes('Added meanwhile')).toBe(false);
  expect(JSON.parse(text).roadmapItems).toHaveLength(DESCRIPTIONS.length);
});

test("an item's history is paged by size", async () => {
  const site = await copper.site();
  const { id } = await site.addItem({ description: noise(700_000) });
  for (let edit = 0; edit < 2; edit += 1)
    await site.ok('patch', `/roadmap-items/${id}`, { description: noise(700_000) });

  expect((await site.read(`/roadmap-items/${id}/history`)).data).toHaveLength(1);
  expect((await site.list(`/roadmap-items/${id}/history`)).map(({ version }) => version)).toEqual([3, 2, 1]);
});

test("a site's runs are paged by size", async () => {
  const site = await copper.site(withItems(anItem({ status: 'Doing' })));
  for (let run = 0; run < 3; run += 1) await site.sync();
  await copper.database.query(
    `UPDATE sync_reports SET warnings = to_jsonb(array_fill(warnings -> 0, ARRAY[400])) WHERE site_id = $1`,
    [site.id],
  );

  expect((await site.read('/sync-runs')).data).toHaveLength(2);
  expect(await site.list('/sync-runs')).toHaveLength(3);
});
