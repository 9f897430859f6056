import { join } from 'node:path';
import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { addForm } from '../support/forms.js';
import { openBoard, titlesOf } from '../support/portal.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();
const openAt = ({ team }, path) => open(`${copper.url}/teams/${team.slug}${path}`, team.token);
const valueOf = (page, label) => page.getByLabel(label, { exact: true }).inputValue();

/** The dashboard reads its data again when its tab is shown. */
const comeBackUntil = (page, check) =>
  until(async () => {
    await page.evaluate(() => window.dispatchEvent(new Event('visibilitychange')));
    return check();
  });

test("saving a site's domain keeps someone else's rename, before and after the page has learnt of it", async () => {
  const site = await copper.site();
  const page = await openAt(site, `/sites/${site.slug}`);
  await fill(page, { Domain: 'Lamps.example' });
  await site.ok('patch', '', { name: 'Lamps' });
  await comeBackUntil(page, () => page.getByRole('heading', { name: 'Lamps' }).isVisible());
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await site.read('')).toMatchObject({ name: 'Lamps', domain: 'lamps.example' });

  page.tolerated.push(/412/);
  await site.ok('patch', '', { domain: 'shades.example' });
  await fill(page, { Name: 'Shades' });
  await click(page, 'Save');
  await sees(page, 'nothing was saved');
  await until(async () => (await valueOf(page, 'Domain')) === 'shades.example');
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await site.read('')).toMatchObject({ name: 'Shades', domain: 'shades.example' });
});

test('a field that both have edited keeps what was typed, and says so', async () => {
  const site = await copper.site();
  const page = await openAt(site, `/sites/${site.slug}`);
  await fill(page, { Name: 'Mine' });
  await site.ok('patch', '', { name: 'Theirs' });
  await comeBackUntil(page, () => page.getByText('Saving replaces that change.').isVisible());
  expect([await valueOf(page, 'Name'), await faultsOf(page)]).toEqual(['Mine', []]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, 'overtaken.png') });
});

test("lists, boxes and longer texts follow someone else's change, and what was typed stays", async () => {
  const portal = await openBoard(copper);
  const page = await openAt(portal, `/portal/setup?site=${portal.slug}`);
  await fill(page, { 'Public name': 'Lamps' });
  await page.getByLabel('Paused').check();
  const theirs = { ideas: 'moderated', showsPlanning: true, hiddenTags: ['internal'] };
  await portal.configure({ ...theirs, hiddenStatuses: ['proposed'] });
  await comeBackUntil(page, async () => (await valueOf(page, 'Ideas')) === 'moderated');
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await portal.read('/portal')).toMatchObject({
    ...theirs,
    name: 'Lamps',
    hiddenStatuses: ['proposed', 'paused'],
  });
});

test("a form's rules and recipients each keep someone else's change", async () => {
  const site = await copper.site();
  const form = await addForm(copper, site);
  const page = await openAt(site, `/sites/${site.slug}/forms/${form.id}`);
  const stored = () => site.read(`/forms/${form.id}`);
  await click(page, 'Routing');
  await page.getByLabel('Add a recipient').selectOption('team:');
  await form.configure({
    rules: [{ when: { operator: 'contains', field: '*', value: 'casino' }, action: 'spam' }],
  });
  await comeBackUntil(page, () => page.getByText('Rule 1').isVisible());
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await stored()).toMatchObject({ recipients: [{ type: 'team' }], rules: [{ action: 'spam' }] });

  await fill(page, { Value: 'poker' });
  await form.configure({ recipients: [] });
  await comeBackUntil(
    page,
    async () => (await page.getByRole('checkbox', { name: 'Every member' }).count()) === 0,
  );
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await stored()).toMatchObject({ recipients: [], rules: [{ when: { value: 'poker' } }] });
});

test("a dialog keeps someone else's change, and a tag with a comma that nobody has edited", async () => {
  const portal = await openBoard(copper);
  const { id } = await portal.visitor().propose();
  const page = await openAt(portal, `/sites/${portal.slug}/ideas/${id}`);
  await click(page, 'Edit');
  await fill(page, { Title: 'Night mode' });
  const theirs = { description: 'For reading in bed.', tags: ['look, feel'] };
  await portal.ok('patch', `/ideas/${id}`, theirs);
  await comeBackUntil(page, async () => (await valueOf(page, 'Description')) === theirs.description);
  await click(page, 'Save');
  await page.getByRole('dialog').waitFor({ state: 'detached' });
  expect(await portal.read(`/ideas/${id}`)).toMatchObject({ ...theirs, title: 'Night mode' });
});

test.each(['board', 'table', 'timeline'])(
  'in the %s, a bulk edit and Delete spare the selected items that a filter now hides',
  async (view) => {
    const site = await copper.site();
    const items = [];
    for (const title of ['Bulb', 'Lamp', 'Shade'])
      items.push(await site.addItem({ title, priority: 'high' }));
    const targetDate = new Date().toISOString().slice(0, 10);
    await site.team.ok('post', '/roadmap-items/plan', { itemIds: items.map(({ id }) => id), targetDate });
    const page = await openAt(site, `/planning?view=${view}&priority=high`);
    await page.getByLabel('Select Bulb').check();
    await page.getByLabel('Set priority').selectOption('low');
    await page.getByLabel('Select Bulb').waitFor({ state: 'detached' });
    expect(await page.getByRole('group', { name: 'Edit the selected items' }).count()).toBe(0);

    await page.getByLabel('Select Lamp').check();
    await page.getByLabel('Set status').selectOption('paused');
    await until(async () => (await site.items('status=paused')).length > 0);
    expect(titlesOf(await site.items('status=paused'))).toEqual(['Lamp']);
    await page.getByLabel('Select Shade').check();
    await sees(page, '2 selected');
    await site.ok('patch', `/roadmap-items/${items[2].id}`, { priority: 'low' });
    await comeBackUntil(page, () => page.getByText('1 selected').isVisible());
    await click(page, 'Delete');
    await sees(page, 'Deleted “Lamp”.');
    expect(titlesOf(await site.items())).toEqual(['Bulb', 'Shade']);
  },
);
