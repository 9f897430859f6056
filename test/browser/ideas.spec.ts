import { click, fill, sees, useBrowser } from '../support/browser.js';
import { MINUTE, newAddress, useCopper } from '../support/copper.js';
import { allMailTo, openBoard, PNG, titlesOf } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';
import { startSmtp } from '../support/smtp.js';
import { MARKUP } from '../support/texts.js';

const smtp = await startSmtp();
const copper = Object.assign(useCopper({ SMTP_URL: smtp.url }), { inbox: smtp.inbox });
const open = useBrowser();
afterAll(smtp.stop);

const nightTheme = (status) => withItems(anItem({ slug: 'night-theme', title: 'Night theme', status }));

test('a visitor proposes and comments, the team merges it into a synced item, the site ships, and the visitor is told', async () => {
  const board = await openBoard(copper, { name: 'Lamps' }, await copper.site(nightTheme('in-progress')));
  await board.sync();
  await board.visitor().propose('Darker photographs');
  const email = newAddress();

  const member = await open(`${copper.url}/teams/${board.team.slug}/inbox`, board.token);
  const dialog = member.getByRole('dialog');
  await click(member, 'Mark all as read');
  await member.getByRole('checkbox', { name: 'Ideas' }).click();
  await member.getByRole('checkbox', { checked: true }).waitFor();

  const visitor = await open(`${board.pageUrl}/ideas`);
  await click(visitor, 'Propose an idea');
  await visitor.getByLabel('Title').pressSequentially('Darker colours');
  await sees(visitor, 'Darker photographs');
  await fill(visitor, { Details: 'The shop is too bright at night.' });
  await click(visitor, 'Post the idea');
  await fill(visitor, { 'Your comment': MARKUP });
  await click(visitor, 'Post the comment');
  await sees(visitor, MARKUP);
  const ideaUrl = visitor.url();
  await click(visitor, 'Sign in to get news by email');
  await fill(visitor, { 'Your email address': email });
  await click(visitor, 'Send me a code');
  await fill(visitor, { Code: /(?<=: )\d{6}$/m.exec((await copper.mailTo(email)).text)[0] });
  await visitor.keyboard.press('Enter');
  await sees(visitor, 'Stop following');

  copper.clock.advance(5 * MINUTE);
  expect((await copper.mailTo(board.team.login.email)).text).toContain('Darker colours');
  await member.reload();
  await click(member, 'Darker colours');
  await click(member, 'Merge');
  await dialog.getByLabel('Night theme').check();
  await click(dialog, 'Merge');
  await click(member, 'Open the item');
  await sees(member, email);
  await sees(member, MARKUP);
  expect((await copper.mailTo(email)).text).toContain('is now on the roadmap, as In progress');

  await board.sync(nightTheme('completed'));
  expect((await allMailTo(copper, email))[0].text).toContain('Its status is now Completed');

  await click(member, 'Portal');
  await click(member, 'Changelog');
  await click(member, 'Edit');
  await dialog.getByLabel('Status').selectOption('published');
  await click(dialog, 'Publish');
  await dialog.waitFor({ state: 'detached' });
  const [mail, ...others] = await allMailTo(copper, email);
  expect([mail.subject, others]).toEqual(['Lamps: Night theme', []]);
  await visitor.goto(/\S+\/changelog\/\S+/.exec(mail.text)[0]);
  await visitor.getByRole('heading', { name: 'Night theme' }).waitFor();

  await visitor.goto(ideaUrl);
  await visitor.getByRole('button', { name: 'Vote up: Night theme', pressed: true }).waitFor();
  await sees(visitor, MARKUP);
  await visitor.goto(/\S+unsubscribe\S+/.exec(mail.text)[0]);
  await click(visitor, 'Unsubscribe');
  await sees(visitor, 'no more of these emails');
});

test('without JavaScript, a visitor finds similar ideas, proposes with an image, signs in by link, and erases their data', async () => {
  const board = await openBoard(copper, { attachments: true });
  await board.visitor().propose('Dark mode');
  const email = newAddress();
  const page = await open(`${board.pageUrl}/ideas/new`, null, { javaScriptEnabled: false });
  await page.getByRole('searchbox').fill('Dark mode in mails');
  await click(page, 'Find similar ideas');
  await page.getByRole('link', { name: 'Dark mode' }).waitFor();
  await fill(page, { Details: 'They glare.' });
  await page.getByLabel('Images').setInputFiles({ name: 'shot.png', mimeType: 'image/png', buffer: PNG });
  await click(page, 'Post the idea');
  await page.locator('main img').waitFor();
  expect(await board.list('/ideas?sort=new')).toMatchObject([
    { description: 'They glare.', attachments: [{}] },
    {},
  ]);

  await click(page, 'Sign in');
  await fill(page, { 'Your email address': email });
  await click(page, 'Send me a code');
  await page.goto(/http\S+/.exec((await copper.mailTo(email)).text)[0]);
  await click(page, 'Continue');
  await click(page, email);
  await sees(page, 'Dark mode in mails');
  await page.getByText('Erase my data').click();
  await click(page, 'Erase it for good');
  await sees(page, 'Your data has been erased');
  expect([titlesOf(await board.list('/ideas')), await board.list(`/people?q=${email}`)]).toEqual([
    ['Dark mode'],
    [],
  ]);
});

test('the team imports people, approves an idea, votes for one of them, pins a reply, and blocks and erases them', async () => {
  const board = await openBoard(copper, { ideas: 'moderated' });
  const idea = await board.visitor().propose(MARKUP);
  const page = await open(`${copper.url}/teams/${board.team.slug}/people`, board.token);
  const dialog = page.getByRole('dialog');
  await click(page, 'Import');
  const buffer = Buffer.from('email,name,revenue\ninn@example.com,Example Inn,300');
  await page.getByLabel('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
  await click(dialog, 'Import the people');
  await sees(page, 'Example Inn');

  await click(page, 'Ideas');
  await click(page, MARKUP);
  await click(page, 'Approve');
  await click(page, 'Add a vote');
  await dialog.getByLabel('Example Inn').check();
  await click(dialog, 'Add a vote');
  await dialog.waitFor({ state: 'detached' });
  await fill(page, { 'Your comment': 'We will look at it.' });
  await click(page, 'Comment');
  await click(page, 'Pin');
  await sees(page, 'Pinned');
  expect(await board.list('/ideas?voterProperty=revenue')).toMatchObject([
    { status: 'open', upvotes: 2, voterValue: 300 },
  ]);
  expect(await board.anyone.data(`/ideas/${idea.id}/comments`)).toMatchObject([
    { is_team: true, is_pinned: true },
  ]);

  await click(page, 'Example Inn');
  await sees(page, 'Voted up');
  await click(page, 'Block');
  await sees(page, 'This person is blocked');
  await click(page, 'Erase');
  await click(dialog, 'Erase');
  await sees(page, 'Nobody has signed in yet');
  expect(await board.list('/ideas')).toMatchObject([{ upvotes: 1 }]);
});
