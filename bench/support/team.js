import { callApi } from '#dist/cli/api-client.js';
import { standardItems } from './standard-site.js';

/**
 * A team made through the API, with a key.
 * @param {{ url: string }} testbed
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
  const teamUrl = `${url}/api/v1/teams/${slug}`;
  const sessionHeaders = { authorization: `Bearer ${token}` };

  /** @type {(site: string, file: Blob, name: string, kind?: 'roadmap' | 'people') => Promise<any>} */
  function upload(site, file, name, kind = 'roadmap') {
    const files = new FormData();
    files.append('files', file, name);
    return post(`/sites/${site}/${kind}-imports`, files);
  }
  return {
    id: team.id,
    url: teamUrl,
    headers: { authorization: `Bearer ${key}` },
    sessionHeaders,
    upload,
    /** @type {(method: string, path: string, body: object) => Promise<any>} */
    async send(method, path, body) {
      const headers = { ...sessionHeaders, 'content-type': 'application/json' };
      return (await fetchOk(teamUrl + path, { method, headers, body: JSON.stringify(body) })).json();
    },
    /** @type {(site: number, count: number) => Promise<void>} */
    async addSite(site, count) {
      await post('/sites', { name: `site-${site}` });
      const items = standardItems(site * count, count);
      await upload(`site-${site}`, new Blob([JSON.stringify({ items })]), 'items.json');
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
