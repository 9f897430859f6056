import { join } from 'node:path';
import { click, fill, sees, settled, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { askToSubscribe, openPortal } from '../support/portal.js';
import { freePort, startProgram } from '../support/programs.js';
import { answer } from '../support/replies.js';

const open = useBrowser();
const ports = [await freePort(), await freePort(), await freePort()];

describe.each([
  ['takes the path off', '/tools/copper', '/', ports[0]],
  ['passes the path on', '/tools/copper', '', ports[1]],
  ["takes off a path that looks like one of Copper's", '/teams', '/', ports[2]],
])('behind an nginx that %s', (_, path, upstreamPath, port) => {
  const base = `http://127.0.0.1:${port}${path}`;
  const copper = useCopper({ COPPER_PUBLIC_URL: `${base}/`, COPPER_TRUSTED_PROXIES: '127.0.0.1' });

  // Any request outside the path gets a 404, which fails the test.
  beforeAll(() =>
    startProgram(
      'nginx',
      port,
      `daemon off; master_process off; pid nginx.pid; events {}
      http {
        access_log off; proxy_buffering off;
        ${['client_body', 'proxy', 'fastcgi', 'uwsgi', 'scgi'].map((name) => `${name}_temp_path temp;`).join(' ')}
        server {
          listen 127.0.0.1:${port};
          location ${path}/ { proxy_pass ${copper.url}${upstreamPath}; }
          location / { return 404; }
        }
      }`,
      (file, folder) => ['-p', folder, '-c', file, '-e', 'stderr'],
    ),
  );

  async function expectLinksInside(page) {
    const targets = await page.evaluate(() =>
      [...document.querySelectorAll('a[href], form[action], link[rel=alternate]')].map(
        (each) => new URL(each.getAttribute('href') ?? each.getAttribute('action'), location.href).href,
      ),
    );
    expect(targets.length).toBeGreaterThan(0);
    expect([page.url(), ...targets].filter((url) => !url.startsWith(`${base}/`))).toEqual([]);
  }

  test('the dashboard logs in, moves about, downloads, changes teams and logs out', async () => {
    const site = await copper.site();
    const { login, slug } = site.team;
    await site.addItem();
    const page = await open(`${base}/teams/${slug}/planning`);
    await fill(page, { Email: login.email, Password: login.password });
    await click(page, 'Log in');
    await sees(page, 'Gift cards');
    expect(await page.context().cookies()).toMatchObject([{ path }]);
    if (process.env.SCREENSHOTS)
      await page.screenshot({ path: join(process.env.SCREENSHOTS, 'sub-path.png') });

    for (const screen of ['', '/planning', `/sites/${site.slug}`, '/settings/api-keys', '/settings']) {
      await page.goto(`${base}/teams/${slug}${screen}`);
      await settled(page);
      await expectLinksInside(page);
    }
    const downloading = page.waitForEvent('download');
    await page.locator('a[download]').click();
    expect(await (await downloading).failure()).toBeNull();

    await page.getByRole('combobox', { name: 'Team' }).selectOption('');
    await page.waitForURL(`${base}/new-team`);
    await click(page, 'Cancel');
    await click(page, 'Log out');
    await page.waitForURL(`${base}/login`);
  });

  test("the portal's links, forms and mail stay inside the path", async () => {
    const portal = await openPortal(copper);
    await portal.addItem({ tags: ['shop'] });
    const page = await open(portal.pageUrl);
    await click(page, 'Vote up: Gift cards');
    await page.getByRole('button', { name: 'Vote up', pressed: true }).waitFor();
    await expectLinksInside(page);
    for (const link of ['Gift cards', 'Changelog', 'Subscribe', 'Feedback']) {
      await click(page, link);
      await expectLinksInside(page);
    }
    await fill(page, { Title: 'Sort by price' });
    await click(page, 'Send feedback');
    await page.waitForURL(`${portal.pageUrl}/feedback/*`);
    await expectLinksInside(page);

    await page.goto(
      `${base}/verify-email?token=${await askToSubscribe(copper, portal, 'reader@example.com')}`,
    );
    await click(page, 'Confirm my subscription');
    await sees(page, 'Subscribed');
  });

  test('so do the API reference, the links between pages and the widget', async () => {
    const portal = await openPortal(copper);
    await portal.announce();
    await sees(await open(`${base}/api-docs`), 'Copper');
    expect((await (await fetch(`${base}/openapi.json`)).json()).servers).toEqual([{ url: path }]);
    const headers = { authorization: `Bearer ${portal.token}` };
    for (const list of [`${portal.path}/roadmap-items`, `/api/v1/projects/${portal.publicSlug}/items`])
      expect((await fetch(base + list, { headers })).headers.get('link')).toContain(`<${path}${list}`);

    const html = `<!doctype html><title>Shop</title><script src="${base}/api/widget/widget.js" data-pulse-project="${portal.publicSlug}" defer></script>`;
    const shop = await startEndpoint(answer(200, { 'content-type': 'text/html' }, html));
    await sees(await open(shop.origin, null, { alsoAsks: new URL(base).origin }), 'Maintenance');
  });
});
