// The baseline for syncs: the least work that a sync could do.
import { createHash } from 'node:crypto';
import { Agent } from 'node:http';
import { Agent as TlsAgent } from 'node:https';
import got from 'got';
import pLimit from 'p-limit';
import pg from 'pg';
import { answerParent } from '../support/child.js';
import { TOKEN } from '../support/sites.js';
import { percentile } from '../support/results.js';

const COLUMNS = ['slug', 'title', 'status', 'priority', 'date', 'phase', 'tags', 'description'];

/** Like Copper, it keeps no connection open and no TLS session, because a site's next sync is 15 minutes away. */
const client = got.extend({
  agent: { http: new Agent(), https: new TlsAgent({ maxCachedSessions: 0 }) },
  headers: { authorization: `Bearer ${TOKEN}` },
});

/** @type {(url: string) => Promise<{ items: Array<Record<string, unknown>>, hash: string }>} */
async function fetchSite(url) {
  const { body, rawBody } = await client(url);
  return {
    items: JSON.parse(body).modules.roadmaps.items,
    hash: createHash('sha256').update(rawBody).digest('hex'),
  };
}

/** @type {(urls: string[], work: (url: string) => Promise<unknown>) => Promise<import('../support/results.js').Speed>} */
async function timeAll(urls, work) {
  const start = performance.now();
  const times = await pLimit(32).map(urls, async (url) => {
    const began = performance.now();
    await work(url);
    return performance.now() - began;
  });
  return { rate: (1000 * urls.length) / (performance.now() - start), p99: percentile(times, 0.99) };
}

answerParent({
  fetch: (urls) => timeAll(urls, fetchSite),

  revalidate: ({ urls, etag }) =>
    timeAll(urls, async (url) => {
      const { statusCode } = await client(url, { headers: { 'if-none-match': etag } });
      if (statusCode !== 304) throw new Error(`${url} gave ${statusCode}.`);
    }),

  async store({ urls, databaseUrl }) {
    const pool = new pg.Pool({ connectionString: databaseUrl });
    await pool.query(`CREATE TABLE IF NOT EXISTS baseline_items (
      site text, slug text, title text, status text, priority text, date date, phase float8, tags text[], description text,
      PRIMARY KEY (site, slug))`);
    return timeAll(urls, async (url) => {
      const rows = (await fetchSite(url)).items.map((item) => [url, ...COLUMNS.map((name) => item[name])]);
      const places = rows.map(
        (row, index) => `(${row.map((_, column) => `$${index * row.length + column + 1}`)})`,
      );
      await pool.query(`INSERT INTO baseline_items VALUES ${places}`, rows.flat());
    }).finally(() => pool.end());
  },
});
