// What one team can do within the documented limits. Each function prepares its data, and gives the work to measure.
import { createWriteStream, openAsBlob } from 'node:fs';
import { join } from 'node:path';
import { pipeline } from 'node:stream/promises';
import { standardItem, standardItems } from './standard-site.js';
import { fetchOk } from './team.js';

/**
 * @typedef {object} Context
 * @property {string} url Copper's.
 * @property {Awaited<ReturnType<typeof import('./team.js').createTeam>>} team
 * @property {(count: number) => Promise<string[]>} largeSiteUrls
 * @property {string} folder For downloads.
 */
/** @typedef {(context: Context) => Promise<() => Promise<unknown>>} HeavyWork */

const FORMATS = { markdown: 'zip', csv: 'csv', copper: 'json' };

/** @type {(seed: number, bytes: number) => string} */
const markdownOf = (seed, bytes) =>
  standardItems(seed * 1_000, Math.ceil(bytes / 1_500))
    .map(({ description }) => description)
    .join('\n\n')
    .slice(0, bytes);

/** @type {(url: string, headers?: Record<string, string>, file?: string) => Promise<void>} */
async function download(url, headers, file) {
  const { body } = await fetchOk(url, { headers });
  if (body) await (file ? pipeline(body, createWriteStream(file)) : body.pipeTo(new WritableStream()));
}

/** @type {(team: Context['team'], site: string, url?: string) => Promise<void>} */
async function addPortal(team, site, url) {
  await team.send('POST', '/sites', { name: site });
  await team.send('PUT', `/sites/${site}/portal`, { enabled: true, slug: site });
  if (url)
    await team.send('PUT', `/sites/${site}/integration`, {
      url,
      authMode: 'none',
      enabled: false,
      timeoutSeconds: 30,
    });
}

/** @type {(team: Context['team'], site: string) => Promise<void>} */
async function sync(team, site) {
  const run = await team.send('POST', `/sites/${site}/sync`, {});
  if (run.status !== 'succeeded' || !run.changed)
    throw new Error(`A sync went wrong: ${JSON.stringify(run.error)}`);
}

/** @type {Record<string, HeavyWork>} */
export const HEAVY_WORK = {
  async 'Page, feed and API list of 300 changelog entries of 19 KB'({ url, team }) {
    await addPortal(team, 'news');
    for (let entry = 0; entry < 300; entry += 1) {
      const fields = { title: `Entry ${entry}`, content: markdownOf(entry, 19_000), status: 'published' };
      await team.send('POST', '/sites/news/changelog-entries', fields);
    }
    const paths = ['p/news/changelog', 'p/news/changelog.atom?limit=500', 'api/v1/projects/news/changelog'];
    return () => Promise.all(paths.map((path) => download(`${url}/${path}`)));
  },

  async 'Sync, three exports, snapshot and portal of 5,000 items'({ url, team, largeSiteUrls }) {
    await addPortal(team, 'large', (await largeSiteUrls(1))[0]);
    const paths = [
      ...Object.keys(FORMATS).map((format) => `roadmap-export?format=${format}`),
      'snapshots/latest',
    ];
    return async () => {
      await sync(team, 'large');
      for (const path of paths) await download(`${team.url}/sites/large/${path}`, team.headers);
      for (const path of ['p/large', 'api/v1/projects/large/roadmap']) await download(`${url}/${path}`);
    };
  },

  async 'Saving, and three reads at once, of 2 MB descriptions, some hard to render'({ url, team }) {
    await addPortal(team, 'long');
    const hard = ['[a](', '*a_', '> - [ ] a\n', 'http://a.', '|a|\n|-|\n\n', '<a '];
    const bodies = [markdownOf(0, 2e6), ...hard.map((text) => text.repeat(2e6 / text.length))];
    return async () => {
      for (const description of bodies) {
        const { id } = await team.send('POST', '/sites/long/roadmap-items', {
          title: 'Long',
          status: 'proposed',
          description,
        });
        await Promise.all(
          [1, 2, 3].map(() => download(`${team.url}/sites/long/roadmap-items/${id}`, team.headers)),
        );
        await Promise.all([1, 2, 3].map(() => download(`${url}/p/long/items/${id}`)));
      }
    };
  },

  async 'Fifty sites answering 10 MiB at once'({ team, largeSiteUrls }) {
    const urls = await largeSiteUrls(50);
    for (const [site, url] of urls.entries()) await addPortal(team, `burst-${site}`, url);
    return () => Promise.all(urls.map((_, site) => sync(team, `burst-${site}`)));
  },

  async 'Three exports of a 120 MB site, an import of each, and the export of its team'({ team, folder }) {
    await addPortal(team, 'huge');
    const text = markdownOf(0, 2e6);
    for (let first = 0; first < 60; first += 4) {
      const items = [0, 1, 2, 3].map((index) => ({ ...standardItem(first + index), description: text }));
      await team.upload('huge', new Blob([JSON.stringify({ items })]), 'items.json');
    }
    return async () => {
      for (const [format, extension] of Object.entries(FORMATS)) {
        const name = `export.${extension}`;
        await download(
          `${team.url}/sites/huge/roadmap-export?format=${format}`,
          team.headers,
          join(folder, name),
        );
        // The first import stores the items, and the others must find them the same.
        if (format === 'markdown') await team.send('POST', '/sites', { name: 'copy' });
        const report = await team.upload('copy', await openAsBlob(join(folder, name)), name);
        if (report[format === 'markdown' ? 'created' : 'unchanged'] !== 60)
          throw new Error(`${name} did not import whole.`);
      }
      await download(`${team.url}/export`, team.sessionHeaders);
    };
  },
};
