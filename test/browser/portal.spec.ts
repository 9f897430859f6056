import { join } from 'node:path';
import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { newAddress, useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { namesOf, openPortal, titlesOf } from '../support/portal.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();
const MARKUP = '<img src=x onerror=alert(1)>';

test('without JavaScript, a visitor filters, votes, dismisses a banner, sends feedback and subscribes', async () => {
  const portal = await openPortal(copper);
  const email = newAddress();
  await Promise.all([
    portal.addItem({ title: MARKUP, tags: ['shop'] }),
    portal.addItem({ title: 'Maps' }),
    portal.announce(),
  ]);
  const page = await open(portal.pageUrl, null, { javaScriptEnabled: false });

  await page.getByLabel('tag').selectOption('shop');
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
  await page.locator('textarea').waitFor({ state: 'detached' });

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

const RIGHT_TO_LEFT = {
  title: 'תמיכה ב-PDF בקרוב!',
  text: 'ייצוא של CSV ושל PDF.\n\n- [x] טיוטה\n- פריט\n\n> ציטוט',
};
const RICH = `${RIGHT_TO_LEFT.text}

> [!WARNING]
> Old carts go[^1]. Press <kbd>K</kbd>, or see www.shop.example.

\`\`\`js
const total = sum(1, 'two'); // A comment
\`\`\`

<details open><summary>More</summary>H<sub>2</sub>O</details>

[^1]: Measured.`;

/** Whether a text's first character is drawn to the right of its last. */
const runsRightToLeft = (locator) =>
  locator.first().evaluate(({ firstChild: text }) => {
    const leftOf = (index) => {
      const range = new Range();
      range.setStart(text, index);
      range.setEnd(text, index + 1);
      return range.getBoundingClientRect().left;
    };
    // The closing punctuation is what goes to the wrong end in a left-to-right paragraph.
    return leftOf(text.length - 1) < leftOf(text.length - 2);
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

describe('the widget', () => {
  /** A page of another origin, with a strict policy and styles that would wreck the widget if they reached it. */
  async function embed(portal, attributes, options = {}) {
    const html = `<!doctype html><html lang="en"><title>Shop</title><style nonce="n">button,p,copper-widget{display:none}</style><main><h1>Shop</h1></main>
      <script src="${copper.url}/api/widget/widget.js" data-pulse-project="${portal.publicSlug}" ${attributes} defer></script>`;
    const policy = `default-src 'self' ${copper.url}; style-src 'nonce-n'`;
    const shop = await startEndpoint(
      answer(200, { 'content-type': 'text/html', 'content-security-policy': policy }, html),
    );
    return open(shop.origin, null, { alsoAsks: copper.url, ...options });
  }
  async function look(page, name) {
    expect(await faultsOf(page)).toEqual([]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `widget-${name}.png`) });
  }

  test('lays out right-to-left text', async () => {
    const portal = await openPortal(copper);
    await portal.publish({ title: RIGHT_TO_LEFT.title, content: RICH });
    const page = await embed(portal, 'data-pulse-features="changelog"');
    await click(page, "What's new 1");
    expect(await runsRightToLeft(page.getByText(RIGHT_TO_LEFT.title))).toBe(true);
    expect(await runsRightToLeft(page.getByText('ושל PDF.'))).toBe(true);
    await look(page, 'rich');
  });

  test('shows banners and unseen entries, and remembers what a visitor did', async () => {
    const portal = await openPortal(copper);
    await portal.addItem({ title: MARKUP, description: 'Sell them online, for fixed amounts.' });
    await portal.addItem({ title: 'Stock alerts', status: 'in-progress' });
    await portal.publish({ title: MARKUP, summary: MARKUP });
    await portal.publish({ title: 'Guest checkout', content: '- No **account** needed' });
    await portal.announce({ message: MARKUP });
    const page = await embed(portal, 'data-pulse-features="changelog, roadmap,announcements"');

    await sees(page, 'Maintenance');
    expect(await page.evaluate('localStorage.length')).toBe(0);
    await click(page, "What's new 2");
    await sees(page, 'No account needed');
    await look(page, 'changelog');
    await click(page, 'Roadmap');
    await click(page, `Vote up: ${MARKUP}`);
    await page.getByRole('button', { name: 'Vote up', pressed: true }).waitFor();
    await look(page, 'roadmap');
    await page.keyboard.press('Escape');
    await page.getByRole('dialog').waitFor({ state: 'hidden' });
    await click(page, 'Dismiss: Maintenance');
    await page.locator('.banner').waitFor({ state: 'detached' });

    const visitor = portal.visitor(await page.evaluate('localStorage["pulse-visitor-id"]'));
    await until(async () => (await visitor.data('/changelog/unseen')).unseen_count === 0);
    await page.reload({ waitUntil: 'networkidle' });
    expect([await page.locator('.launcher').innerText(), await page.locator('.banner').count()]).toEqual([
      "What's new",
      0,
    ]);
    expect((await visitor.data('/roadmap')).map(({ user_vote }) => user_vote)).toEqual(['up', null]);
  });

  test.each(['', '/api/v1/', '/api/v1/projects/SLUG', '/api/v1/projects/SLUG/'])(
    "takes Copper's address followed by '%s' in data-pulse-api",
    async (path) => {
      const portal = await openPortal(copper);
      await portal.announce();
      await sees(
        await embed(portal, `data-pulse-api="${copper.url}${path.replace('SLUG', portal.publicSlug)}"`),
        'Maintenance',
      );
    },
  );

  test("keeps feedback that could not be sent, and shows the team's reply as it comes", async () => {
    const portal = await openPortal(copper);
    const visitor = portal.visitor();
    const attributes = `data-pulse-user="${visitor.id}" data-pulse-theme="dark" data-pulse-position="top-left"`;
    const page = await embed(portal, attributes, { viewport: { width: 390, height: 800 } });
    await click(page, 'Feedback');
    await fill(page, { Title: 'Sort by price', Details: MARKUP });

    page.tolerated.push(/ERR_INTERNET_DISCONNECTED/);
    await page.context().setOffline(true);
    await click(page, 'Send feedback');
    await sees(page, 'cannot be reached');
    await look(page, 'feedback');
    await page.context().setOffline(false);
    await click(page, 'Send feedback');
    await sees(page, 'Mark as resolved');

    const [{ id, description }, ...others] = await portal.list('/feedback');
    expect([description, others]).toEqual([MARKUP, []]);
    await portal.ok('post', `/feedback/${id}/messages`, { message: 'A good idea.' });
    await sees(page, 'A good idea.');
    await fill(page, { 'Your message': 'Thanks.' });
    await click(page, 'Send');
    await page.locator('.message').nth(2).waitFor();
    await look(page, 'thread');
    await portal.ok('patch', `/feedback/${id}`, { status: 'closed' });
    await page.getByLabel('Your message').waitFor({ state: 'hidden' });
    expect(await page.locator('.message').count()).toBe(3);
    expect((await visitor.data('/notifications')).unreadCount).toBe(0);
  });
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
  await click(page, 'Feedback');
  await page.reload();
  await click(page, 'Open');
  await fill(dialog, { Reply: 'We will do it.' });
  await click(dialog, 'Send');
  await dialog.getByLabel('Assignee').selectOption({ index: 1 });
  await click(dialog, 'Add to the roadmap');
  await click(dialog, 'Add to the roadmap');
  await sees(dialog, 'Open its item');
  await click(dialog, 'Close');
  expect(namesOf(await visitor.data('/roadmap'))).toEqual([MARKUP]);
  const feedback = await portal.read(`/feedback/${id}`);
  expect(feedback).toMatchObject({ assigneeId: site.team.user.id, messages: [{ visibleToVisitor: true }] });

  await portal.editItem({ id: feedback.itemId }, { status: 'completed' });
  await click(page, 'Changelog');
  await click(page, 'Edit');
  await dialog.getByLabel('Status').selectOption('published');
  await click(dialog, 'Publish');
  await dialog.waitFor({ state: 'detached' });
  expect((await visitor.data('/notifications')).notifications.map(({ type }) => type)).toEqual([
    'changelog',
    'feedback',
  ]);

  await click(page, 'Announcements');
  await click(page, 'New announcement');
  await fill(dialog, { Title: 'Sale', Ends: '2099-01-01T10:00' });
  await click(dialog, 'Save');
  await sees(page, 'Active');
  expect(titlesOf(await visitor.data('/announcements'))).toEqual(['Sale']);
});
