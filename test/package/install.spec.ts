// It needs the npm registry and takes minutes, so it has a command of its own: npm run test:package
import { execFile } from 'node:child_process';
import { lstatSync, mkdirSync, readdirSync, readFileSync, writeFileSync } from 'node:fs';
import { join, resolve } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { addApp } from '../support/analytics.js';
import { click, sees, useBrowser } from '../support/browser.js';
import { slugsOf } from '../support/client.js';
import { Copper } from '../support/copper.js';
import { startEndpoint } from '../support/endpoint.js';
import { page } from '../support/files.js';
import { scratchFolder, startProcess } from '../support/processes.js';
import { providerSettings } from '../support/provider-settings.js';
import { anItem, answer, itemsNamed, withItems } from '../support/replies.js';
import { until } from '../support/until.js';

// What `npm test` sets would point the inner npm at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_(?:local_)?prefix)|^NODE_ENV$/.test(name),
  ),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

const METRICS_TOKEN = 'the-token-for-the-metrics';
// Copper takes a headless browser for a bot.
const open = useBrowser([
  '--user-agent=Mozilla/5.0 (X11; Linux x86_64) AppleWebKit/537.36 (KHTML, like Gecko) Chrome/140.0.0.0 Safari/537.36',
]);

const SOURCES = {
  async tarball() {
    const folder = scratchFolder();
    await run('.', 'npm', 'pack', '--pack-destination', folder);
    return join(folder, readdirSync(folder)[0]);
  },
  'git URL': () => `git+${pathToFileURL('.')}`,
};

const stateOf = (folder) =>
  readdirSync(folder, { recursive: true }).map((name) => `${name} ${lstatSync(join(folder, name)).ctimeMs}`);

/** Compiles and runs the examples of the guides, as a project that has installed the package would. */
async function usesExports(cwd, copper, site) {
  const example = (guide, language) =>
    new RegExp(`\`\`\`${language}\n(import [^]*?)\`\`\``).exec(
      readFileSync(`docs/guides/${guide}.md`, 'utf8'),
    )[1];
  const script = `${example('agents-and-scripts', 'ts').replace("'acme'", `'${site.team.slug}'`).replace("'shop'", `'${site.slug}'`)}
    ${example('publish-endpoint', 'js')}
    // @ts-expect-error The types know the statuses.
    void (() => copper.POST(ITEMS, { params: { path }, body: { title: 'A', status: 'shipped' } }));
    console.log(await (await GET(new Request('http://shop.example/?api_key=secret'))).text());`;
  writeFileSync(join(cwd, 'script.mts'), script);
  mkdirSync(join(cwd, 'roadmaps'));
  writeFileSync(join(cwd, 'roadmaps/lamp.md'), page('Lamp'));
  const types = ['--types', 'node', '--typeRoots', resolve('node_modules/@types')];
  await run(
    cwd,
    resolve('node_modules/.bin/tsc'),
    '--strict',
    '--module',
    'nodenext',
    ...types,
    'script.mts',
  );

  const { token } = await site.team.addKey({ scopes: ['write'] });
  const { stdout } = await startProcess(
    join(cwd, 'script.mjs'),
    [],
    { COPPER_URL: copper.url, COPPER_API_KEY: token, COPPER_TOKEN: 'secret' },
    { cwd },
  ).exited;
  expect(stdout).toMatch(/^gift-cards\n(?:(?:Gift cards|Item [ab])\n){3}.*"title":"Lamp"/);

  const call = { jsonrpc: '2.0', id: 1, method: 'tools/call', params: { name: 'list_items' } };
  expect((await copper.api.as(token).ok('post', '/mcp', call)).result.structuredContent.items).toHaveLength(
    3,
  );
}

/** A reply and an export that are too large for the main thread. */
async function usesWorkerThreads(copper) {
  const site = await copper.site(withItems(anItem({ description: 'A long text. '.repeat(20_000) })));
  expect(await site.sync()).toMatchObject({ status: 'succeeded', modules: { roadmaps: { imported: 1 } } });
  await site.get('/roadmap-export?format=markdown').buffer().expect(200);
  const { text } = await copper.api.as(METRICS_TOKEN).get('/metrics').expect(200);
  for (const task of ['read-reply', 'write-zip'])
    expect(text).toContain(`worker_tasks_total{task="${task}",outcome="done"} 1`);
}

/** A shop's page with the widget, the service worker and the script for events. */
async function runsInBrowser(copper, site) {
  const { client } = await addApp(copper, site, { platform: 'web' });
  const { text: worker } = await copper.api.get('/api/widget/push-worker.js').buffer().expect(200);
  const html = `<!doctype html><title>Shop</title><link rel="icon" href="data:,">
    <script src="${copper.url}/api/widget/widget.js" data-pulse-project="shop" data-pulse-features="roadmap"></script>
    <script src="${copper.url}/v1/script.js" data-key="${client.token}"></script>`;
  const shop = await startEndpoint((request, response) => {
    const isWorker = request.url === '/copper-push.js';
    answer(
      200,
      { 'content-type': isWorker ? 'text/javascript' : 'text/html' },
      isWorker ? worker : html,
    )(request, response);
  });
  const shopPage = await open(shop.origin, null, { alsoAsks: copper.url });
  await click(shopPage, 'Roadmap');
  await sees(shopPage, 'Item a');
  await shopPage.evaluate(() => navigator.serviceWorker.register('/copper-push.js'));
  await until(() =>
    shopPage.evaluate(async () => (await navigator.serviceWorker.ready).active.state === 'activated'),
  );
  await until(async () => (await site.list('/events')).length > 0);
  await shopPage.close();
}

test.each(Object.keys(SOURCES))(
  'installed from a %s, it syncs, uses threads, serves its pages and scripts and checks an endpoint, and writes nothing into node_modules',
  async (source) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'package.json'), '{}');
    await run(cwd, 'npm', 'install', '--no-audit', '--no-fund', await SOURCES[source]());
    const installed = stateOf(join(cwd, 'node_modules'));

    const settings = {
      COPPER_DATA_DIR: 'data',
      COPPER_ALLOWED_NETWORKS: '127.0.0.1',
      COPPER_METRICS_TOKEN: METRICS_TOKEN,
      ...providerSettings(),
    };
    const server = startProcess(join(cwd, 'node_modules/.bin/copper'), ['serve'], settings, { cwd });
    const copper = Object.assign(new Copper({}), { url: await server.ready() });
    const site = await copper.site(withItems(...itemsNamed('a', 'b')), { enabled: true });
    await site.firstRun();
    expect(slugsOf(await site.items())).toEqual(['a', 'b']);

    await site.ok('put', '/portal', { enabled: true, slug: 'shop' });
    const [script] = /\/assets\/[\w.-]+\.js/.exec((await copper.api.get('/').expect(200)).text);
    for (const path of [script, '/p/shop', '/api/widget/widget.js', '/api-docs/swagger-ui-bundle.js'])
      await copper.api.get(path).expect(200);

    const checked = await run(cwd, 'node_modules/.bin/copper', 'check', site.endpoint.url, '--json');
    expect(JSON.parse(checked)).toMatchObject({
      status: 'succeeded',
      modules: { roadmaps: { imported: 2 } },
    });
    await usesExports(cwd, copper, site);
    await usesWorkerThreads(copper);
    await runsInBrowser(copper, site);
    expect((await server.stop()).code).toBe(0);
    expect(stateOf(join(cwd, 'node_modules'))).toEqual(installed);
  },
);
