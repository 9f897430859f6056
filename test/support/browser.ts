import { existsSync, readFileSync } from 'node:fs';
import { delimiter, join } from 'node:path';

const { chromium } = await importNative('playwright-core');
const AXE = readFileSync('node_modules/axe-core/axe.min.js', 'utf8');

function findChromium() {
  const names = ['chromium', 'chromium-browser', 'google-chrome'];
  const found =
    process.env.CHROMIUM_PATH ??
    names
      .flatMap((name) => process.env.PATH.split(delimiter).map((folder) => join(folder, name)))
      .find(existsSync);
  if (!found) throw new Error('Put chromium on PATH, or set CHROMIUM_PATH.');
  return found;
}

/**
 * Gives a function that opens a page, signed in where it is given a token. A test fails if one of its pages logs an
 * error, opens an alert or asks any origin but its own and `alsoAsks` for anything.
 */
export function useBrowser(flags = []) {
  let browser;
  const pages = [];
  beforeAll(async () => {
    browser = await chromium.launch({
      executablePath: findChromium(),
      args: ['--disable-gpu', '--disable-quic', ...flags],
    });
  });
  afterEach(async () => {
    const closing = pages.splice(0);
    const complaints = closing.flatMap(({ complaints, tolerated }) =>
      complaints.filter((text) => !tolerated.some((pattern) => pattern.test(text))),
    );
    await Promise.all(closing.map((page) => page.context().close()));
    expect(complaints).toEqual([]);
  });
  afterAll(() => browser.close());

  return async function open(url, token?, { alsoAsks = '', ...options } = {}) {
    const { origin } = new URL(url);
    const context = await browser.newContext({
      baseURL: origin,
      locale: 'en-US',
      viewport: { width: 1360, height: 860 },
      ...options,
    });
    context.setDefaultTimeout(30_000);
    if (token) await context.addCookies([{ name: 'copper_session', value: token, url: origin }]);

    // Chromium itself logs each refused request, so a test that provokes one names it in `tolerated`.
    const page = Object.assign(await context.newPage(), { complaints: [], tolerated: [] });
    page.on('console', (message) => message.type() === 'error' && page.complaints.push(message.text()));
    page.on('pageerror', (error) => page.complaints.push(String(error)));
    page.on('dialog', (dialog) => page.complaints.push(`alert: ${dialog.message()}`) && dialog.dismiss());
    page.on(
      'request',
      (request) =>
        [origin, alsoAsks].includes(new URL(request.url()).origin) ||
        page.complaints.push(`request to ${request.url()}`),
    );
    pages.push(page);
    await page.goto(url);
    return page;
  };
}

/** A button gets a double click, so that every test also shows that its buttons are safe to press twice. */
export async function click(within, name) {
  const target = within
    .getByRole('button', { name, exact: true })
    .or(within.getByRole('link', { name, exact: true }))
    .first();
  const isGuarded = await target.evaluate((element) => element.matches('button:not([data-repeats])'));
  await target.click({ clickCount: isGuarded ? 2 : 1 });
}

export const sees = (within, text) => within.getByText(text).filter({ visible: true }).first().waitFor();

export async function fill(within, values) {
  for (const [label, value] of Object.entries(values))
    await within.getByLabel(label, { exact: true }).fill(value);
}

export async function settled(page) {
  await page.locator('h1').waitFor();
  await page.waitForFunction(() => !document.querySelector('.loading, [aria-busy=true]'));
}

/** What axe finds serious, and whether the page scrolls sideways. */
export async function faultsOf(page) {
  await settled(page);
  if (!(await page.evaluate('"axe" in window'))) await page.evaluate(AXE);
  return page.evaluate(async () => {
    const { violations } = await window.axe.run({ preload: false, resultTypes: ['violations'] });
    const serious = violations.filter(({ impact }) => impact === 'serious' || impact === 'critical');
    const overflows = document.documentElement.scrollWidth > innerWidth ? ['the page scrolls sideways'] : [];
    return [
      ...overflows,
      ...serious.flatMap(({ id, nodes }) =>
        nodes.slice(0, 3).map(({ html }) => `${id}: ${html.slice(0, 200)}`),
      ),
    ];
  });
}
