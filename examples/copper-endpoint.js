import { createHash, timingSafeEqual } from 'node:crypto';
import { readdir, readFile } from 'node:fs/promises';
import { join } from 'node:path';
import { parse } from 'yaml';

/**
 * A handler for GET /api/copper. It fits node:http, Express and Connect.
 * @param {{ site: string, token: string, modules: () => Promise<object> }} options
 * @returns {(request: import('node:http').IncomingMessage, response: import('node:http').ServerResponse) => void}
 */
export function copperEndpoint({ site, token, modules }) {
  if (!token) throw new Error('The Copper endpoint needs a token.');
  const digest = (text = '') => createHash('sha256').update(text).digest();

  return (request, response) => {
    if (!timingSafeEqual(digest(request.headers.authorization), digest(`Bearer ${token}`))) {
      response.writeHead(401).end();
      return;
    }
    modules().then(
      (content) => {
        // The ETag covers only the modules, because fetchedAt differs in every response.
        const etag = `W/"${digest(JSON.stringify(content)).toString('base64url')}"`;
        const headers = { etag, 'cache-control': 'private, no-cache', 'content-type': 'application/json' };
        const envelope = { site, fetchedAt: new Date().toISOString(), version: 1, modules: content };
        if (request.headers['if-none-match'] === etag) response.writeHead(304, headers).end();
        else response.writeHead(200, headers).end(JSON.stringify(envelope));
      },
      (error) => {
        // On a 500 Copper keeps its last good data, whereas an empty list would remove every item.
        console.error(error);
        response.writeHead(500).end();
      },
    );
  };
}

/**
 * Serve this module even when it has no items. Copper derives each summary and counts the tasks.
 * @param {string} folder
 */
export async function roadmapsModule(folder) {
  const items = (await readPages(folder)).map(({ slug, fields, body }) => {
    const { title, status, date, priority, phase, tags, draft, published } = fields;
    // Without these, Copper could not know that a page is not for the public.
    const privacy = { draft, published, private: fields.private };
    return { slug, title, status, date, priority, phase, tags, description: body, ...privacy };
  });
  return { items };
}

/** @param {string} folder */
export async function blogModule(folder) {
  const pages = await readPages(folder);
  const allArticles = pages
    .filter(({ fields }) => fields.draft !== true)
    .map(({ slug, fields: { title, date, category }, body }) => {
      return { slug, title, publishedAt: date, category, wordCount: body.match(/\S+/g)?.length ?? 0 };
    });
  const days = allArticles.flatMap(({ publishedAt }) => publishedAt ?? []).sort();
  const names = allArticles.flatMap(({ category }) => category ?? []);
  return {
    totalArticles: allArticles.length,
    totalDrafts: pages.length - allArticles.length,
    lastPublishedAt: days.at(-1),
    articleHistory: [...new Set(days)].map((date) => ({ date, totalArticles: days.lastIndexOf(date) + 1 })),
    categories: [...new Set(names)].map((name) => ({
      name,
      count: names.filter((each) => each === name).length,
    })),
    allArticles,
  };
}

/** @param {string} folder */
async function readPages(folder) {
  const names = (await readdir(folder)).filter((name) => name.endsWith('.md')).sort();
  return Promise.all(
    names.map(async (name) => {
      const text = await readFile(join(folder, name), 'utf8');
      const [, frontmatter = '', body = text] = /^\uFEFF?---\r?\n([^]*?)\r?\n---([^]*)$/.exec(text) ?? [];
      // The yaml package leaves 2026-03-10 as text, so no time zone can move the day.
      const fields = /** @type {Record<string, unknown>} */ (parse(frontmatter) ?? {});
      return { slug: name.slice(0, -'.md'.length), fields, body: body.trim() };
    }),
  );
}
