// Every view on the demo's data. With SCREENSHOTS set to a folder, it also saves a picture of each.
import { join } from 'node:path';
import { click, faultsOf, fill, sees, settled, useBrowser } from '../support/browser.js';
import { clientFor } from '../support/client.js';
import { startEndpoint } from '../support/endpoint.js';
import { scratchFolder, startProcess } from '../support/processes.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';

const open = useBrowser();
const TEAM = '/teams/demo';
const PORTAL = '/p/lantern-shop';
let url;
let token;
let paths;

beforeAll(async () => {
  const demo = startProcess('examples/demo.js', [], { COPPER_DATA_DIR: scratchFolder() });
  url = await demo.ready();
  [, token] = /Bearer (\S+)'/.exec(demo.stdout);
  const team = clientFor(url, token, `/api/v1${TEAM}`);
  await team.ok('post', '/webhooks', { url: (await startEndpoint(answer(204))).url });
  await team.ok('post', '/webhooks', { url: (await startEndpoint(answer(500))).url, format: 'slack' });
  const items = '/sites/lantern-shop/roadmap-items';
  const description =
    'Wrap an order in paper, with a card.\n\n- [ ] Choose the papers\n- [ ] Add a message at checkout';
  const { id } = await team.ok('post', items, {
    title: 'Gift wrapping',
    status: 'proposed',
    date: '2026-11-30',
    phase: 2,
    tags: ['checkout'],
    description,
  });
  await team.ok('patch', `${items}/${id}`, {
    priority: 'medium',
    description: `${description.replace('[ ]', '[x]')}\n- [ ] Print the card`,
  });
  await team.ok('post', '/api-keys', { name: 'Deploy', scopes: ['roadmap:write'] });
  await team.ok('post', '/invitations', { email: 'editor@example.com', role: 'editor' });
  await team.ok('post', '/sites/lantern-shop/changelog-entries', { title: 'Gift wrapping' });
  await clientFor(url, token).ok('post', '/api/v1/teams', { name: 'Empty' });
  await clientFor(url, token).ok('post', '/api/v1/teams', { name: 'Starting' });
  await clientFor(url, token).ok('post', '/api/v1/teams/starting/sites', { name: 'Example' });
  paths = {
    manual: `${TEAM}/sites/lantern-shop/items/${id}`,
    synced: `${TEAM}/sites/lantern-shop/items/${(await team.read(`${items}?q=fixed+amounts`)).data[0].id}`,
    idea: (await team.list('/sites/lantern-shop/ideas?q=compare'))[0].id,
    person: (await team.list('/sites/lantern-shop/people?q=studio'))[0].id,
    form: `${TEAM}/sites/lantern-shop/forms/${(await team.list('/sites/lantern-shop/forms'))[0].id}`,
    message: (await team.list('/sites/lantern-shop/messages'))[0].id,
    measured: (await team.list(`${items}?q=smaller+photographs`))[0].id,
    withFunnel: (await team.list(`${items}?q=guest+checkout&status=completed`))[0].id,
    funnel: (await team.list('/sites/lantern-shop/funnels'))[0].id,
    issue: (await until(async () => (await team.list('/sites/lantern-shop/issues?q=undefined'))[0])).id,
    appUser: (await team.list('/sites/lantern-shop/app-users?userId=user-2'))[0].id,
    questionnaire: (await team.list('/sites/lantern-shop/questionnaires'))[0].id,
    invitation: await until(() => /\/invitation#[\w-]+/.exec(demo.stderr)?.[0]),
  };
});

const SIGNED_OUT = {
  login: () => '/login',
  signup: () => '/signup',
  reset: () => '/reset',
  invitation: () => paths.invitation,
  'public-board': () => PORTAL,
  'public-item': () => `${PORTAL}/items/${paths.synced.split('/').at(-1)}`,
  'public-changelog': () => `${PORTAL}/changelog`,
  'public-feedback': () => `${PORTAL}/feedback`,
  'public-thread': () => `${PORTAL}/feedback`,
  'public-ideas': () => `${PORTAL}/ideas`,
  'public-idea': () => `${PORTAL}/ideas/${paths.idea}`,
  'public-new-idea': () => `${PORTAL}/ideas/new`,
  'public-account': () => `${PORTAL}/account`,
  'public-sign-in': () => `${PORTAL}/sign-in`,
  'public-bot-sign-in': () => `${PORTAL}/sign-in`,
  'public-team': () => '/t/demo',
  'public-team-changelog': () => '/t/demo/changelog',
  'public-subscribe': () => `${PORTAL}/subscribe`,
  'public-unsubscribe': () => '/unsubscribe?token=x',
};

const SIGNED_IN = {
  overview: () => TEAM,
  'first-site': () => '/teams/empty',
  'new-team': () => '/new-team',
  'new-site': () => `${TEAM}/new-site`,
  site: () => `${TEAM}/sites/field-notes`,
  connect: () => `${TEAM}/sites/field-notes/connect`,
  board: () => `${TEAM}/planning`,
  'new-item': () => `${TEAM}/planning`,
  table: () => `${TEAM}/planning?view=table`,
  timeline: () => `${TEAM}/planning?view=timeline`,
  selection: () => `${TEAM}/planning`,
  palette: () => TEAM,
  shortcuts: () => TEAM,
  'save-view': () => `${TEAM}/planning?due=overdue`,
  export: () => `${TEAM}/planning`,
  changelog: () => `${TEAM}/changelog`,
  'edit-key': () => `${TEAM}/settings/keys`,
  menu: () => `${TEAM}/sync?site=field-notes`,
  // A new team's first site, on which nothing has been turned on.
  ...Object.fromEntries(
    [
      '',
      'planning',
      'inbox',
      'inbox/feedback',
      'ideas',
      'forms',
      'people',
      'changelog',
      'messages',
      'portal',
      'analytics',
      'content',
      'sync',
    ].map((path) => [`empty-${path.replace('/', '-') || 'overview'}`, () => `/teams/starting/${path}`]),
  ),
  phases: () => `${TEAM}/planning?site=lantern-shop&group=phase`,
  'synced-item': () => paths.synced,
  'manual-item': () => paths.manual,
  editor: () => `${paths.manual}/edit`,
  import: () => `${TEAM}/sites/tide-tables/import`,
  content: () => `${TEAM}/content`,
  articles: () => `${TEAM}/content?site=lantern-shop`,
  sync: () => `${TEAM}/sync`,
  'site-sync': () => `${TEAM}/sync?site=field-notes`,
  snapshot: () => `${TEAM}/sync?site=field-notes`,
  ...Object.fromEntries(
    ['team', 'members', 'keys', 'webhooks', 'audit', 'account', 'security'].map((tab) => [
      tab,
      () => `${TEAM}/settings/${tab}`,
    ]),
  ),
  portals: () => `${TEAM}/portal`,
  ...Object.fromEntries(
    ['votes', 'announcements', 'subscribers', 'setup', 'access', 'branding'].map((tab) => [
      `portal-${tab}`,
      () => `${TEAM}/portal/${tab}?site=lantern-shop`,
    ]),
  ),
  inbox: () => `${TEAM}/inbox`,
  feedback: () => `${TEAM}/inbox/feedback`,
  thread: () => `${TEAM}/inbox/feedback?source=portal`,
  ticket: () => `${TEAM}/inbox/feedback?q=cracked`,
  'form-thread': () => `${TEAM}/inbox/feedback?source=form`,
  'new-ticket': () => `${TEAM}/inbox/feedback?site=lantern-shop`,
  report: () => `${TEAM}/inbox/report?site=lantern-shop`,
  helpdesk: () => `${TEAM}/inbox/helpdesk?site=lantern-shop`,
  forms: () => `${TEAM}/forms?site=lantern-shop`,
  submission: () => paths.form,
  ...Object.fromEntries(
    ['submissions', 'spam', 'setup', 'routing'].map((tab) => [
      `form-${tab}`,
      () => `${paths.form}?tab=${tab}`,
    ]),
  ),
  ideas: () => `${TEAM}/ideas?site=lantern-shop&property=revenue`,
  comments: () => `${TEAM}/ideas/comments?site=lantern-shop`,
  idea: () => `${TEAM}/sites/lantern-shop/ideas/${paths.idea}`,
  'merge-idea': () => `${TEAM}/sites/lantern-shop/ideas/${paths.idea}`,
  'plan-idea': () => `${TEAM}/sites/lantern-shop/ideas/${paths.idea}`,
  people: () => `${TEAM}/people?site=lantern-shop`,
  'import-people': () => `${TEAM}/people?site=lantern-shop`,
  person: () => `${TEAM}/sites/lantern-shop/people/${paths.person}`,
  'edit-person': () => `${TEAM}/sites/lantern-shop/people/${paths.person}`,
  ...Object.fromEntries(
    [
      'overview',
      'new',
      'automation',
      'templates',
      'topics',
      'subscribers',
      'channels',
      'sign-in',
      'options',
    ].map((tab) => [`messages-${tab}`, () => `${TEAM}/messages/${tab}?site=lantern-shop`]),
  ),
  'messages-none': () => `${TEAM}/messages?site=tide-tables`,
  message: () => `${TEAM}/sites/lantern-shop/messages/${paths.message}`,
  'review-message': () => `${TEAM}/messages/new?site=lantern-shop`,
  'edit-sequence': () => `${TEAM}/messages/automation?site=lantern-shop`,
  'edit-template': () => `${TEAM}/messages/templates?site=lantern-shop`,
  'set-up-channel': () => `${TEAM}/messages/channels?site=lantern-shop`,
  ...Object.fromEntries(
    ['overview', 'metrics', 'funnels', 'issues', 'events', 'users', 'questionnaires', 'setup'].map((tab) => [
      `analytics-${tab}`,
      () => `${TEAM}/analytics/${tab}?site=lantern-shop`,
    ]),
  ),
  'analytics-off': () => `${TEAM}/analytics?site=tide-tables`,
  event: () => `${TEAM}/analytics/events?site=lantern-shop&q=price&days=365`,
  metric: () => `${TEAM}/sites/lantern-shop/metrics/payment`,
  funnel: () => `${TEAM}/sites/lantern-shop/funnels/${paths.funnel}?experiment=checkout-layout`,
  'edit-funnel': () => `${TEAM}/analytics/funnels?site=lantern-shop`,
  issue: () => `${TEAM}/sites/lantern-shop/issues/${paths.issue}`,
  'app-user': () => `${TEAM}/sites/lantern-shop/app-users/${paths.appUser}`,
  questionnaire: () => `${TEAM}/sites/lantern-shop/questionnaires/${paths.questionnaire}`,
  'edit-questionnaire': () => `${TEAM}/analytics/questionnaires?site=lantern-shop`,
  'new-app-key': () => `${TEAM}/analytics/setup?site=lantern-shop`,
  'item-with-metric': () => `${TEAM}/sites/lantern-shop/items/${paths.measured}`,
  'item-with-funnel': () => `${TEAM}/sites/lantern-shop/items/${paths.withFunnel}`,
  'portal-entry': () => `${TEAM}/portal/changelog?site=lantern-shop`,
  'portal-announcement': () => `${TEAM}/portal/announcements?site=lantern-shop`,
  'new-webhook': () => `${TEAM}/settings/webhooks`,
  delivery: () => `${TEAM}/settings/webhooks`,
  'new-key': () => `${TEAM}/settings/keys`,
};

const STEPS = {
  selection: (page) => page.getByLabel('Select Gift').first().check(),
  async palette(page) {
    await click(page, 'Search');
    await page.keyboard.type('gift');
  },
  async shortcuts(page) {
    await settled(page);
    await page.keyboard.press('?');
  },
  async menu(page) {
    if (page.viewportSize().width < 760) await click(page, 'Menu');
    await page.getByText('More features').click();
  },
  'save-view': (page) => click(page, 'Save view'),
  export: (page) => click(page, 'Export'),
  'edit-key': (page) => click(page, 'Edit'),
  thread: (page) => click(page, 'Open'),
  ticket: (page) => click(page, 'Open'),
  'form-thread': (page) => click(page, 'Open'),
  submission: (page) => click(page, 'Open'),
  'new-ticket': (page) => click(page, 'New ticket'),
  async 'public-bot-sign-in'(page) {
    await click(page, 'Sign in with a messenger');
    await sees(page, 'Sign in with Telegram');
  },
  event: (page) => page.locator('button.event').first().click(),
  'edit-funnel': (page) => click(page, 'Edit'),
  'edit-questionnaire': (page) => click(page, 'Edit'),
  async 'new-app-key'(page) {
    await click(page, 'New client key');
    await sees(page, 'Use it like this');
  },
  'merge-idea': (page) => click(page, 'Merge'),
  'plan-idea': (page) => click(page, 'Add to the roadmap'),
  'edit-person': (page) => click(page, 'Edit'),
  async 'import-people'(page) {
    await click(page, 'Import');
    const buffer = Buffer.from('email,name,revenue\nnew@example.com,Example Inn,300\nnew,Example,1');
    await page.getByLabel('File').setInputFiles({ name: 'people.csv', mimeType: 'text/csv', buffer });
    await sees(page, 'what would happen');
  },
  async 'public-new-idea'(page) {
    await fill(page, { Title: 'Comparing a lamp' });
    await sees(page, 'Compare lamps');
  },
  'portal-entry': (page) => click(page, 'Edit'),
  'portal-announcement': (page) => click(page, 'Edit'),
  'public-subscribe': (page) =>
    page.locator('details').evaluateAll((all) => all.forEach((each) => (each.open = true))),
  'edit-sequence': (page) => click(page, 'Edit'),
  'edit-template': (page) => click(page, 'Edit'),
  'set-up-channel': (page) => click(page, 'Set up'),
  async 'review-message'(page) {
    await fill(page, {
      Title: 'Gift cards are here',
      Text: 'Choose an amount, and we send the card by email.',
    });
    await click(page, 'Review');
    await sees(page, 'Send this message?');
  },
  async 'public-thread'(page) {
    await fill(page, { Title: 'Sort by price', Details: 'The cheapest first, please.' });
    await click(page, 'Send feedback');
    await sees(page, 'Mark as resolved');
  },
  'new-item': (page) => click(page, 'New item'),
  'new-key': (page) => click(page, 'New key'),
  'new-webhook': (page) => click(page, 'New webhook'),
  delivery: (page) => click(page, 'View'),
  snapshot: (page) => click(page, 'View'),
  async connect(page) {
    await click(page, 'Test connection');
    await sees(page, 'Fix:');
  },
  async import(page) {
    const buffer = Buffer.from(
      'Summary,Issue key,Status,Created,Reporter,Security Level\nMoon phases,TIDE-1,Doing,03/04/2026,Example,\nDark charts,TIDE-2,QA,2026-12-01,,Staff\n,TIDE-3,paused,,,',
    );
    await page.locator('input[type=file]').setInputFiles({ name: 'plan.csv', mimeType: 'text/csv', buffer });
    await sees(page, 'dry run');
  },
  editor: (page) => fill(page, { Tags: 'checkout, gifts' }),
};

const WIDE = { width: 1360, height: 860 };
const NARROW = { width: 390, height: 800 };

test.each([
  ['wide', 'light', WIDE],
  ['narrow', 'dark', NARROW],
  ...(process.env.SCREENSHOTS
    ? [
        ['wide', 'dark', WIDE],
        ['narrow', 'light', NARROW],
      ]
    : []),
])('every view, %s and %s, passes axe and fits the screen', async (width, colorScheme, viewport) => {
  const faults = [];
  for (const [views, session] of [
    [SIGNED_OUT, null],
    [SIGNED_IN, token],
  ]) {
    const page = await open(url, session, { colorScheme, viewport });
    for (const [name, pathOf] of Object.entries(views)) {
      await page.goto(pathOf());
      await STEPS[name]?.(page);
      faults.push(...(await faultsOf(page)).map((fault) => `${name}: ${fault}`));
      expect([name, await page.getByText('not found').count()]).toEqual([name, 0]);
      if (process.env.SCREENSHOTS)
        await page.screenshot({
          path: join(process.env.SCREENSHOTS, `${name}-${width}-${colorScheme}.png`),
          fullPage: true,
        });
    }
  }
  expect(faults).toEqual([]);
});

test('the public pages in Arabic run from right to left, pass axe and fit a phone', async () => {
  const page = await open(url + PORTAL, null, { locale: 'ar', viewport: NARROW });
  for (const [name, pathOf] of Object.entries(SIGNED_OUT).filter(([name]) => name.startsWith('public'))) {
    await page.goto(pathOf());
    expect([name, await page.locator('html').getAttribute('dir'), await faultsOf(page)]).toEqual([
      name,
      'rtl',
      [],
    ]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, `${name}-arabic.png`), fullPage: true });
  }
});
