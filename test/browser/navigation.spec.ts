import { gzipSync } from 'node:zlib';
import { click, faultsOf, fill, sees, settled, useBrowser } from '../support/browser.js';
import { newAddress, useCopper } from '../support/copper.js';
import { heldReplies } from '../support/endpoint.js';
import { aPost, startPortal } from '../support/featurebase.js';
import { allMailTo, openBoard } from '../support/portal.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();
const openAt = (team, path = '', options?) =>
  open(`${copper.url}/teams/${team.slug}${path}`, team.token, options);
const sectionsAre = (page, expected) =>
  until(
    async () =>
      (
        await page.getByRole('navigation', { name: 'Sections' }).getByRole('link').allTextContents()
      ).join() === expected,
  );

test('a new account is led to its first item by hand, and sees only the sections that it uses', async () => {
  const team = await copper.signUp();
  const page = await openAt(team);
  await sectionsAre(page, 'Overview,Roadmap,Settings');
  await page.getByRole('link', { name: 'Start by hand' }).click();
  await fill(page, { Name: 'Shop' });
  await click(page, 'Continue');
  await page.getByRole('button', { name: 'Add the first item' }).click();
  await page.keyboard.type('Gift cards\n');
  await page.locator('.card', { hasText: 'Gift cards' }).waitFor();
  expect(await page.title()).toBe('Board · Roadmap · Shop · Copper');

  await page.getByText('More features').click();
  await click(page, 'Forms');
  await page.getByRole('heading', { name: 'Forms', level: 1 }).waitFor();
  await openBoard(copper, {}, await team.addSite());
  await page.goto(`/teams/${team.slug}`);
  await sectionsAre(page, 'Overview,Inbox,Ideas,Roadmap,Changelog,Portal,Settings');
  await page.goto(`/teams/${team.slug}/planning?site=shop`);
  await settled(page);
  await sectionsAre(page, 'Overview,Roadmap,Settings');
});

test('a time is relative, and has the exact one for a hover', async () => {
  const site = await copper.site();
  const { id, updatedAt } = await site.addItem();
  const page = await openAt(site.team, `/sites/${site.slug}/items/${id}`, { timezoneId: 'UTC' });
  const time = page.locator('.facts time');
  expect(await time.textContent()).toMatch(/^just now$|min\. ago$/);
  expect(Date.parse(`${await time.getAttribute('title')} UTC`)).toBe(
    new Date(updatedAt).setUTCMilliseconds(0),
  );
});

test('the roadmap shows the items of a first sync when it ends, and otherwise counts them only once', async () => {
  const held = heldReplies();
  const site = await copper.site(held, { enabled: true, timeoutSeconds: 30 });
  const page = await openAt(site.team, '/planning');
  await sees(page, 'The first sync is running');
  (await until(() => held.waiting[0]))(withItems(anItem()));
  await page.locator('.card', { hasText: 'Gift cards' }).waitFor();

  const counted = [];
  page.on('request', (request) => request.url().includes('roadmap-summary') && counted.push(request.url()));
  await page.reload();
  await page.locator('.card').waitFor();
  await settled(page);
  expect(counted).toHaveLength(1);
});

test('on a phone the menu opens, leads to a section and closes', async () => {
  const page = await openAt(await copper.signUp(), '', { viewport: { width: 390, height: 800 } });
  await click(page, 'Menu');
  await click(page, 'Settings');
  await page.getByRole('heading', { name: 'Settings' }).waitFor();
  await sectionsAre(page, '');
  expect(await page.title()).toBe('Team · Settings · Copper');
});

test('the palette runs commands and opens what it finds, also if Enter comes before the results', async () => {
  const shop = await openBoard(copper);
  await shop.addItem({ title: '<b>Gift</b> cards' });
  await shop.visitor().send('/feedback', { title: 'Gift wrapping is torn' });
  await shop.publish({ title: 'Vouchers are here' });
  const page = await openAt(shop.team);
  async function search(text) {
    await settled(page);
    await page.keyboard.press('Control+k');
    await page.getByRole('combobox', { name: 'Search or type' }).fill(text);
  }

  await search('gift');
  await page.getByRole('option', { name: 'Gift wrapping is torn' }).waitFor();
  await page.keyboard.press('ArrowDown');
  await page.keyboard.press('Enter');
  await page.waitForURL(/inbox\/feedback\?open=/);
  await page.getByRole('dialog').getByText('Gift wrapping is torn').first().waitFor();
  await page.keyboard.press('Escape');

  for (const [text, heading] of [
    ['cards gift', '<b>Gift</b> cards'],
    ['audit', 'Settings'],
    ['vouchers', 'Edit the entry'],
  ]) {
    await search(text);
    await page.keyboard.press('Enter');
    await page.getByRole('heading', { name: heading }).waitFor();
  }
});

test("an item's page tells who asked, what was announced and who was told", async () => {
  const shop = await openBoard(copper);
  const item = await shop.addItem();
  const email = newAddress();
  const user = shop.user('u1', { email, name: 'Example Inn' });
  await shop.ok('post', `/ideas/${(await user.propose('Vouchers')).id}/merge`, { itemId: item.id });
  const thread = await shop.visitor().send('/feedback', { title: 'Can I give it as a present?' });
  await shop.ok('patch', `/feedback/${thread.id}`, { itemId: item.id });
  const page = await openAt(shop.team, `/sites/${shop.slug}/items/${item.id}`);
  const panel = (name) => page.locator('section.panel', { has: page.getByRole('heading', { name }) });
  for (const text of ['Vouchers', 'Example Inn', 'Can I give it as a present?'])
    await sees(panel('Who asked'), text);

  await click(page, 'Write one');
  await page.getByRole('dialog').getByLabel('Status').selectOption('published');
  await click(page, 'Publish');
  await sees(panel('Changelog entry'), 'Published');
  await allMailTo(copper, email);
  await page.reload();
  await sees(
    panel('Who was told').getByRole('listitem').filter({ hasText: 'Example Inn' }),
    'This server is not set up to send mail',
  );
  expect(await faultsOf(page)).toEqual([]);
});

test("a Featurebase portal's columns and counts are shown, and the roadmap is sent to a webhook", async () => {
  const portal = await startPortal([
    aPost('a', { upvotes: 3 }),
    aPost('b', { upvotes: 70, commentCount: 12 }),
  ]);
  portal.organization = {
    displayName: 'Lantern',
    roadmaps: [{ name: 'Main', items: [{ title: 'Soon', color: 'url(//other.example)' }] }],
  };
  const site = await copper.site();
  await site.ok('put', '/integration', {
    url: portal.origin,
    source: 'featurebase',
    authMode: 'none',
    enabled: false,
  });
  await site.sync();
  const receiver = await startReceiver();
  await site.team.ok('post', '/webhooks', { url: receiver.url, events: ['roadmap.aggregate.snapshot'] });

  const page = await openAt(site.team, `/sites/${site.slug}`);
  await sees(page, 'Soon');
  expect(await faultsOf(page)).toEqual([]);
  await click(page, 'Most upvoted');
  await click(page, 'Export');
  await click(page, 'Send to webhooks');
  await sees(page, 'Sending 2 items to 1 webhook.');
  expect((await receiver.received(1))[0].data.organization.name).toBe('Lantern');
  await click(page, 'Close');
  await page.locator('td.main a').first().click();
  await sees(page.locator('.facts'), /^12$/);
});

test.each(['/login', '/teams/:team', '/teams/:team/planning'])(
  '%s loads at most 200 KB of compressed script, and not the other sections',
  async (path) => {
    const site = await copper.site();
    await site.addItem();
    const page = await open(
      copper.url + path.replace(':team', site.team.slug),
      path === '/login' ? null : site.token,
    );
    await settled(page);
    const urls = await page.evaluate(() => performance.getEntriesByType('resource').map(({ name }) => name));
    const scripts = await Promise.all(
      urls.filter((url) => url.endsWith('.js')).map(async (url) => (await page.request.get(url)).text()),
    );
    expect(scripts.join()).toContain('Skip to the content');
    expect(scripts.join()).not.toContain('Analytics is off for this site');
    expect(scripts.reduce((sum, script) => sum + gzipSync(script).length, 0)).toBeLessThan(200_000);
  },
);
