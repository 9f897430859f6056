import { click, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { openMessaging, telegramText, telegramUpdate } from '../support/messaging.js';
import { openPortal, PNG } from '../support/portal.js';
import { startProviders } from '../support/providers/providers.js';

const providers = await startProviders();
const copper = useCopper(providers.settings);
const open = useBrowser();

/** Without a public address, Copper polls the bot. */
async function openSite(settings?) {
  const site = await openMessaging(copper, providers, settings);
  const bot = await site.bot('telegram');
  const hears = (pattern) => site.waitFor(() => bot.messages.find(({ text }) => pattern.test(text)));
  return { site, bot, hears };
}

test('a ticket goes from Telegram to the dashboard, and its reply goes back', async () => {
  const { site, bot, hears } = await openSite();
  const page = await open(`${copper.url}/teams/${site.team.slug}/inbox/helpdesk`, site.team.token);
  await page.getByLabel("Accept tickets from the site's bots").check();
  await fill(page, { 'Minutes to the first reply': '60' });
  await click(page, 'Save');
  await sees(page, 'Saved.');
  await click(page, 'New saved reply');
  const dialog = page.getByRole('dialog').last();
  await fill(dialog, { Title: 'Replacement', Text: 'Sorry, {name}. We replace it under #{number}.' });
  await click(dialog, 'Save');
  await sees(page, 'We replace it');

  bot.files.set('photo', { status: 200, body: PNG });
  const { message, ...update } = telegramText(7, 'It is <b>broken</b>');
  bot.updates.push({ ...update, message: { ...message, photo: [{ file_id: 'photo' }] } });
  await hears(/number 1/);
  await click(page, 'Feedback');
  await sees(page, 'Reply due in');
  await click(page, 'Open');
  await sees(dialog, 'It is <b>broken</b>');
  await dialog.getByRole('img', { name: 'photo.jpg' }).waitFor();
  await dialog.getByLabel('Saved reply').selectOption({ label: 'Replacement' });
  await click(dialog, 'Send');
  expect(await hears(/^Sorry/)).toMatchObject({ to: '7', text: 'Sorry, Example. We replace it under #1.' });
  await sees(dialog, 'Sent to Telegram');

  await click(dialog, 'Edit');
  await fill(dialog, { Message: 'Corrected' });
  await click(dialog, 'Edit');
  await sees(dialog, '· edited');
  await click(dialog, 'Remove');
  await sees(dialog, 'deleted for good');
  await click(dialog, 'Remove');
  await page.getByText('Corrected').waitFor({ state: 'detached' });
  await click(dialog, 'Close');
  await click(page, 'Report');
  await sees(page, '1 of 1');
  await sees(page, 'Closed without a reply');
});

test('the portal waits for the chat, and then signs the visitor in by itself', async () => {
  const { site, bot, hears } = await openSite({ botSignIn: true });
  const page = await open(`${site.pageUrl}/sign-in?return=/account`);
  await click(page, 'Sign in with a messenger');
  const link = new URL(await page.getByRole('link', { name: 'Sign in with Telegram' }).getAttribute('href'));
  bot.updates.push(telegramText(8, `/start ${link.searchParams.get('start')}`));
  const [[{ callback_data: data }]] = (await hears(/^Sign in to/)).buttons;
  bot.updates.push(
    telegramUpdate({ callback_query: { id: '1', data, from: { id: 8, first_name: 'Example' } } }),
  );
  await page.waitForURL(/\/account$/);
  await sees(page, 'Sign out');
});

test('a visitor edits and deletes their own message on the portal', async () => {
  const page = await open(`${(await openPortal(copper)).pageUrl}/feedback`);
  await fill(page, { Title: 'Help' });
  await click(page, 'Send feedback');
  await page.locator('#reply textarea').fill('Tpyo');
  await click(page, 'Send');
  await page.getByText('Edit', { exact: true }).click();
  await page.locator('details textarea').fill('Typo');
  await click(page, 'Save');
  await sees(page, 'edited');
  await page.getByText('Edit', { exact: true }).click();
  await click(page, 'Delete');
  await page.getByText('edited').waitFor({ state: 'detached' });
  expect(await page.locator('article').count()).toBe(0);
});
