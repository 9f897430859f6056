import { join } from 'node:path';
import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { newAddress, useCopper } from '../support/copper.js';
import { namesOf, openPortal, titlesOf } from '../support/portal.js';
import { MARKUP, RICH, RIGHT_TO_LEFT, runsRightToLeft } from '../support/texts.js';

const copper = useCopper();
const open = useBrowser();

test('without JavaScript, a visitor filters, votes, dismisses a banner, sends feedback and subscribes', async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  await Promise.all([
    portal.addItem({ title: MARKUP, tags: ['shop'] }),
    portal.addItem({ title: 'Maps' }),
    portal.announce(),
  ]);
  const page = await open(portal.pageUrl, null, { javaScriptEnabled: false });

  await page.getByLabel('Tag', { exact: true }).selectOption('shop');
  await click(page, 'Filter');
  await page.waitForURL(/tag=shop/);
  await click(page, `Vote up: ${MARKUP}`);
  await page.getByRole('button', { pressed: true }).waitFor();
  await click(page, 'Dismiss: Maintenance');
  await page.locator('.banner').waitFor({ state: 'detached' });
  expect([await page.locator('h3').allTextContents(), await page.locator('output').textContent()]).toEqual([
    [MARKUP],
    '1',
  ]);

  await click(page, 'Feedback');
  await fill(page, { Title: 'Help', Details: 'It broke.' });
  await click(page, 'Send feedback');
  await sees(page, 'Mark as resolved');
  await portal.ok('post', `/feedback/${(await portal.list('/feedback'))[0].id}/messages`, {
    message: 'Mended.',
  });
  await page.reload();
  await click(page, 'Notifications 1');
  await click(page, 'Help');
  await sees(page, 'Mended.');
  await fill(page, { 'Your message': 'Thanks.' });
  await click(page, 'Send');
  await page.waitForURL(/#reply/);
  await click(page, 'Mark as resolved');
  await page.locator('#reply').waitFor({ state: 'detached' });

  await click(page, 'Subscribe');
  await fill(page, { 'Your email address': email });
  await page.locator('summary').click();
  await page.getByLabel('shop').check();
  await page.getByRole('button', { name: 'Subscribe' }).click();
  await page.goto(/\S+verify-email\S+/.exec((await copper.mailTo(email)).text)[0]);
  await click(page, 'Confirm my subscription');
  await sees(page, 'You are subscribed');
  expect(await portal.list('/portal/subscriptions')).toMatchObject([{ email, filters: { tag: ['shop'] } }]);
  expect(await portal.list('/feedback')).toMatchObject([{ status: 'resolved' }]);
});

test.each(['light', 'dark'])(
  'rich and right-to-left text is readable in the portal and the dashboard, %s',
  async (colorScheme) => {
    const portal = await openPortal(copper);
    const { id } = await portal.addItem({ title: RIGHT_TO_LEFT.title, description: RICH });
    const dashboard = `${copper.url}/teams/${portal.team.slug}`;
    const views = {
      board: portal.pageUrl,
      item: `${portal.pageUrl}/items/${id}`,
      planning: `${dashboard}/planning?site=${portal.slug}`,
      details: `${dashboard}/sites/${portal.slug}/items/${id}`,
    };
    for (const [name, url] of Object.entries(views)) {
      const page = await open(url, portal.token, { colorScheme });
      expect([name, await runsRightToLeft(page.getByText(RIGHT_TO_LEFT.title))]).toEqual([name, true]);
      if (name !== 'planning')
        expect([name, await runsRightToLeft(page.getByText('ושל PDF.'))]).toEqual([name, true]);
      expect(await faultsOf(page)).toEqual([]);
      if (process.env.SCREENSHOTS)
        await page.screenshot({ path: join(process.env.SCREENSHOTS, `rich-${name}-${colorScheme}.png`) });
    }
  },
);

test('a changelog is tried dry, and then imported', async () => {
  const portal = await openPortal(copper);
  const page = await open(
    `${copper.url}/teams/${portal.team.slug}/portal/changelog?site=${portal.slug}`,
    portal.token,
  );
  await click(page, 'Import');
  await page.getByLabel('File').setInputFiles('examples/imports/CHANGELOG.md');
  await sees(page, '1 release would be published');
  expect(await faultsOf(page)).toEqual([]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: join(process.env.SCREENSHOTS, 'changelog-import.png') });
  await click(page, 'Import the releases');
  await sees(page, 'Version 2.3.0');
});

test('an admin opens a portal, hides an item, answers and plans feedback, publishes and announces', async () => {
  const site = await copper.site();
  await site.addItem({ title: 'Secret' });
  const page = await open(`${copper.url}/teams/${site.team.slug}/portal`, site.team.token);
  const dialog = page.getByRole('dialog').last();
  await click(page, 'Set it up');
  await page.getByLabel('Show the portal').check();
  await click(page, 'Save');
  await sees(page, 'data-pulse-project');
  const portal = await openPortal(copper, {}, site);

  await click(page, 'Votes');
  await click(page, 'Hide');
  await page.getByRole('button', { name: 'Show', exact: true }).waitFor();
  const visitor = portal.visitor();
  const { id } = await visitor.send('/feedback', { title: MARKUP });
  await page.reload();
  await page.getByRole('link', { name: /Inbox.*unread: 1/ }).click();
  await click(page, MARKUP);
  await fill(dialog, { Reply: 'We will do it.' });
  await click(dialog, 'Send');
  await dialog.getByLabel('Assignee').selectOption({ index: 1 });
  await click(dialog, 'Add to the roadmap');
  await fill(dialog, { Title: 'Safer titles' });
  await click(dialog, 'Add the item');
  await sees(dialog, 'Open its item');
  await click(dialog, 'Close');
  expect(await visitor.data('/roadmap')).toEqual([]);
  const feedback = await portal.read(`/feedback/${id}`);
  expect(feedback).toMatchObject({ assigneeId: site.team.user.id, messages: [{ visibleToVisitor: true }] });

  await portal.editItem({ id: feedback.itemId }, { status: 'completed', private: false });
  expect(namesOf(await visitor.data('/roadmap'))).toEqual(['Safer titles']);
  await click(page, 'Changelog');
  await sees(page, 'Entries');
  await click(page, 'Edit');
  await dialog.getByLabel('Status').selectOption('published');
  await click(dialog, 'Publish');
  await dialog.waitFor({ state: 'detached' });
  expect((await visitor.data('/notifications')).notifications.map(({ type }) => type)).toEqual([
    'changelog',
    'feedback',
  ]);

  await click(page, 'Portal');
  await click(page, 'Announcements');
  await click(page, 'New announcement');
  await fill(dialog, { Title: 'Sale', Ends: '2099-01-01T10:00' });
  await click(dialog, 'Save');
  await sees(page, 'Active');
  expect(titlesOf(await visitor.data('/announcements'))).toEqual(['Sale']);
});
