import { text } from 'node:stream/consumers';
import { parse } from 'csv-parse/sync';
import iconv from 'iconv-lite';
import { click, faultsOf, fill, sees, useBrowser } from '../support/browser.js';
import { useCopper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { addForm } from '../support/forms.js';

const copper = useCopper();
const open = useBrowser();

const HOSTILE = '<img src=x onerror=alert(1)>';

/** A static site on another origin. */
async function openPage(body, type = 'text/html; charset=utf-8') {
  const { origin } = await startEndpoint((request, response) =>
    response
      .writeHead(200, { 'content-type': type })
      .end(request.url === '/thanks' ? '<h1>Our own thanks</h1>' : body()),
  );
  return { origin, visit: () => open(origin, null, { alsoAsks: copper.url }) };
}

test("a form made in the dashboard is pasted into another origin's page, sent with a file, and read as text", async () => {
  const site = await copper.site();
  const dashboard = await open(`${copper.url}/teams/${site.team.slug}/forms`, site.team.token);
  await click(dashboard, 'Add a form');
  await fill(dashboard.getByRole('dialog'), { Name: 'Contact' });
  await click(dashboard.getByRole('dialog'), 'Add a form');
  const snippet = await dashboard.locator('pre').textContent();
  const { origin, visit } = await openPage(() => snippet);
  await fill(dashboard, { 'Allowed origins': '*.com' });
  await click(dashboard, 'Save');
  dashboard.tolerated.push(/400/);
  await sees(dashboard, 'would allow everyone');
  await fill(dashboard, { 'Allowed origins': origin, 'Minimum seconds before submitting': '0' });
  await dashboard.getByLabel('Ask the browser for a proof of work').check();
  await click(dashboard, 'Save');
  await sees(dashboard, 'Saved.');

  await click(dashboard, 'Routing');
  await click(dashboard, 'Add a rule');
  await fill(dashboard, { Value: 'casino' });
  await dashboard.getByLabel('Action').selectOption('spam');
  await click(dashboard, 'Save');
  await sees(dashboard, 'Saved.');

  for (const message of [HOSTILE, 'A casino']) {
    const page = await visit();
    await page.getByLabel('Name').fill('Zoë');
    await page.getByLabel('Email').fill('zoe@example.com');
    await page.getByLabel('Message').fill(message);
    await page
      .getByLabel('Files')
      .setInputFiles({ name: 'brief.txt', mimeType: 'text/plain', buffer: Buffer.from('Brief') });
    await click(page, 'Send');
    await sees(page, 'We have received your message.');
    expect(await faultsOf(page)).toEqual([]);
  }

  await click(dashboard, 'Submissions');
  await sees(dashboard, HOSTILE);
  await click(dashboard, 'Open');
  const download = dashboard.waitForEvent('download');
  await dashboard.getByRole('link', { name: /brief\.txt/ }).click();
  expect((await download).suggestedFilename()).toBe('brief.txt');
  await click(dashboard, 'Close');
  await click(dashboard, 'Spam');
  await sees(dashboard, 'Matched a rule');
  await click(dashboard, 'Open');
  await click(dashboard, 'Not spam');
  await sees(dashboard, 'No spam');

  const long = 'Long'.repeat(70);
  const body = new URLSearchParams({ name: long });
  await fetch(/action="([^"]+)"/.exec(snippet)[1], { method: 'POST', headers: { origin }, body });
  await dashboard.setViewportSize({ width: 390, height: 844 });
  await dashboard.reload();
  await sees(dashboard, long);
  const { x, width } = await dashboard.getByRole('button', { name: 'Open', exact: true }).boundingBox();
  expect(x + width).toBeLessThanOrEqual(390);

  await click(dashboard, 'Submissions');
  await dashboard.getByLabel('Search submissions').fill('casino');
  await dashboard.waitForURL(/q=casino/);
  const exported = dashboard.waitForEvent('download');
  await click(dashboard, 'Export CSV');
  const csv = await text(await (await exported).createReadStream());
  expect(parse(csv, { bom: true, columns: true })).toMatchObject([{ name: 'Zoë', message: 'A casino' }]);
});

test('a submission that told nobody says so, and is delivered once the form has a recipient', async () => {
  const site = await copper.site();
  const form = await addForm(copper, site, { recipients: [{ type: 'team' }] });
  await form.take({ name: 'Example', message: 'Hello', _elapsed: '2500' });
  const dashboard = await open(
    `${copper.url}/teams/${site.team.slug}/sites/${site.id}/forms/${form.id}`,
    site.team.token,
  );
  await sees(dashboard, 'Nobody told');
  await click(dashboard, 'Open');
  await sees(dashboard, 'have not verified their address');
  await form.configure({ opensThread: true });
  await click(dashboard, 'Deliver now');
  await sees(dashboard, 'Open its thread');
  expect(await dashboard.getByText(/Nobody (?:was )?told/).count()).toBe(0);
});

test('a page in Windows-1251 is redirected, and a script on it gets JSON', async () => {
  const form = await addForm(copper, await copper.site(), { minSeconds: 600 });
  const html = `<form action="${form.url}" method="post" enctype="multipart/form-data"><input type="hidden" name="_charset_"><input name="имя" value="Иван"><button>Send</button></form>`;
  const { origin, visit } = await openPage(
    () => iconv.encode(html, 'cp1251'),
    'text/html; charset=windows-1251',
  );
  await form.configure({ redirectUrl: `${origin}/thanks` });
  const page = await visit();
  const answers = await page.evaluate((url) => {
    const json = { headers: { 'content-type': 'application/json' }, body: '{"a":1}' };
    return Promise.all(
      [json, { body: new FormData(document.forms[0]) }].map(async (init) =>
        (await fetch(url, { method: 'POST', ...init })).json(),
      ),
    );
  }, form.url);
  expect(answers).toEqual([{ ok: true }, { ok: true }]);
  await click(page, 'Send');
  await sees(page, 'Our own thanks');
  expect((await form.list())[0]).toMatchObject({ fields: { имя: 'Иван' }, warnings: [] });

  const timed = await (await openPage(() => form.snippet.replaceAll(' required', ''))).visit();
  await form.configure({ redirectUrl: null });
  await click(timed, 'Send');
  await sees(timed, 'Thank you');
  expect((await form.list())[0]).toMatchObject({
    fields: { name: '' },
    warnings: [expect.stringContaining('soon after')],
  });
});
