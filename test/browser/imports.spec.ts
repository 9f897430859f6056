import { join } from 'node:path';
import iconv from 'iconv-lite';
import { click, faultsOf, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';

const copper = useCopper();
const open = useBrowser();
const openAt = (site, path) => open(`${copper.url}/teams/${site.team.slug}${path}`, site.team.token);
const choose = (page, name, buffer) =>
  page.locator('input[type=file]').setInputFiles({ name, mimeType: 'text/plain', buffer });

async function check(page, name) {
  expect(await faultsOf(page)).toEqual([]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}.png`), fullPage: true });
}

async function chooseCyrillic(page, name, text) {
  await choose(page, name, iconv.encode(text, 'win1251'));
  await sees(page, 'it is not valid UTF-8');
  await check(page, `${name}-refused`);
  await page.getByLabel('Encoding').selectOption('windows-1251');
  await sees(page, 'Лампа');
  await check(page, name);
}

test('a roadmap in Windows-1251 is read once that is chosen', async () => {
  const site = await copper.site();
  const page = await openAt(site, `/sites/${site.slug}/import`);
  await chooseCyrillic(page, 'plan.csv', 'title,status\nЛампа,paused');
  await click(page, 'Apply 1 change');
  await sees(page, 'The import is done');
  expect(await site.items()).toMatchObject([{ title: 'Лампа' }]);
});

test.each([
  ['people', 'people.csv', 'email,name\na@example.com,Лампа', '/people', { name: 'Лампа' }],
  ['changelog', 'CHANGELOG.md', '## 1.0.0 - 2026-03-10\n\nЛампа', '/changelog-entries', { content: 'Лампа' }],
])('the dialog for %s offers the encoding too', async (screen, name, text, list, stored) => {
  const site = await copper.site();
  const page = await openAt(site, `/${screen}`);
  page.tolerated.push(/400 \(Bad Request\)/);
  const dialog = page.getByRole('dialog');
  await click(page, 'Import');
  await chooseCyrillic(page, name, text);
  await dialog.getByRole('button', { name: 'Import the' }).click();
  await dialog.waitFor({ state: 'detached' });
  expect(await site.list(list)).toMatchObject([stored]);
});

test("the preview of people takes the column of the site's ids, and names what it would overwrite", async () => {
  const site = await copper.site();
  await site.ok('post', '/people', { externalId: '1', email: 'a@example.com', name: 'Ay' });
  const page = await openAt(site, '/people');
  await click(page, 'Import');
  await choose(page, 'people.csv', Buffer.from('id,email,name\n1,b@example.com,Bee'));
  await sees(page, 'Rows are matched by their address');
  await page.getByLabel('Id column').fill('id');
  await click(page, 'Show the preview');
  await sees(page, 'Overwrites your address, name');
  await check(page, 'people-overwritten');
  expect(await site.list('/people')).toMatchObject([{ name: 'Ay' }]);
});

test('the preview of a roadmap names the edits that stay and those that go', async () => {
  const site = await copper.site();
  const file = (status) => `title,status,description\nLamp,${status},`;
  await site.upload({ 'plan.csv': file('proposed') }).expect(200);
  const path = `/roadmap-items/${(await site.items())[0].id}`;
  await site.ok('patch', path, { status: 'in-progress', description: 'Ours' });

  const page = await openAt(site, `/sites/${site.slug}/import`);
  await choose(page, 'plan.csv', Buffer.from(file('paused')));
  await sees(page, 'Overwrites your status');
  await sees(page, 'Keeps your description');
  await check(page, 'roadmap-edits');
  await page.getByLabel('Also overwrite').check();
  await sees(page, 'Overwrites your status, description');
  await click(page, 'Apply 1 change');
  await sees(page, 'The import is done');
  expect(await site.ok('get', path)).toMatchObject({ status: 'paused', description: '' });
});
