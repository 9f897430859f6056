import { callApi } from '#dist/cli/api-client.js';
import { standardItems } from './standard-site.js';

/**
 * A team made through the API, with a key.
 * @param {import('./testbed.js').Testbed} testbed
 * @param {string} slug
 */
export async function createTeam({ url }, slug) {
  const body = { email: `${slug}@example.com`, password: 'bench-password', teamName: slug };
  const { token, team } = /** @type {{ token: string, team: { id: string } }} */ (
    await callApi(url, '/auth/signup', { body })
  );
  /** @type {(path: string, body: object) => Promise<any>} */
  const post = (path, body) => callApi(url, `/teams/${slug}${path}`, { token, body });
  const { key } = await post('/api-keys', { name: 'Bench', scopes: ['write'] });
  return {
    id: team.id,
    url: `${url}/api/v1/teams/${slug}`,
    headers: { authorization: `Bearer ${key}` },
    /** @type {(site: number, count: number) => Promise<void>} */
    async addSite(site, count) {
      await post('/sites', { name: `site-${site}` });
      const files = new FormData();
      files.append(
        'files',
        new Blob([JSON.stringify({ items: standardItems(site * count, count) })]),
        'items.json',
      );
      await post(`/sites/site-${site}/roadmap-imports`, files);
    },
  };
}

/** @type {(url: string, init?: RequestInit) => Promise<Response>} */
export async function fetchOk(url, init) {
  const response = await fetch(url, init);
  if (!response.ok) throw new Error(`${url} gave ${response.status}: ${await response.text()}`);
  return response;
}

/** @type {(url: string, headers: Record<string, string>) => Promise<number>} */
export async function timeRequest(url, headers) {
  const start = performance.now();
  await (await fetchOk(url, { headers })).arrayBuffer();
  return performance.now() - start;
}
