import { click, faultsOf, fill, sees, settled, useBrowser } from '../support/browser.js';
import { HOUR, newAddress, useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { anItem, answer, withItems, withModules } from '../support/replies.js';

const copper = useCopper();
const open = useBrowser();

test('from sign-up to a synced roadmap, with a test that saves nothing and a word that is mapped', async () => {
  const endpoint = await startEndpoint(answer(401));
  const page = await open(copper.url);
  page.tolerated.push(/400/);
  await click(page, 'Create an account');
  await fill(page, { Email: newAddress(), Password: 'a long password' });
  await click(page, 'Create account');
  await page.getByRole('link', { name: 'Connect an endpoint' }).click();
  await fill(page, { Name: 'Shop' });
  await click(page, 'Continue');

  await fill(page, { URL: `${endpoint.url}?api_key=pasted`, Token: 'shop-token' });
  await click(page, 'Test connection');
  await sees(page, 'URL holds a credential');
  await fill(page, { URL: endpoint.url });
  await click(page, 'Test connection');
  await sees(page, '401 Unauthorized');

  endpoint.reply = withModules({
    roadmaps: [anItem({ status: 'Simmering' })],
    blog: { totalArticles: 'lots' },
  });
  await click(page, 'Test connection');
  for (const text of ['1 item', 'Unreadable', '"Simmering" is not one that Copper knows'])
    await sees(page, text);
  expect(await copper.database.query('SELECT FROM integrations')).toEqual([]);

  await page.getByLabel('Meaning of Simmering').selectOption('in-progress');
  await click(page, 'Save and sync');
  await sees(page.getByRole('group', { name: 'In progress' }), 'Gift cards');
  expect(endpoint.requests.at(-1).headers.authorization).toBe('Bearer shop-token');
});

test('"Sync now" shows a failure with its fix, stale data is marked, and held items can be let go', async () => {
  const team = await copper.signUp();
  const site = await team.addSite(withItems(anItem()));
  await site.sync();
  copper.clock.advance(HOUR);
  site.endpoint.reply = answer(404);

  const page = await open(`${copper.url}/teams/${team.slug}/planning`, team.token);
  await sees(page, 'Stale data');
  await page.goto(`/teams/${team.slug}/sync?site=${site.slug}`);
  await click(page, 'Sync now');
  await sees(page, /The last sync failed.*Check the URL's path/);
  await sees(page.getByRole('group', { name: 'Snapshots' }), 'Stale');
  expect(await faultsOf(page)).toEqual([]);

  site.endpoint.reply = withModules({});
  await click(page, 'Sync now');
  await click(page, 'Remove them now');
  await click(page.getByRole('dialog'), 'Remove them now');
  await sees(page, 'No open warnings');
  expect([await site.items(), await page.getByText('Stale data').count()]).toEqual([[], 0]);
});

test('a sync that imports nothing says so, and only the module that was not read is stale', async () => {
  const blog = { totalArticles: 4 };
  const site = await copper.site(withModules({ roadmaps: [anItem()], blog }));
  await site.sync();
  copper.clock.advance(HOUR);
  const home = `/teams/${site.team.slug}`;
  const page = await open(`${copper.url}${home}/sync?site=${site.slug}`, site.token);
  for (const [modules, outcome] of [
    [{}, /^Nothing was imported$/],
    [{ roadmaps: 'soon' }, /The last sync failed. No module could be read/],
    [{ roadmaps: 'soon', blog }, /^Partly synced, with changes$/],
  ] as const) {
    site.endpoint.reply = withModules(modules);
    await click(page, 'Sync now');
    await sees(page, outcome);
  }
  await page.goto(`${home}/planning`);
  await sees(page, /Stale data. The roadmap of/);
  await site.ok('patch', '/integration', { enabled: true });
  await page.goto(home);
  await sees(page, '1 site with stale data');
  await page.goto(`${home}/content`);
  await sees(page, 'Drafts');
  expect(await page.getByText('Stale data').count()).toBe(0);
});

test('a roadmap that is empty because of its sync says why, and a removal can be confirmed', async () => {
  const site = await copper.site(answer(404));
  await site.sync();
  const home = `/teams/${site.team.slug}`;
  const page = await open(copper.url, site.token);
  for (const path of ['', '/planning']) {
    await page.goto(home + path);
    await sees(page, 'could not be synced');
    expect(await page.getByText('has no items yet').count()).toBe(0);
  }

  await site.sync(withItems(anItem()));
  await site.sync(withItems());
  await page.goto(home);
  await sees(page, '1 synced item removed because the site sent none');
  await page.getByRole('link', { name: 'See its syncs' }).click();
  await sees(page, 'The site sent no items.');
  await click(page, 'Confirm the removal');
  await page.getByText('The site sent no items.').waitFor({ state: 'detached' });
  await page.goto(home);
  await sees(page, 'Nothing is overdue, failing or waiting');
});

test.each([
  ['the board', '/planning'],
  ['the overview', ''],
])('%s shows what a later sync brings, without a reload', async (_, path) => {
  const team = await copper.signUp();
  const site = await team.addSite(withItems(anItem()));
  await site.sync();
  const page = await open(copper.url, team.token);
  await page.clock.install();
  await page.goto(`/teams/${team.slug}${path}`);
  await sees(page, 'Gift cards');

  await site.sync(withItems(anItem(), anItem({ slug: 'wish-lists', title: 'Wish lists' })));
  await page.clock.fastForward(30_000);
  await sees(page, 'Wish lists');
});

test('markup from a site or a user is shown as text, and its images are not loaded', async () => {
  const markup = '<img src=x onerror=alert(1)><b>bold</b>';
  const team = await copper.signUp({ teamName: markup, name: markup });
  const item = anItem({
    title: markup,
    status: markup,
    tags: [markup],
    description:
      '<img src="http://127.0.0.1:1/a.png" onerror="alert(1)">\n\n![chart](http://127.0.0.1:1/chart.png)',
  });
  const blog = { totalArticles: 1, categories: [{ name: markup, count: 1 }], allArticles: [item] };
  const site = await team.addSite(withModules({ roadmaps: [item], blog }));
  await site.ok('patch', '', { name: markup });
  await site.sync();

  const page = await open(copper.url, team.token);
  for (const path of [
    '',
    '/planning',
    '/planning?view=table',
    '/content',
    '/sync',
    '/settings/audit',
    `/sites/${site.id}/items/${(await site.items())[0].id}`,
  ]) {
    await page.goto(`/teams/${team.slug}${path}`);
    await settled(page);
    await sees(page.getByRole('main'), markup);
    expect([path, await page.locator('main img, main b').count()]).toEqual([path, 0]);
  }
  await sees(page, 'Image: chart');
});

test('a view shows that it is loading, says when the server is away, and recovers', async () => {
  const team = await copper.signUp();
  await team.addSite();
  const page = await open(`${copper.url}/teams/${team.slug}`, team.token);
  page.tolerated.push(/ERR_INTERNET_DISCONNECTED/);
  await sees(page, 'Nothing has changed yet');

  await page.context().setOffline(true);
  await click(page, 'Settings');
  await sees(page, 'This page could not be loaded');
  await page.context().setOffline(false);
  await click(page, 'Reload');
  await sees(page, 'Danger zone');

  await page.context().setOffline(true);
  await click(page, 'Audit log');
  await page.getByRole('status', { name: 'Loading' }).waitFor();
  await sees(page, 'Copper cannot be reached');
  await page.context().setOffline(false);
  await sees(page.getByRole('table'), 'Added a site');
});
