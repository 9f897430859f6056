import { click, fill, sees, settled, useBrowser } from '../support/browser.js';
import { newAddress, useCopper } from '../support/copper.js';
import { startReceiver } from '../support/receiver.js';
import { anItem, withItems } from '../support/replies.js';

const copper = useCopper();
const open = useBrowser();
const mailedCode = async (email) => /\d{6}/.exec((await copper.mailTo(email)).text)[0];
const openAs = (member, path = '') => open(`${copper.url}/teams/${member.slug}${path}`, member.token);

test('a link leads through the login to its page, and logging out ends the session', async () => {
  const { login, slug } = await copper.signUp();
  const page = await open(`${copper.url}/teams/${slug}/settings/members`);
  page.tolerated.push(/401/);
  await fill(page, { Email: login.email, Password: 'wrong' });
  await click(page, 'Log in');
  await sees(page, 'password is wrong');
  await fill(page, { Password: login.password });
  await page.keyboard.press('Enter');
  await sees(page, 'Invitations');

  await click(page, 'Log out');
  await page.waitForURL('/login');
  await page.goto(`/teams/${slug}`);
  await page.waitForURL(/\/login\?next=/);
});

test('a code logs in, and resets a password', async () => {
  const email = newAddress();
  const page = await open(`${copper.url}/login?next=//elsewhere.example`);
  await click(page, 'Email me a code');
  await fill(page, { Email: email });
  await click(page, 'Send the code');
  await fill(page, { Code: await mailedCode(email) });
  await click(page, 'Log in');
  await sees(page, 'Add your first site');

  await page.goto('/reset');
  await fill(page, { Email: email });
  await click(page, 'Send the code');
  await fill(page, { Code: await mailedCode(email), 'New password': 'a new password' });
  await click(page, 'Set the password');
  await sees(page, 'Add your first site');
  await copper.api.post('/api/v1/auth/login', { email, password: 'a new password' }).expect(200);
});

test('an invitation is sent, accepted by a newcomer and by a known account, and the team can be switched to', async () => {
  const team = await copper.signUp({ teamName: 'Inviting' });
  const known = await copper.signUp({ teamName: 'Own' });
  const newcomer = newAddress();
  const admin = await openAs(team, '/settings/members');
  const openInvitation = async (email) => {
    await fill(admin, { Email: email });
    await click(admin, 'Send the invitation');
    await sees(admin.getByRole('group', { name: 'Invitations' }), email);
    return open(/http\S+/.exec((await copper.mailTo(email)).text)[0]);
  };

  const first = await openInvitation(newcomer);
  await fill(first, { Password: 'a long password' });
  await click(first, 'Create account');
  await first.waitForURL('/teams/inviting');

  const second = await openInvitation(known.login.email);
  await click(second, 'I have an account');
  await fill(second, { Password: known.login.password });
  await click(second, 'Log in');
  await second.waitForURL('/teams/inviting');
  await second.getByLabel('Team', { exact: true }).selectOption({ label: 'Own' });
  await second.waitForURL('/teams/own');
  expect((await team.list('/members')).map(({ role }) => role)).toEqual(['owner', 'editor', 'editor']);
});

test('a key is made, shown once and revoked, and the audit log says so', async () => {
  const team = await copper.signUp();
  const page = await openAs(team, '/settings/keys');
  await click(page, 'New key');
  await fill(page, { Name: 'Deploy' });
  await click(page, 'Create the key');
  const key = team.as(await page.getByLabel('Your key').inputValue());
  await key.get('/sites').expect(200);

  await page.keyboard.press('Escape');
  await click(page, 'Revoke');
  await click(page.getByRole('dialog'), 'Revoke');
  await sees(page, 'No API keys yet');
  await key.get('/sites').expect(401);
  await click(page, 'Audit log');
  await sees(page.getByRole('table'), 'Revoked a key');
});

test('deleting a team needs its slug typed, and deleting the account its password', async () => {
  const team = await copper.signUp();
  const page = await openAs(team, '/settings');
  await click(page, 'Delete the team');
  const dialog = page.getByRole('dialog');
  for (const typed of ['wrong', team.slug]) {
    await team.get().expect(200);
    await dialog.getByRole('textbox').fill(typed);
    await click(dialog, 'Delete the team');
  }
  await page.waitForURL('/new-team');

  await click(page, 'Delete my account');
  await fill(dialog, { 'Current password': team.login.password });
  await click(dialog, 'Delete my account');
  await page.waitForURL('/login');
  await copper.api.post('/api/v1/auth/login', team.login).expect(401);
});

test('what a role may not do is not offered', async () => {
  const team = await copper.signUp();
  const site = await team.addSite(withItems(anItem({ slug: 'synced' })));
  const { id } = await site.addItem();
  const ADMINS = [
    'Add a site',
    'Disconnect',
    'Delete the site',
    'Webhooks',
    'Audit log',
    'Send the invitation',
    'To require it, set it up for yourself first',
  ];
  const EDITORS = ['New item', 'Import', 'Sync now', 'Delete', 'Add to Proposed'];
  const OWNERS = ['Delete the team', 'Export everything'];

  for (const [role, expected] of Object.entries({
    viewer: [],
    editor: EDITORS,
    admin: [...EDITORS, ...ADMINS],
    owner: [...EDITORS, ...ADMINS, ...OWNERS],
  })) {
    const page = await openAs(await copper.join(team, role));
    const offered = new Set();
    for (const path of [
      '',
      '/planning',
      '/sync',
      `/sites/${site.slug}`,
      `/sites/${site.id}/items/${id}`,
      '/settings',
      '/settings/members',
    ]) {
      await page.goto(`/teams/${team.slug}${path}`);
      await settled(page);
      const names = await page
        .locator('a, button')
        .evaluateAll((controls) => controls.map((each) => each.ariaLabel ?? each.textContent.trim()));
      names.forEach((name) => offered.add(name));
    }
    expect([role, [...EDITORS, ...ADMINS, ...OWNERS].filter((name) => offered.has(name))]).toEqual([
      role,
      expected,
    ]);
  }
});

test('whoever takes over an unverified account is led to what was suspended, and confirms it', async () => {
  const team = await copper.signUp();
  const member = await copper.join(team, 'admin');
  await team.ok('post', '/sites', { name: 'Shop' });
  await team.ok('post', '/webhooks', { url: (await startReceiver()).url });
  const page = await open(`${copper.url}/login`);
  await click(page, 'Email me a code');
  await fill(page, { Email: team.login.email });
  await click(page, 'Send the code');
  await fill(page, { Code: await mailedCode(team.login.email) });
  await click(page, 'Log in');
  await click(page, 'Continue');

  for (const noun of ['member', 'webhook']) {
    await sees(page, `1 ${noun} suspended until you confirm`);
    await page.getByRole('link', { name: 'Review' }).first().click();
    await click(page, 'Confirm');
    await page.getByText('Suspended', { exact: true }).waitFor({ state: 'detached' });
    await page.goto(`/teams/${team.slug}`);
  }
  await sees(page, 'Nothing is overdue');
  expect(await member.list('/webhooks')).toMatchObject([{ enabled: true }]);
});
