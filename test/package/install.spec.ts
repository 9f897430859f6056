// It needs the npm registry and takes minutes, so it has a command of its own: npm run test:package
import { execFile } from 'node:child_process';
import { lstatSync, readdirSync, writeFileSync } from 'node:fs';
import { join } from 'node:path';
import { pathToFileURL } from 'node:url';
import { promisify } from 'node:util';
import { slugsOf } from '../support/client.js';
import { Copper } from '../support/copper.js';
import { scratchFolder, startProcess } from '../support/processes.js';
import { itemsNamed, withItems } from '../support/replies.js';

// What `npm test` sets would point the inner npm at this project.
const env = Object.fromEntries(
  Object.entries(process.env).filter(
    ([name]) => !/^npm_(?:package|lifecycle|config_(?:local_)?prefix)|^NODE_ENV$/.test(name),
  ),
);
const run = async (cwd, command, ...args) => (await promisify(execFile)(command, args, { cwd, env })).stdout;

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

test.each(Object.keys(SOURCES))(
  'installed from a %s, it syncs, serves its pages and checks an endpoint, and writes nothing into node_modules',
  async (source) => {
    const cwd = scratchFolder();
    writeFileSync(join(cwd, 'package.json'), '{}');
    await run(cwd, 'npm', 'install', '--no-audit', '--no-fund', await SOURCES[source]());
    const installed = stateOf(join(cwd, 'node_modules'));

    const settings = { COPPER_DATA_DIR: 'data', COPPER_ALLOWED_NETWORKS: '127.0.0.1' };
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
    expect((await server.stop()).code).toBe(0);
    expect(stateOf(join(cwd, 'node_modules'))).toEqual(installed);
  },
);
