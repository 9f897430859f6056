import { click, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { openMessaging } from '../support/messaging.js';
import { startProviders } from '../support/providers/providers.js';

const providers = await startProviders();
const copper = useCopper(providers.settings);
const open = useBrowser();

let site;
beforeEach(async () => (site = await openMessaging(copper, providers)));

const openAt = (path, options?) =>
  open(`${copper.url}/teams/${site.team.slug}${path}`, site.team.token, options);

async function confirm(page, label) {
  await click(page, label);
  await page.getByRole('dialog').waitFor({ state: 'detached' });
}

test('a time in the past is pointed out, also if it passes while the question is open', async () => {
  const page = await openAt('/messages/new', { timezoneId: 'UTC' });
  await fill(page, { Text: 'News', 'Send at': new Date(Date.now() - 60_000).toISOString().slice(0, 16) });
  await click(page, 'Review');
  await sees(page, 'Send at is in the past');
  expect(await page.getByRole('dialog').count()).toBe(0);

  await fill(page, { 'Send at': '2999-01-04T09:00' });
  await click(page, 'Review');
  await sees(page, 'Schedule this message?');
  await page.clock.setFixedTime('2999-01-04T09:01Z');
  await click(page, 'Schedule');
  await sees(page.getByRole('dialog'), 'Send at is in the past');
  expect(await site.list('/messages')).toEqual([]);
});

test('what is only for Telegram stays so when it is edited while Telegram is off', async () => {
  await site.bot('telegram');
  const channels = ['telegram'];
  const { id } = await site.start({ channels, sendAt: '2999-01-04T09:00:00Z' });
  const message = { to: { all: true }, text: 'Tip', channels };
  await site.ok('post', '/message-schedules', {
    name: 'Tips',
    unit: 'day',
    startsAt: '2999-01-04T09:00',
    message,
  });
  const { steps } = await site.ok('post', '/sequences', {
    name: 'Course',
    trigger: 'subscribed',
    channels,
    steps: [{ text: 'One' }, { text: 'Two' }],
  });
  await site.ok('put', '/channels/telegram', { enabled: false });

  const page = await openAt(`/sites/${site.slug}/messages/${id}`);
  await click(page, 'Edit');
  await sees(page, 'Telegram (off)');
  await fill(page, { Text: 'Edited' });
  await click(page, 'Review');
  await confirm(page, 'Schedule');
  expect(await site.read(`/messages/${id}`)).toMatchObject({ channels, content: { text: 'Edited' } });

  await page.goto(`/teams/${site.team.slug}/messages/automation`);
  await click(page.getByRole('row', { name: 'Tips' }), 'Edit');
  await fill(page, { Text: 'Edited' });
  await confirm(page, 'Save');
  await click(page.getByRole('row', { name: 'Course' }), 'Edit');
  await click(page, 'Remove this step');
  await fill(page, { Text: 'Edited' });
  await confirm(page, 'Save');
  expect(await site.list('/message-schedules')).toMatchObject([{ message: { channels, text: 'Edited' } }]);
  expect(await site.list('/sequences')).toMatchObject([
    { channels, steps: [{ id: steps[1].id, text: 'Edited' }] },
  ]);
});

test("a recurring message's end is in its own time zone, wherever the browser is", async () => {
  const page = await openAt('/messages/automation', { timezoneId: 'Asia/Tokyo' });
  await click(page, 'New recurring message');
  await fill(page, {
    Name: 'Tips',
    'First run': '2099-01-04T09:00',
    Ends: '2099-01-04T09:00',
    Text: 'A tip',
  });
  await page.getByLabel('In the time zone').selectOption('America/New_York');
  await confirm(page, 'Save');
  const nine = '2099-01-04T14:00:00.000Z';
  expect(await site.list('/message-schedules')).toMatchObject([{ endsAt: nine, nextRunAt: nine }]);

  await click(page, 'Edit');
  expect(await page.getByLabel('Ends').inputValue()).toBe('2099-01-04T09:00');
  await page.getByLabel('In the time zone').selectOption('America/Chicago');
  await confirm(page, 'Save');
  const later = '2099-01-04T15:00:00.000Z';
  expect(await site.list('/message-schedules')).toMatchObject([{ endsAt: later, nextRunAt: later }]);
});
