import { mkdirSync, writeFileSync } from 'node:fs';
import { dirname, join } from 'node:path';
import { click, faultsOf, fill, sees, settled, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { scratchFolder } from '../support/processes.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();
const column = (page, name) => page.getByRole('group', { name, exact: true });
const openAt = (site, path) => open(`${copper.url}/teams/${site.team.slug}${path}`, site.token);

async function siteOf(reply?) {
  const team = await copper.signUp();
  return { ...(await team.addSite(reply)), team };
}

test('a manual card is made in a column, and moves by drag, keyboard and menu; a synced one keeps its column', async () => {
  const site = await siteOf(withItems(anItem()));
  await site.sync();
  const page = await openAt(site, '/planning');
  await click(page, 'Add to Paused');
  await page.keyboard.type('Wish lists\n');
  const card = page.getByRole('listitem').filter({ hasText: 'Wish lists' });
  const arrivesIn = async (name, status) => {
    await sees(column(page, name), 'Wish lists');
    await until(async () => (await site.items('source=manual'))[0].status === status);
  };
  await arrivesIn('Paused', 'paused');

  await card.dragTo(column(page, 'Proposed'));
  await arrivesIn('Proposed', 'proposed');
  await card.getByRole('link').focus();
  await page.keyboard.press('Shift+ArrowRight');
  await arrivesIn('In progress', 'in-progress');
  await page.keyboard.press('Shift+ArrowRight');
  await arrivesIn('Completed', 'completed');
  await page.getByLabel('Move Wish lists').selectOption('paused');
  await arrivesIn('Paused', 'paused');

  await page.getByRole('link', { name: 'Gift cards' }).press('Shift+ArrowRight');
  await sees(column(page, 'Proposed'), 'Gift cards');
  expect(await page.getByLabel('Move Gift cards').count()).toBe(0);
});

test('search, filters, the view and the sort live in the URL', async () => {
  const site = await siteOf();
  for (const [title, phase] of [
    ['Lamp 100%', 1],
    ['Lamp 1000', 2],
    ['Shade', null],
  ])
    await site.addItem({ title, phase, tags: ['a&b'] });
  const page = await openAt(site, '/planning');
  const titles = (expected) =>
    until(async () => (await page.locator('td.main').allTextContents()).join() === expected);

  await click(page, 'Table');
  await click(page, 'Title');
  await titles('Lamp 100%,Lamp 1000,Shade');
  await click(page, 'More filters');
  await page.getByLabel('Tag').selectOption('a&b');
  await page.getByLabel('Search items').pressSequentially('100%');
  await titles('Lamp 100%');
  await page.reload();
  await titles('Lamp 100%');
  expect(Object.fromEntries(new URL(page.url()).searchParams)).toEqual({
    view: 'table',
    sort: 'title',
    tag: 'a&b',
    q: '100%',
  });

  await page.goBack();
  await page.getByLabel('Group by phase').check();
  await sees(page.locator('details', { hasText: 'No phase' }), 'Shade');
  await page.getByLabel('Search items').fill('nothing');
  await click(page, 'Clear the filters');
  await titles('Lamp 100%,Lamp 1000,Shade');
});

test("the editor previews, keeps its draft through a reload and someone else's save, and history shows the diff", async () => {
  const site = await siteOf();
  const { id } = await site.addItem({ description: 'First line\n\n- [ ] Print' });
  const page = await openAt(site, `/sites/${site.id}/items/${id}`);
  page.tolerated.push(/412/);
  await page.getByRole('checkbox', { name: 'Print' }).click();
  await sees(page, '1/1');

  await click(page, 'Edit');
  await fill(page, { Description: '**My** line\n\n- [x] Print' });
  await page.reload();
  await click(page, 'Preview');
  await page.locator('.preview strong', { hasText: 'My' }).waitFor();

  await site.ok('patch', `/roadmap-items/${id}`, {
    title: 'Their title',
    description: 'Their line\n\n- [x] Print',
  });
  await click(page, 'Save');
  await sees(page, 'Someone else saved this item first');
  await sees(page, '+ Their line');
  expect(await faultsOf(page)).toEqual([]);
  await click(page, 'Save mine over theirs');

  await page.getByRole('heading', { name: 'Their title' }).waitFor();
  await sees(page.locator('del'), '− Their line');
  await sees(page.locator('ins'), '+ **My** line');
});

test('an item is deleted and restored', async () => {
  const site = await siteOf();
  const page = await openAt(site, `/sites/${site.id}/items/${(await site.addItem()).id}`);
  await click(page, 'Delete');

  await sees(page, 'This item was removed');
  await click(page, 'Restore');
  await sees(page, 'restored it');
  expect(await site.items()).toHaveLength(1);
});

test('dropped files are tried dry first, then imported, and can be exported', async () => {
  const site = await siteOf();
  const page = await openAt(site, `/sites/${site.slug}/import`);
  const dataTransfer = await page.evaluateHandle(() => {
    const transfer = new DataTransfer();
    transfer.items.add(new File(['title,status,date\nLamp,paused,03/04/2026'], 'plan.csv'));
    return transfer;
  });
  await page.locator('.dropzone').dispatchEvent('drop', { dataTransfer });
  await sees(page, 'can be read in more than one way');
  await page.getByLabel('Order of dates').selectOption('day-first');
  await page.getByText('can be read in more than one way').waitFor({ state: 'detached' });
  await sees(page, 'This is a dry run');
  expect(await site.items()).toEqual([]);

  await click(page, 'Apply 1 change');
  await click(page, 'Open the board');
  await sees(column(page, 'Paused'), 'Apr 3, 2026');
  await click(page, 'Export');
  const [download] = await Promise.all([page.waitForEvent('download'), click(page, 'A spreadsheet (CSV)')]);
  expect(download.suggestedFilename()).toBe(`${site.slug}-roadmap.csv`);
});

test("an import's mapping is corrected in the preview, which says what becomes public, and is remembered", async () => {
  const site = await siteOf();
  const page = await openAt(site, `/sites/${site.slug}/import`);
  const choose = (name, text) =>
    page
      .locator('input[type=file]')
      .setInputFiles({ name, mimeType: 'text/plain', buffer: Buffer.from(text) });
  await choose('plan.csv', 'Wunsch;Stand;NDA\nLampe;Im Ofen;ja\nSchirm;Im Ofen;nein');
  await page.getByLabel('Field of Wunsch').selectOption('title');
  await sees(page, '2 items would become public');
  await page.getByLabel('Field of NDA').selectOption('private');
  await sees(page, '1 item would become public');
  await page.getByLabel('Field of Stand').selectOption('status');
  await page.getByLabel('Meaning of Im Ofen').selectOption('in-progress');
  await sees(page.getByRole('group', { name: 'Files and rows' }), 'In progress');
  await click(page, 'Apply 2 changes');
  await sees(page, 'This site remembers 4 corrections');
  expect(await site.items('private=true')).toMatchObject([{ title: 'Lampe', status: 'in-progress' }]);

  await choose('ROADMAP.md', '- [ ] Plug\n- [x] Cord');
  await sees(page, 'seems to hold a whole roadmap');
  await page.getByLabel('Split').selectOption('tasks');
  await sees(page, 'Apply 2 changes');
  await click(page, 'Forget them');
  await click(page.getByRole('dialog'), 'Forget them');
  await page.getByText('This site remembers').waitFor({ state: 'detached' });
});

test("a tracker's export is private in the preview, until one click publishes it", async () => {
  const site = await siteOf();
  const page = await openAt(site, `/sites/${site.slug}/import`);
  const choose = (rows) =>
    page.locator('input[type=file]').setInputFiles({
      name: 'export.csv',
      mimeType: 'text/csv',
      buffer: Buffer.from(`Issue key,Summary,Security Level\n${rows}`),
    });
  await choose('A-1,Lamp,\nA-2,Shade,\nA-3,Leak,Staff');
  await sees(page, '2 new items will be private');
  await click(page, 'Publish 2 items');
  await sees(page, '2 items would become public');
  await click(page, 'Apply 3 changes');
  await sees(page, 'The import is done');
  expect(await site.items('private=true')).toMatchObject([{ title: 'Leak' }]);

  // The choice does not carry over to other files.
  await choose('A-1,Lamp,\nA-4,Bulb,');
  await sees(page, '1 new item will be private');
  await click(page, 'Apply 1 change');
  await sees(page, '1 new item is private');
  expect(await site.items('private=true')).toMatchObject([{ title: 'Bulb' }, { title: 'Leak' }]);
});

test('a dropped folder is sent with its subfolders and without its images', async () => {
  const site = await siteOf();
  const folder = scratchFolder();
  for (const name of ['lamp/index.md', 'lamp/photo.png', '_drafts/shade.md']) {
    mkdirSync(dirname(join(folder, name)), { recursive: true });
    writeFileSync(join(folder, name), '# Page');
  }
  const page = await openAt(site, `/sites/${site.slug}/import`);
  const { x, y } = await page.locator('.dropzone').boundingBox();
  // Only the browser itself can make a drop that holds a folder.
  const browser = await page.context().newCDPSession(page);
  const data = { items: [], files: [folder], dragOperationsMask: 1 };
  for (const type of ['dragEnter', 'dragOver', 'drop'])
    await browser.send('Input.dispatchDragEvent', { type, x: x + 20, y: y + 20, data });

  await sees(page, '2 files chosen');
  await click(page, 'Apply 2 changes');
  await sees(page, 'The import is done');
  expect(await site.items('private=false')).toMatchObject([{ slug: 'lamp' }]);
  expect(await site.items('private=true')).toMatchObject([{ slug: 'shade' }]);
});

test('an item is made private in the editor, and found by the filter', async () => {
  const site = await siteOf();
  await site.addItem({ title: 'Open plan' });
  const { id } = await site.addItem({ title: 'Covert plan' });
  const page = await openAt(site, `/sites/${site.slug}/items/${id}/edit`);
  await page.getByLabel('Private: only the team sees it').check();
  await click(page, 'Save');
  await sees(page, 'Private no → yes');

  await page.goto(`/teams/${site.team.slug}/planning`);
  await click(page, 'More filters');
  await page.getByLabel('Privacy').selectOption('true');
  await page.getByText('Open plan').waitFor({ state: 'detached' });
  await sees(page.locator('.card'), 'Private');
});

test('with 5,000 items a view holds only a page of them, and counts them all', async () => {
  const site = await siteOf();
  const rows = Array.from({ length: 5000 }, (_, row) => `Item ${row},paused,${row % 100}`);
  await site.upload({ 'plan.csv': `title,status,phase\n${rows.join('\n')}` }).expect(200);
  const page = await openAt(site, '/planning');
  await sees(column(page, 'Paused'), '5,000');
  await click(column(page, 'Paused'), 'Show more');
  await until(async () => (await page.locator('.card').count()) === 60);

  for (const query of ['view=table', 'group=phase', 'view=timeline']) {
    await page.goto(`/teams/${site.team.slug}/planning?${query}`);
    await settled(page);
    expect(await page.locator('*').count()).toBeLessThan(3000);
  }
});
