import { randomUUID } from 'node:crypto';
import { click, faultsOf, fill, sees, settled, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { startOidcProvider } from '../support/oidc.js';
import { enableTwoFactor, totpCode, verifyEmail } from '../support/two-factor.js';

const provider = await startOidcProvider();
const copper = useCopper(provider.settings);
const open = useBrowser();
afterAll(provider.stop);

const openAs = (member, path = '') => open(`${copper.url}/teams/${member.slug}${path}`, member.token);
const mailedCode = async (email) => /\d{6}/.exec((await copper.mailTo(email)).text)[0];

async function setUpInBrowser(page, { login }) {
  await fill(page, { 'Current password': login.password });
  await click(page, 'Set it up');
  await page.getByAltText('QR code').waitFor();
  expect(await faultsOf(page)).toEqual([]);
  const secret = (await page.locator('form code').textContent()).replaceAll(' ', '');
  await fill(page, { 'Authentication code': totpCode(copper, secret) });
  await click(page, 'Turn it on');
  const recoveryCodes = (await page.locator('pre').textContent()).split('\n');
  expect(await faultsOf(page)).toEqual([]);
  await click(page, 'I have saved them');
  return recoveryCodes;
}

test('an owner sets up two-factor authentication and requires it, and a member is led through it', async () => {
  const owner = await copper.signUp();
  const member = await copper.join(owner, 'editor');
  const page = await openAs(owner, '/settings/security');
  await click(page, 'Send me a code');
  await fill(page, { Code: await mailedCode(owner.login.email) });
  await click(page, 'Verify');
  await setUpInBrowser(page, owner);
  await sees(page, 'You have 10 recovery codes left');
  await click(page, 'Team');
  await click(page, 'Require it');
  await click(page.getByRole('dialog'), 'Require it');
  await sees(page, 'Every member must have it');

  const theirs = await openAs(member, '/planning');
  await sees(theirs, 'requires it of every member');
  const recoveryCodes = await setUpInBrowser(theirs, member);
  await theirs.getByRole('heading', { name: 'Roadmap' }).waitFor();

  theirs.tolerated.push(/401/);
  await click(theirs, 'Log out');
  await fill(theirs, { Email: member.login.email, Password: member.login.password });
  await click(theirs, 'Log in');
  await fill(theirs, { 'Authentication code': recoveryCodes[0] });
  await click(theirs, 'Log in');
  await click(theirs, 'Log out');
  await click(theirs, 'Email me a code');
  await fill(theirs, { Email: member.login.email });
  await click(theirs, 'Send the code');
  await fill(theirs, { Code: await mailedCode(member.login.email) });
  await click(theirs, 'Log in');
  await fill(theirs, { 'Authentication code': recoveryCodes[0] });
  await click(theirs, 'Log in');
  await sees(theirs, 'is wrong, or has been used');
  await fill(theirs, { 'Authentication code': recoveryCodes[1] });
  await click(theirs, 'Log in');
  await theirs.getByRole('heading', { name: 'Overview' }).waitFor();
});

test('single sign-on explains a refusal, asks for the second factor and leads to the page that was asked for', async () => {
  const team = await copper.signUp();
  await verifyEmail(copper, team);
  const { nextCode } = await enableTwoFactor(copper, team);
  const link = `${copper.url}/teams/${team.slug}/settings/members`;
  const page = await open(link, null, { alsoAsks: provider.url });
  provider.claims = { sub: randomUUID(), email: team.login.email, email_verified: false };
  await click(page, 'Continue with Example ID');
  await sees(page, 'has sent no verified email address');
  expect(await faultsOf(page)).toEqual([]);

  provider.claims.email_verified = true;
  await page.goto(link);
  await click(page, 'Continue with Example ID');
  await fill(page, { 'Authentication code': nextCode() });
  await click(page, 'Log in');
  await page.waitForURL(link);
});

test('where single sign-on is required, an invitation is accepted through it', async () => {
  const team = await copper.signUp({ teamName: 'Acme' });
  const { email, token } = await copper.invite(team, 'editor');
  const server = await copper.replica({ COPPER_OIDC_REQUIRED: 'on' });
  try {
    const page = await open(`${server.url}/invitation#${token}`, null, { alsoAsks: provider.url });
    await sees(page, 'is invited as editor');
    expect(await page.getByLabel('Password').count()).toBe(0);
    provider.claims = { sub: randomUUID(), email, email_verified: true };
    await click(page, 'Continue with Example ID');
    await click(page, 'Accept the invitation');
    await page.waitForURL(`**/teams/${team.slug}`);
    await settled(page);
    await page.goto('about:blank');
  } finally {
    await server.stop();
  }
});

test('a member ends another session, and edits the scopes of their own key', async () => {
  const member = await copper.join(await copper.signUp(), 'editor');
  const other = await copper.api
    .post('/api/v1/auth/login', member.login)
    .set('user-agent', 'Mozilla/5.0 (Android 15) Firefox/140.0');
  const page = await openAs(member, '/settings/security');
  await click(page.getByRole('row', { name: 'Firefox on Android' }), 'End');
  await click(page.getByRole('dialog'), 'End');
  await page.getByRole('row', { name: 'Firefox' }).waitFor({ state: 'detached' });
  await member.as(other.body.token).get('').expect(401);

  await click(page, 'API keys');
  await click(page, 'New key');
  await fill(page, { Name: 'Agent' });
  await click(page, 'Create the key');
  await click(page, 'Done');
  await click(page, 'Edit');
  await page.getByLabel('Change roadmaps').check();
  expect(await page.getByLabel('Change sites').count()).toBe(0);
  await click(page, 'Save');
  await sees(page, 'read, roadmap:write');
});
