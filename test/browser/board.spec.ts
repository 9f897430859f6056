import { click, sees, settled, useBrowser } from '../support/browser.js';
import { DAY, useCopper } from '../support/copper.js';
import { titlesOf } from '../support/portal.js';
import { anItem, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

const copper = useCopper();
const open = useBrowser();
const openAt = (team, path) => open(`${copper.url}/teams/${team.slug}${path}`, team.token);
const column = (page, name) => page.getByRole('group', { name, exact: true });
const card = (page, title) => page.locator('.card', { hasText: title });
const shows = (locator, expected) => until(async () => (await locator.allTextContents()).join() === expected);
const dayFromToday = (days) => new Date(copper.clock.now().getTime() + days * DAY).toISOString().slice(0, 10);

/** Two sites. The board starts with Lamp (manual), Cord and Bulb (both synced) in this order. */
async function teamWithItems() {
  const team = await copper.signUp({ name: 'Example Owner' });
  const synced = await team.addSite(
    withItems(
      anItem({ slug: 'bulb', title: 'Bulb', date: dayFromToday(-30) }),
      anItem({ slug: 'cord', title: 'Cord', date: dayFromToday(-20) }),
    ),
  );
  await synced.sync();
  const manual = await team.addSite();
  const lamp = await manual.addItem({ title: 'Lamp', date: dayFromToday(-10) });
  const stored = (query = '') => team.list(`/roadmap-items?sort=-rank&${query}`);
  return { team, synced, manual, lamp, stored };
}

test('cards are ordered by drag, keyboard and menu, and stay so after a sync', async () => {
  const { team, synced, stored } = await teamWithItems();
  const page = await openAt(team, '/planning');
  const titles = column(page, 'Proposed').getByRole('link');
  const isInOrder = async (expected) => {
    await shows(titles, expected);
    await until(async () => titlesOf(await stored()).join() === expected);
  };
  await isInOrder('Lamp,Cord,Bulb');

  await card(page, 'Bulb').dragTo(card(page, 'Lamp'), { targetPosition: { x: 60, y: 5 } });
  await isInOrder('Bulb,Lamp,Cord');
  await card(page, 'Bulb').getByRole('link').press('Shift+ArrowDown');
  await page.keyboard.press('Shift+ArrowDown');
  await isInOrder('Lamp,Cord,Bulb');
  await page.getByLabel('Move Cord').selectOption('top');
  await isInOrder('Cord,Lamp,Bulb');

  await synced.sync();
  await page.reload();
  await isInOrder('Cord,Lamp,Bulb');
});

test('an edit shows before the server answers, and is taken back with a message if it fails', async () => {
  const { team, lamp, manual, stored } = await teamWithItems();
  const page = await openAt(team, '/planning');
  page.tolerated.push(/409|ERR_INTERNET_DISCONNECTED/);
  const held = [];
  await page.route('**/batch', (route) => held.push(route));
  await page.getByLabel('Move Lamp').selectOption('paused');
  await sees(column(page, 'Paused'), 'Lamp');
  await page.getByLabel('Move Bulb').selectOption('top');
  await shows(column(page, 'Proposed').getByRole('link'), 'Bulb,Cord');

  await manual.delete(`/roadmap-items/${lamp.id}`).expect(204);
  await (await until(() => held[0])).continue();
  await sees(page.getByRole('alert'), /The change to “Lamp” was not saved.*is deleted/);
  await until(async () => titlesOf(await stored()).join() === 'Bulb,Cord');
  await shows(page.locator('.card a'), 'Bulb,Cord');

  await page.context().setOffline(true);
  await page.getByLabel('Move Cord').selectOption('top');
  await sees(page, /“Cord” was not saved. Copper cannot be reached/);
  await shows(page.locator('.card a'), 'Bulb,Cord');
});

test('items of several sites are selected and edited at once, and a deletion is undone', async () => {
  const { team, stored } = await teamWithItems();
  const page = await openAt(team, '/planning?view=table');
  await page.getByLabel('Select Lamp').check();
  await page.getByLabel('Select Bulb').click({ modifiers: ['Shift'] });
  await sees(page, '3 selected');
  await page.getByLabel('Assign to').selectOption({ label: 'Example Owner' });
  await page.getByLabel('Set category').fill('Lighting');
  await page.getByLabel('set target date').fill('2031-05-04');
  await page.getByLabel('set target date').press('Enter');
  await page.getByLabel('Set priority').selectOption('high');
  await until(async () => (await stored('priority=high')).length === 1);
  expect(await stored()).toMatchObject(
    ['high', null, null].map((priority) => ({
      priority,
      assigneeId: team.user.id,
      category: 'Lighting',
      targetDate: '2031-05-04',
    })),
  );

  await click(page, 'Delete');
  await shows(page.locator('td.main a'), 'Cord,Bulb');
  await click(page, 'Undo');
  await shows(page.locator('td.main a'), 'Lamp,Cord,Bulb');
});

test('the keyboard alone goes to the roadmap, plans an item and adds another', async () => {
  const { team, stored } = await teamWithItems();
  const page = await openAt(team, '/settings');
  await settled(page);
  await page.keyboard.type('gr');
  await card(page, 'Bulb').waitFor();
  await page.keyboard.type('jjil');
  await page.keyboard.type('Cables and jacks\n');
  await until(async () => (await stored('category=Cables+and+jacks')).length > 0);
  expect(await stored(`assignee=${team.user.id}`)).toMatchObject([
    { title: 'Cord', category: 'Cables and jacks' },
  ]);
  await page.keyboard.type('jx');
  expect(await page.getByLabel('Select Bulb').isChecked()).toBe(true);
  await page.keyboard.press('Escape');

  await page.keyboard.press('c');
  await page.getByRole('dialog').waitFor();
  await page.keyboard.type('Shade\n');
  await card(page, 'Shade').waitFor();
  await page.getByRole('dialog').waitFor({ state: 'detached' });

  await page.keyboard.press('?');
  await page.getByLabel('Use shortcuts without').uncheck();
  await page.keyboard.press('Escape');
  await page.keyboard.type('go');
  await page.keyboard.press('Control+k');
  await page.getByRole('combobox', { name: 'Search or type' }).waitFor();
  expect(page.url()).toMatch(/\/planning$/);
});

test('a saved view is shared, and means whoever opens it', async () => {
  const { team, stored } = await teamWithItems();
  const member = await copper.join(team, 'viewer');
  await team.ok('post', '/roadmap-items/plan', {
    itemIds: [(await stored())[2].id],
    assigneeId: member.user.id,
  });
  const page = await openAt(team, '/planning?view=table');
  await page.getByLabel('Assignee', { exact: true }).selectOption('me');
  await click(page, 'Save view');
  await page.keyboard.type('Mine\n');
  await sees(page, 'Delete view');

  const theirs = await openAt(member, '/planning');
  await theirs.getByLabel('Saved view').selectOption({ label: 'Mine' });
  await shows(theirs.locator('td.main a'), 'Bulb');
  expect(await theirs.locator('[data-item]').count()).toBe(0);
});

test('the timeline spans sites, and the overview leads to what is overdue', async () => {
  const { team, lamp, manual, stored } = await teamWithItems();
  await team.ok('post', '/roadmap-items/plan', { itemIds: [lamp.id], targetDate: dayFromToday(-3) });
  await team.ok('post', '/roadmap-items/plan', {
    itemIds: [(await stored())[1].id],
    targetDate: dayFromToday(50),
  });
  const page = await openAt(team, '');
  await page
    .getByRole('listitem')
    .filter({ hasText: '1 item past the target date' })
    .getByRole('link')
    .click();
  await shows(page.locator('td.main a'), 'Lamp');
  expect(page.url()).toContain(`site=${manual.slug}`);

  await page.goto(`/teams/${team.slug}/planning?view=timeline`);
  const widthOf = async (title) =>
    (await page.locator('.timeline li', { hasText: title }).getByRole('img').boundingBox()).width;
  expect((await widthOf('Cord')) / (await widthOf('Lamp'))).toBeCloseTo(71 / 8, 0);
  expect(await page.locator('.timeline section').count()).toBe(2);
  for (let times = 0; times < 2; times++) await click(page, 'Later');
  await sees(page, 'No item has a date in these months');
});

test("a synced item is planned on its page, and notes survive someone else's edit", async () => {
  const { team, synced } = await teamWithItems();
  const [bulb] = await synced.items();
  const planning = `/roadmap-items/${bulb.id}/planning`;
  const page = await openAt(team, `/sites/${synced.slug}/items/${bulb.id}`);
  const notes = page.getByLabel('Only the team sees them');
  await notes.fill('Mine');
  await page.getByLabel('Assignee').selectOption({ label: 'Example Owner' });
  await until(async () => (await synced.read(planning)).assigneeId);
  await synced.ok('patch', planning, { notes: 'Theirs' });

  await click(page, 'Save');
  await sees(page, 'Someone else has changed these notes');
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await synced.read(planning)).toMatchObject({ notes: 'Theirs\n\nMine', assigneeId: team.user.id });
});
