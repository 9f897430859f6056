import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { openMessaging, telegramText } from '../support/messaging.js';
import { openBoard } from '../support/portal.js';
import { startProviders } from '../support/providers/providers.js';
import { answer } from '../support/replies.js';
import { until } from '../support/until.js';

const providers = await startProviders();
const copper = useCopper(providers.settings);
const open = useBrowser();

/**
 * Chromium can subscribe only at Google's push service, which no test may contact. So that one call gives the stand-in's
 * subscription. The page, the service worker and the notification are real.
 */
async function openWithPush(url, browser, options = {}) {
  const page = await open(url, null, { permissions: ['notifications'], ...options });
  await page.addInitScript((subscription) => {
    PushManager.prototype.subscribe = async (given) => {
      sessionStorage.applicationServerKey = given.applicationServerKey;
      return { toJSON: () => subscription };
    };
    PushManager.prototype.getSubscription = async () => ({
      unsubscribe: async () => (sessionStorage.unsubscribed = 'yes'),
    });
  }, browser.subscription);
  await page.reload();
  return page;
}

/** Hands Chromium the push that Copper sent, and gives what it then shows. */
async function deliver(page, push) {
  const session = await page.context().newCDPSession(page);
  const registered = new Promise((resolve) =>
    session.on(
      'ServiceWorker.workerRegistrationUpdated',
      ({ registrations }) => registrations[0] && resolve(registrations[0]),
    ),
  );
  await session.send('ServiceWorker.enable');
  const { registrationId, scopeURL } = await registered;
  await session.send('ServiceWorker.deliverPushMessage', {
    origin: new URL(scopeURL).origin,
    registrationId,
    data: JSON.stringify(push),
  });
  return until(() =>
    page.evaluate(async (scope) => {
      const [shown] = await (await navigator.serviceWorker.getRegistration(scope)).getNotifications();
      return (
        shown && { title: shown.title, body: shown.body, actions: shown.actions.map(({ title }) => title) }
      );
    }, scopeURL),
  );
}

/** No test can click a notification of the system, so the worker is given the event. */
const press = (page, action) =>
  page
    .context()
    .serviceWorkers()[0]
    .evaluate(async (chosen) => {
      const [notification] = await self.registration.getNotifications();
      const event = new NotificationEvent('notificationclick', { notification, action: chosen });
      await new Promise((resolve) => self.dispatchEvent(Object.assign(event, { waitUntil: resolve })));
    }, action);

test('a team turns web push on, a visitor subscribes, and a broadcast is shown and counted', async () => {
  const site = await openBoard(copper);
  const dashboard = await open(`${copper.url}/teams/${site.team.slug}/messages`, site.team.token);
  await click(dashboard, 'Go to the channels');
  await click(dashboard, 'Set up');
  await click(dashboard, 'Save');
  await sees(dashboard, 'Active');
  await click(dashboard, 'Topics');
  await click(dashboard, 'New topic');
  await fill(dashboard, { Title: 'Offers', Key: 'offers' });
  await click(dashboard, 'Save');
  await sees(dashboard, 'offers');

  const browser = providers.push.browser();
  const page = await openWithPush(`${site.pageUrl}/subscribe`, browser, { timezoneId: 'Asia/Tokyo' });
  await click(page, 'Notify me in this browser');
  await sees(page, 'This browser gets notifications.');
  await page.getByLabel('Offers').check();
  await click(page, 'Save');
  await sees(page, 'Your choices are saved.');
  expect(await page.evaluate('sessionStorage.applicationServerKey')).toBe(
    (await site.anyone.data('/push/key')).public_key,
  );
  expect(await site.list('/devices')).toMatchObject([{ browser: 'Chrome', timeZone: 'Asia/Tokyo' }]);

  await click(dashboard, 'New message');
  await fill(dashboard, { Title: 'Half price', Text: 'On **all** lamps' });
  await dashboard.getByLabel('Format').selectOption('markdown');
  await dashboard.getByLabel('Topic', { exact: true }).selectOption('offers');
  await dashboard.locator('main summary').click();
  await click(dashboard, 'Add a button');
  await fill(dashboard, { Label: 'Remind me', 'Link or data': 'remind' });
  await dashboard.getByLabel('Action').selectOption('data');
  await sees(dashboard, 'It reaches 1 person on 1 device');
  await click(dashboard, 'Review');
  await sees(dashboard.getByRole('dialog'), 'On all lamps');
  expect(await site.list('/messages')).toEqual([]);
  await click(dashboard, 'Send now');
  await sees(dashboard, 'Completed');

  expect(await deliver(page, browser.pushes[0])).toEqual({
    title: 'Half price',
    body: 'On all lamps',
    actions: ['Remind me'],
  });
  await until(async () => (await site.list('/messages'))[0].counts.shown === 1);
  await press(page, '1');
  await until(async () => (await site.list('/messages'))[0].counts.clicked === 1);
  await dashboard.reload();
  await sees(dashboard, '100.0%');

  await click(page, 'Unsubscribe');
  await sees(page, 'Notify me in this browser');
  expect(await site.list('/devices')).toEqual([]);
});

/** A page of the site's own that has the widget, and hosts its service worker. */
async function startShop(site) {
  const { text: worker } = await copper.api.get('/api/widget/push-worker.js').buffer().expect(200);
  const script = `<script src="${copper.url}/api/widget/widget.js" data-pulse-project="${site.publicSlug}" data-pulse-features="subscribe" data-copper-push-worker="/copper-push.js"></script>`;
  return startEndpoint((request, response) =>
    request.url === '/copper-push.js'
      ? answer(200, { 'content-type': 'text/javascript' }, worker)(request, response)
      : answer(
          200,
          { 'content-type': 'text/html' },
          `<!doctype html><html lang="en"><title>Shop</title><link rel="icon" href="data:,"><h1>Shop</h1>${script}`,
        )(request, response),
  );
}

test.each([
  ['signs out', () => null, 'yes'],
  ['is followed by another', (site) => site.tokenFor('grace'), 'yes'],
  ['gets a new token', (site) => site.tokenFor('ada', { name: 'Åda' }), undefined],
])(
  "the widget ends a browser's pushes only for another user: the site's user %s",
  async (_, nextToken, unsubscribed) => {
    const site = await openMessaging(copper, providers);
    const page = await openWithPush((await startShop(site)).origin, providers.push.browser(), {
      alsoAsks: copper.url,
    });
    async function identify(token) {
      await page.getByRole('button', { name: 'Subscribe' }).first().waitFor();
      await page.evaluate((given) => window.CopperWidget.identify(given), token);
      await click(page, 'Subscribe');
    }
    await identify(site.tokenFor('ada'));
    await click(page, 'Notify me in this browser');
    await sees(page, 'This browser gets notifications.');
    // A page that says nothing about its user changes nothing.
    await page.reload();
    await identify(nextToken(site));
    await sees(page, unsubscribed ? 'Notify me in this browser' : 'This browser gets notifications.');
    expect(await page.evaluate(() => sessionStorage.unsubscribed)).toBe(unsubscribed);
  },
);

test("signing out on the portal's page ends that browser's pushes", async () => {
  const site = await openMessaging(copper, providers);
  const page = await openWithPush(
    `${site.pageUrl}/subscribe?token=${site.tokenFor('ada')}`,
    providers.push.browser(),
  );
  await click(page, 'Notify me in this browser');
  await sees(page, 'This browser gets notifications.');
  await page.goto(`${site.pageUrl}/account`);
  await click(page, 'Sign out');
  await until(async () => (await site.list('/devices?ended=true'))[0]?.status === 'signed_out');
});

test("the widget subscribes on the site's own origin, with the worker that the site hosts, and links a chat", async () => {
  const site = await openMessaging(copper, providers);
  const bot = await site.bot('telegram');
  const shop = await startShop(site);
  const browser = providers.push.browser();
  const page = await openWithPush(shop.origin, browser, { alsoAsks: copper.url });
  await site.ok('post', '/topics', { key: 'offers', title: 'Offers', description: 'About once a month.' });
  await click(page, 'Subscribe');
  await click(page, 'Notify me in this browser');
  await sees(page, 'This browser gets notifications.');
  await page.getByLabel('Offers').check();
  await until(
    async () => (await site.ok('post', '/messages/reach', { to: { topic: 'offers' } })).devices === 1,
  );
  expect(await faultsOf(page)).toEqual([]);
  if (process.env.SCREENSHOTS)
    await page.screenshot({ path: `${process.env.SCREENSHOTS}/widget-subscribe.png` });

  const message = await site.send({ title: 'Hello' });
  expect((await deliver(page, browser.pushes[0])).title).toBe('Hello');
  await until(async () => (await site.read(`/messages/${message.id}`)).counts.shown === 1);

  await click(page, 'Get them by Telegram');
  const link = await page.getByRole('link', { name: 'Open Telegram' }).getAttribute('href');
  bot.updates.push(telegramText(7, `/start ${link.split('=')[1]}`));
  await until(() => bot.messages.length === 1);
  const [chat, push] = await site.list('/devices');
  expect(chat.personId).toBe(push.personId);

  await page.evaluate(() =>
    Object.keys(localStorage)
      .filter((key) => key.startsWith('copper-push'))
      .forEach(
        (key) => (localStorage[key] = JSON.stringify({ ...JSON.parse(localStorage[key]), sentAt: 0 })),
      ),
  );
  await page.reload();
  await until(async () => (await site.read(`/devices/${push.id}`)).seenAt > push.seenAt);
});

test('templates, sequences, recurring and scheduled messages are made and edited on their screens', async () => {
  const site = await openMessaging(copper, providers);
  const page = await open(`${copper.url}/teams/${site.team.slug}/messages/templates`, site.team.token);
  async function save() {
    await click(page, 'Save');
    await page.getByRole('dialog').waitFor({ state: 'detached' });
  }
  await click(page, 'New template');
  await fill(page, {
    Key: 'order',
    Title: 'Hello',
    Text: 'Order {{ order }}',
    'Variables for the preview': '{ "order": 17 }',
  });
  await click(page, 'Show a preview');
  await sees(page, 'Order 17');
  await save();
  await click(page, 'Edit');
  await fill(page, { Title: '' });
  await save();
  expect((await site.list('/message-templates')).map(({ title, text }) => [title, text])).toEqual([
    [undefined, 'Order {{ order }}'],
  ]);

  await click(page, 'Automation');
  await click(page, 'New sequence');
  await fill(page, { Name: 'First week', Text: 'Dropped' });
  await click(page, 'Add a step');
  const second = page.getByRole('group', { name: 'Step 2' });
  await second.getByLabel('Template').selectOption('order');
  await fill(second, { 'Wait days': '2', Variables: '{ "order": 1 }' });
  await click(page, 'Remove this step');
  await save();
  expect(await site.list('/sequences')).toMatchObject([
    { steps: [{ template: 'order', delayDays: 2, vars: { order: 1 } }] },
  ]);
  await click(page, 'New recurring message');
  await fill(page, { Name: 'Tips', 'First run': '2999-01-04T09:00', Text: 'A tip' });
  await save();
  await sees(page, 'Every week');

  await click(page, 'Options');
  await fill(page, { Signature: 'Lamps', From: '22:00', Until: '08:00' });
  await click(page, 'Move up: Max');
  await click(page, 'Save');
  await sees(page, 'Saved.');
  expect(await site.read('/messaging')).toMatchObject({
    signature: 'Lamps',
    quietHours: { from: '22:00' },
    channelOrder: { 0: 'max' },
  });

  await click(page, 'New message');
  await fill(page, { Text: 'Later', Link: 'https://lamps.example/', 'Send at': '2999-01-04T09:00' });
  await click(page, 'Review');
  await click(page, 'Schedule');
  await click(page, 'Edit');
  await fill(page, { Text: 'Much later', Link: '' });
  await click(page, 'Review');
  await click(page, 'Schedule');
  await page.getByRole('heading', { name: 'Much later' }).waitFor();
  await click(page, 'Cancel sending');
  await click(page.getByRole('dialog'), 'Cancel sending');
  await sees(page, 'Cancelled');
  const [{ id }] = await site.list('/messages');
  expect((await site.read(`/messages/${id}`)).content).toEqual({ text: 'Much later', format: 'plain' });
});
