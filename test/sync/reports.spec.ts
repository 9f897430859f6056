import { codesOf } from '../support/client.js';
import { DAY, useCopper } from '../support/copper.js';
import { anItem, answer, withItems } from '../support/replies.js';

const copper = useCopper();
const ODD = withItems(anItem({ status: 'Odd' }));

const reportsOf = async (site) =>
  (await copper.database.query('SELECT FROM sync_reports WHERE site_id = $1', [site.id])).length;

test('runs that find the same share a report, and each is listed, read and exported with its own', async () => {
  const site = await copper.site(ODD);
  const runs = [];
  for (const reply of [ODD, ODD, answer(500), ODD, withItems(anItem()), withItems(anItem({ title: 'New' }))])
    runs.unshift(await site.sync(reply));

  expect(runs.map(({ warnings }) => warnings.length)).toEqual([0, 0, 1, 0, 1, 1]);
  expect(await reportsOf(site)).toBe(2);
  expect(await site.list('/sync-runs')).toEqual(runs);
  for (const run of runs) expect(await site.read(`/sync-runs/${run.id}`)).toEqual(run);
  const { syncRuns } = (await site.team.get('/export').buffer().expect(200)).body;
  const essentials = ({ id, modules, warnings }) => [id, modules, codesOf(warnings)];
  expect(syncRuns.reverse().map(essentials)).toEqual(runs.map(essentials));
});

test("a reply that differs only in its time is still checked for that time's validity", async () => {
  const site = await copper.site(withItems(anItem()));
  const syncAt = async (fetchedAt) =>
    codesOf((await site.sync({ ...withItems(anItem()), fetchedAt })).warnings);
  expect(await syncAt('2026-03-10T09:00:00Z')).toEqual([]);
  expect(await syncAt('2026-03-10T09:15:00Z')).toEqual([]);
  expect(await syncAt('2026-03-10T99:15:00Z')).toEqual(['envelope_field']);
  expect(await syncAt('2026-03-10T09:30:00Z')).toEqual([]);
});

test('a report is deleted with the last run that has it, unless the next run may need it', async () => {
  const site = await copper.site(withItems(anItem()));
  const { key } = await site.team.addKey({ scopes: ['write'] });
  const api = site.as(key);
  await site.sync();
  const { warnings } = await site.sync(ODD);
  await site.sync(answer(500));
  copper.clock.advance(15 * DAY);
  await copper.runCleanup();
  expect(await api.list('/sync-runs')).toMatchObject([{ status: 'failed' }]);
  expect(await reportsOf(site)).toBe(1);

  site.endpoint.reply = ODD;
  await api.ok('post', '/sync');
  expect(await api.list('/sync-runs')).toMatchObject([{ warnings }, { status: 'failed' }]);
});
