import { join } from 'node:path';
import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { newAddress, useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { openBoard, openPortal, PNG } from '../support/portal.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';
import { MARKUP, RICH, RIGHT_TO_LEFT, runsRightToLeft } from '../support/texts.js';

const copper = useCopper();
const open = useBrowser();

/** A page of another origin, with a strict policy and styles that would wreck the widget if they reached it. */
async function embed(portal, attributes, options = {}) {
  const html = `<!doctype html><html lang="en"><title>Shop</title><style nonce="n">button,p,copper-widget{display:none}</style><main><h1>Shop</h1></main>
      <script src="${copper.url}/api/widget/widget.js" data-pulse-project="${portal.publicSlug}" ${attributes} defer></script>`;
  const policy = `default-src 'self' ${copper.url}; img-src 'self' blob:; style-src 'nonce-n'`;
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

test("a site's user proposes and comments, and the next user of the browser gets none of it", async () => {
  const board = await openBoard(copper, { attachments: true });
  const other = await board.visitor().propose('Dark mode for the shop', { description: MARKUP });
  const token = board.tokenFor('first', { name: 'Example One' });
  const page = await embed(board, `data-pulse-features="ideas,feedback" data-copper-token="${token}"`);
  await click(page, 'Ideas');
  await click(page, 'Propose an idea');
  await fill(page, { Title: 'Dark mode' });
  await sees(page, 'Is it one of these?');
  await look(page, 'propose');
  await click(page, other.title);
  await click(page, `Vote up: ${other.title}`);
  await sees(page, 'Stop following');
  await fill(page, { 'Your comment': MARKUP });
  await page.getByLabel('Images').setInputFiles({ name: 'shot.png', mimeType: 'image/png', buffer: PNG });
  await click(page, 'Post the comment');
  await until(() => page.locator('.message img').evaluate(({ naturalWidth }) => naturalWidth === 1));
  await look(page, 'idea');
  expect(await board.list('/comments')).toMatchObject([{ body: MARKUP, author: { name: 'Example One' } }]);

  await click(page.getByRole('dialog'), 'Feedback');
  await fill(page, { Title: 'My invoice' });
  await click(page, 'Send feedback');
  await sees(page, 'Mark as resolved');

  await page.evaluate((next) => window.CopperWidget.identify(next), board.tokenFor('second'));
  await click(page, 'Ideas');
  await page.getByRole('button', { name: 'Vote up', pressed: false }).waitFor();
  await click(page.getByRole('dialog'), 'Feedback');
  await sees(page, 'Send feedback');
  expect(await page.getByText('My invoice').count()).toBe(0);
});

test('a visitor signs in by a mailed code, and keeps their vote', async () => {
  const board = await openBoard(copper);
  const item = await board.addItem();
  const email = newAddress();
  const page = await embed(board, 'data-pulse-features="roadmap"');
  await click(page, 'Roadmap');
  await click(page, 'Vote up: Gift cards');
  await page.getByRole('button', { name: 'Vote up', pressed: true }).waitFor();
  await click(page, 'Sign in');
  await fill(page, { 'Your email address': email });
  await click(page, 'Send me a code');
  await fill(page, { Code: /(?<=: )\d{6}$/m.exec((await copper.mailTo(email)).text)[0] });
  await page.keyboard.press('Enter');
  await page.getByRole('button', { name: 'Vote up', pressed: true }).waitFor();
  expect(await board.list(`/roadmap-items/${item.id}/votes`)).toMatchObject([{ person: { email } }]);
  await click(page, 'Sign out');
  await page.getByRole('button', { name: 'Vote up', pressed: false }).waitFor();
});

test("speaks the browser's language, unless the page names one", async () => {
  const board = await openBoard(copper);
  await board.visitor().propose('الوضع الداكن', { description: 'Dark mode, please.' });
  const features = 'data-pulse-features="ideas,feedback"';
  await click(await embed(board, features, { locale: 'de-CH' }), 'Ideen');

  const page = await embed(board, `${features} data-copper-language="ar"`, { locale: 'de-CH' });
  await page.locator('[dir=rtl][lang=ar] .launcher').click();
  await sees(page, 'الوضع الداكن');
  await look(page, 'arabic');
});

test('lays out right-to-left text', async () => {
  const portal = await openPortal(copper);
  await portal.publish({ title: RIGHT_TO_LEFT.title, content: RICH });
  const page = await embed(portal, 'data-pulse-features="changelog"');
  await click(page, "What's new 1");
  expect(await runsRightToLeft(page.getByText(RIGHT_TO_LEFT.title))).toBe(true);
  expect(await runsRightToLeft(page.getByText('ושל PDF.'))).toBe(true);
  await look(page, 'rich');
});
