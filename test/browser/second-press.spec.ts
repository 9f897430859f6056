import { click, fill, sees, settled, useBrowser } from '../support/browser.js';
import { newAddress } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { addForm } from '../support/forms.js';
import { useMessaging } from '../support/messaging.js';
import { openBoard, PNG } from '../support/portal.js';
import { answer } from '../support/replies.js';
import { servedRoutes } from '../support/routes.js';
import { startSlowNetwork } from '../support/slow-network.js';
import { until } from '../support/until.js';

const { copper, open: openMessaging } = await useMessaging({ COPPER_PUBLIC_URL: undefined });
const open = useBrowser();
const network = await startSlowNetwork(copper);

const NO_SCRIPT = { javaScriptEnabled: false };
const button = (page, name) => page.getByRole('button', { name, exact: true });
const homeOf = (portal) => `${network.origin}/p/${portal.publicSlug}`;

/** The second click of a slow double click, which comes when the first has taken effect. */
async function clickAgain({ mouse }) {
  await mouse.down({ clickCount: 2 });
  await mouse.up({ clickCount: 2 });
}

/** A site's own page. `localhost` makes it another site than Copper, for cookies. */
async function openSite(html, options = {}) {
  const { origin } = await startEndpoint(answer(200, { 'content-type': 'text/html' }, html));
  const url = origin.replace('127.0.0.1', 'localhost');
  return () => open(url, null, { alsoAsks: network.origin, ...options });
}

describe("the portal's pages", () => {
  /** A portal that shows all of its forms to a visitor who has signed in, and has done a bit of everything. */
  async function busyPortal() {
    const portal = await openMessaging({ emailSignIn: true, botSignIn: true, attachments: true });
    await portal.bot('telegram');
    await portal.ok('put', '/sign-in', { botEnabled: true, callbackUrl: 'https://shop.example/in' });
    await portal.ok('post', '/topics', { key: 'news', title: 'News' });
    await portal.announce();
    const item = await portal.addItem();
    const browser = portal.visitor();
    const email = newAddress();
    await browser.send('/sign-in', { email });
    const code = /\d{6}$/m.exec((await copper.mailTo(email)).text.replace(/http\S+/, ''))[0];
    const { token } = await browser.send('/sign-in/code', { email, code });
    const visitor = browser.as(token);
    const idea = await visitor.propose();
    await visitor.send(`/ideas/${idea.id}/comments`, { body: 'Please.' });
    const thread = await visitor.send('/feedback', { title: 'Help' });
    await portal.ok('post', `/feedback/${thread.id}/messages`, { message: 'How?' });
    await visitor.send(`/feedback/${thread.id}/messages`, { message: 'Like so.' });
    await portal.browser({ visitor });
    const ids = { items: item.id, ideas: idea.id, feedback: thread.id };
    return {
      ...portal,
      cookies: { copper_visitor: browser.id, copper_person: token },
      urlOf: (path) => homeOf(portal) + path.replace(/(\w+)\/\{id\}/, (_, kind) => `${kind}/${ids[kind]}`),
    };
  }

  async function visit(portal, path, isSignedIn, page) {
    await page.context().clearCookies();
    const cookies = Object.entries(isSignedIn ? portal.cookies : {});
    await page
      .context()
      .addCookies(cookies.map(([name, value]) => ({ name, value, url: `${network.origin}/p/` })));
    await page.goto(portal.urlOf(path));
    await page.locator('details').evaluateAll((all) => all.forEach((each) => (each.open = true)));
  }

  const BUTTONS = 'form[method=post] button:visible';
  const patternOf = (url) =>
    new URL(url).pathname.replace(/^\/p\/[^/]+/, '').replace(/[\da-f-]{36}/g, '{id}');

  /** Follows every link, and gives a page and a place on it for each route that a button posts to. */
  async function findButtons(portal, isSignedIn, page) {
    const found = new Map();
    const paths = new Set(['']);
    for (const path of paths) {
      await visit(portal, path, isSignedIn, page);
      for (const href of await page.locator('a').evaluateAll((all) => all.map(({ href }) => href)))
        if (href.startsWith(homeOf(portal)) && !/\.\w+$|export$/.test(new URL(href).pathname))
          paths.add(patternOf(href));
      const actions = await page
        .locator(BUTTONS)
        .evaluateAll((all) =>
          all.map((each) => each.getAttribute('formaction') ?? each.form.getAttribute('action')),
        );
      for (const [index, action] of actions.entries())
        found.set(patternOf(network.origin + action), { path, index });
    }
    return found;
  }

  async function fillIn(form) {
    for (const field of await form.locator('[required]').all())
      await field.fill((await field.getAttribute('type')) === 'email' ? newAddress() : 'Some words');
    for (const field of await form.locator('[type=file]').all())
      await field.setInputFiles({ name: 'shot.png', mimeType: 'image/png', buffer: PNG });
  }

  test('each form, for a new visitor and a known one, acts once and gives a second press the same answer', async () => {
    const page = await open(`${network.origin}/healthz`, null, NO_SCRIPT);
    page.tolerated.push(/favicon|404/);
    const storedData = async (portal) => {
      await portal.idle();
      // A channel's row changes with each poll of its job.
      return { ...(await copper.dump()), channels: null };
    };
    const pressed = new Set();
    for (const isSignedIn of [false, true]) {
      for (const [route, { path, index }] of await findButtons(await busyPortal(), isSignedIn, page)) {
        const portal = await busyPortal();
        await visit(portal, path, isSignedIn, page);
        const target = page.locator(BUTTONS).nth(index);
        await fillIn(target.locator('xpath=ancestor::form'));
        let afterFirst;
        const [first, second] = await network.pressTwice(target, async () => {
          const start = Date.now();
          afterFirst = await storedData(portal);
          // On a busy machine, that could outlast the time in which a press is a second one.
          copper.clock.offset -= Date.now() - start;
        });
        expect([route, first.status < 400]).toEqual([route, true]);
        expect([route, { ...second, url: '' }]).toEqual([route, { ...first, url: '' }]);
        expect([route, await storedData(portal)]).toEqual([route, afterFirst]);
        await page.waitForLoadState();
        pressed.add(route);
      }
    }

    // No link leads to these forms. The next test has some, and portal/second-press.spec.ts and bot-sign-in.spec.ts the rest.
    const unreached = servedRoutes(copper)
      .filter((name) => name.startsWith('POST /p/'))
      .map((name) => name.replace('POST /p/{slug}', '').replace(/\{\w+\}/g, '{id}'))
      .filter((route) => !pressed.has(route));
    expect(unreached.sort()).toEqual([
      '/sign-in/bot/finish',
      '/sign-in/code',
      '/sign-in/link',
      '/sign-in/token',
      '/subscribe/push',
    ]);
  });

  test('a code and a link sign in the browser that has pressed twice', async () => {
    const portal = await openBoard(copper, { emailSignIn: true });
    const email = newAddress();
    async function askForMail() {
      const page = await open(`${homeOf(portal)}/sign-in`, null, NO_SCRIPT);
      await fill(page, { 'Your email address': email });
      await page.locator('form button').click();
      return { page, text: (await copper.mailTo(email)).text };
    }
    const { page, text } = await askForMail();
    await page.locator('[name=code]').fill(/\d{6}$/m.exec(text.replace(/http\S+/, ''))[0]);
    await network.pressTwice(page.locator('form button'));
    await sees(page, email);

    const link = /http\S+/.exec((await askForMail()).text)[0].replace(copper.url, network.origin);
    const phone = await open(link, null, NO_SCRIPT);
    const stranger = await open(link, null, NO_SCRIPT);
    await network.pressTwice(phone.locator('button'));
    await sees(phone, email);
    stranger.tolerated.push(/401/);
    await stranger.locator('button').click();
    await sees(stranger, 'This link has been used');
  });

  test('new visitors who look alike each get their vote and their thread, and can take the vote back', async () => {
    const portal = await openBoard(copper);
    await portal.addItem();
    const pages = await Promise.all([1, 2].map(() => open(homeOf(portal), null, NO_SCRIPT)));
    const all = (act) => Promise.all(pages.map(act));
    const votes = async () => (await portal.anyone.data('/roadmap'))[0].vote_count;

    await all((page) => button(page, 'Vote up: Gift cards').click({ clickCount: 2 }));
    await all((page) => page.getByRole('button', { pressed: true }).waitFor());
    expect(await votes()).toBe(2);
    await button(pages[0], 'Vote up: Gift cards').click({ clickCount: 2 });
    await pages[0].getByRole('button', { pressed: true }).waitFor({ state: 'detached' });
    expect(await votes()).toBe(1);

    await all((page) => page.context().clearCookies());
    await all((page) => page.goto(`${homeOf(portal)}/feedback`));
    await all((page) => fill(page, { Title: 'It is down' }));
    await all((page) => button(page, 'Send feedback').click({ clickCount: 2 }));
    await all((page) => sees(page, 'Mark as resolved'));
    expect(await portal.list('/feedback')).toHaveLength(2);
    expect(pages[0].url()).not.toBe(pages[1].url());
  });

  test('a second tap that lands on the next page does not take the vote back', async () => {
    const portal = await openBoard(copper);
    await portal.addItem();
    const page = await open(homeOf(portal));
    // With animations stopped, the page stays as it is in its first moment.
    await (await page.context().newCDPSession(page)).send('Animation.setPlaybackRate', { playbackRate: 0 });
    await page.reload();
    const isReached = () =>
      button(page, 'Vote up: Gift cards').evaluate((element) => {
        const { x, y } = element.getBoundingClientRect();
        return document.elementFromPoint(x + 10, y + 10) === element;
      });
    expect(await isReached()).toBe(false);
    await page.evaluate(() => document.getAnimations().forEach((each) => each.finish()));
    expect(await isReached()).toBe(true);
  });
});

describe("a form on a site's own page", () => {
  const htmlOf = (form, extra = '') =>
    `<form action="${network.origin}/f/${form.id}" method="post" enctype="multipart/form-data"><input name="rating" value="5"><button>Send</button></form>${extra}`;
  const SNIPPET = `<script src="${network.origin}/f/form.js"></script>`;

  test.each([
    ['plain HTML', '', false],
    ['the script and its challenge', SNIPPET, true],
  ])('with %s, it is stored once for each person', async (_, script, requiresChallenge) => {
    const form = await addForm(copper, await copper.site(), { minSeconds: 0, requiresChallenge });
    const visit = await openSite(htmlOf(form, script));
    const pages = [await visit(), await visit()];
    const pageUrl = pages[0].url();
    await form.configure({ allowedOrigins: [new URL(pageUrl).origin] });
    for (const page of pages) {
      await network.pressTwice(button(page, 'Send'));
      await sees(page, 'We have received your message.');
    }
    expect((await form.list()).map(({ fields, pageUrl }) => [fields, pageUrl])).toEqual(
      pages.map(() => [{ rating: '5' }, pageUrl]),
    );
    expect(await form.list('?spam=true')).toEqual([]);
  });

  test('sent by the page with fetch, it is stored once for each person', async () => {
    const form = await addForm(copper, await copper.site(), { minSeconds: 0 });
    const handler = `<script>onsubmit = (event) => { event.preventDefault(); const form = event.target;
      fetch(form.action, { method: 'POST', body: new FormData(form) }).then(() => (form.rating.value = '', form.append('Thanks'))) }</script>`;
    const visit = await openSite(htmlOf(form, SNIPPET + handler));
    const slow = await visit();
    const quick = await visit();
    await network.pressTwice(button(slow, 'Send'));
    await button(quick, 'Send').click();
    await sees(quick, 'Thanks');
    await clickAgain(quick);
    await quick.locator('[name=rating]').fill('4');
    await button(quick, 'Send').click();
    await until(async () => (await form.list())[0].fields.rating === '4');
    expect((await form.list()).map(({ fields }) => fields.rating)).toEqual(['4', '5', '5']);
  });
});

test('in the widget, the second half of a double click, tap or key press does not undo the first', async () => {
  const portal = await openBoard(copper);
  await portal.addItem();
  const script = `<script src="${network.origin}/api/widget/widget.js" data-pulse-project="${portal.publicSlug}" data-pulse-features="roadmap" defer></script>`;
  const page = await (await openSite(script, { hasTouch: true }))();
  const posts = [];
  page.on(
    'request',
    (request) => request.url().endsWith('/vote') && request.method() === 'POST' && posts.push(request),
  );
  await click(page, 'Roadmap');
  const vote = button(page, 'Vote up: Gift cards');
  const shows = (pressed) => page.getByRole('button', { name: 'Vote up', pressed }).waitFor();
  await vote.click();
  await shows(true);
  await clickAgain(page);

  // The events carry their own time, so that a busy machine cannot stretch the gap between two presses.
  const input = await page.context().newCDPSession(page);
  const { x, y } = await vote.boundingBox();
  async function tap(timestamp) {
    const touchPoints = [{ x: x + 10, y: y + 10 }];
    await input.send('Input.dispatchTouchEvent', { type: 'touchStart', touchPoints, timestamp });
    await input.send('Input.dispatchTouchEvent', {
      type: 'touchEnd',
      touchPoints: [],
      timestamp: timestamp + 0.02,
    });
  }
  async function enter(timestamp) {
    const key = { key: 'Enter', windowsVirtualKeyCode: 13, timestamp };
    await input.send('Input.dispatchKeyEvent', { type: 'keyDown', text: '\r', ...key });
    await input.send('Input.dispatchKeyEvent', { type: 'keyUp', ...key });
  }
  for (const [press, pressed] of [
    [tap, false],
    [enter, true],
  ]) {
    const start = Date.now() / 1000;
    await press(start);
    await shows(pressed);
    await press(start + 0.45);
  }
  await page.reload();
  expect(posts).toHaveLength(3);
  expect(await portal.anyone.data('/roadmap')).toMatchObject([{ vote_count: 1 }]);
});

describe('the dashboard', () => {
  const openAt = ({ team }, path) => open(`${copper.url}/teams/${team.slug}${path}`, team.token);

  test('a form that is sent twice before it is drawn again makes one key, and shows it', async () => {
    const site = await copper.site();
    const page = await openAt(site, '/settings/keys');
    await click(page, 'New key');
    await fill(page, { Name: 'Deploy' });
    await button(page, 'Create the key').evaluate((element) => (element.click(), element.click()));
    expect(await page.getByLabel('Your key').inputValue()).toMatch(/^cpr_/);
    expect(await site.team.list('/api-keys')).toHaveLength(1);
  });

  test('pressing again after a lost answer makes one key, and says that it cannot be shown', async () => {
    const site = await copper.site();
    const page = await openAt(site, '/settings/keys');
    page.tolerated.push(/ERR_FAILED/);
    await click(page, 'New key');
    await fill(page, { Name: 'Deploy' });
    await settled(page);
    await page.route('**/api-keys', (route) => route.fetch().then(() => route.abort()), { times: 1 });
    await click(page, 'Create the key');
    await sees(page, 'Copper cannot be reached');
    await click(page, 'Create the key');
    await sees(page, 'its answer was lost');
    expect(await site.team.list('/api-keys')).toHaveLength(1);
  });

  test('the second half of a double click does not undo a toggle, but a later click does', async () => {
    const site = await copper.site({});
    const page = await openAt(site, `/sites/${site.slug}`);
    await click(page, 'Resume');
    await button(page, 'Pause').hover();
    await settled(page);
    await clickAgain(page);
    await settled(page);
    expect(await site.read('/integration')).toMatchObject({ enabled: true });
    await click(page, 'Pause');
    await button(page, 'Resume').waitFor();
    expect(await site.read('/integration')).toMatchObject({ enabled: false });
  });

  test('each press of a stepper counts, and so does a quick tap on the next box', async () => {
    const portal = await openBoard(copper);
    await portal.addItem();
    const page = await open(
      `${copper.url}/teams/${portal.team.slug}/planning?view=timeline&from=2030-01`,
      portal.team.token,
      { hasTouch: true },
    );
    await button(page, 'Later').click({ clickCount: 3 });
    await until(() => page.url().includes('from=2030-10'));

    await page.goto(`${copper.url}/teams/${portal.team.slug}/portal/setup?site=${portal.slug}`);
    await page.setViewportSize({ width: 390, height: 800 });
    const boxes = ['Proposed', 'Completed'].map((name) => page.getByRole('checkbox', { name }));
    for (const box of boxes) await box.tap();
    for (const box of boxes) expect(await box.isChecked()).toBe(true);
  });
});
