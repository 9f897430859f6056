import { randomUUID } from 'node:crypto';
import request from 'supertest';
import { clientFor } from './client.js';

/** Someone on a portal, who has no id if given `null`. `data` and `send` expect success, and open the envelope. */
export function visitorOf(url, slug, id = randomUUID()) {
  const api = clientFor(url, undefined, `/api/v1/projects/${slug}`);
  const as = (sent) => (id ? sent.set('x-pulse-user-id', id) : sent);
  const dataOf = async (sent) => {
    const { status, body } = await as(sent);
    expect({ isOk: status < 300, error: body.error }).toEqual({ isOk: true, error: null });
    return body.data;
  };
  return {
    id,
    get: (path) => as(api.get(path)),
    post: (path, body?) => as(api.post(path, body)),
    data: (path) => dataOf(api.get(path)),
    send: (path, body?) => dataOf(api.post(path, body)),
    vote: (item, vote_type = 'up') => dataOf(api.post(`/roadmap/${item.id}/vote`, { vote_type })),
    page: (path = '') =>
      request(url)
        .get(`/p/${slug}${path}`)
        .set('cookie', id ? `copper_visitor=${id}` : '')
        .buffer(),
    on: (other) => visitorOf(other.url, slug, id),
  };
}

/** A site whose portal is enabled. */
export async function openPortal(copper, settings = {}, site?) {
  site ??= await copper.site();
  const { slug, url } = await site.ok('put', '/portal', { enabled: true, slug: site.slug, ...settings });
  return {
    ...site,
    publicSlug: slug,
    pageUrl: url,
    anyone: visitorOf(copper.url, slug, null),
    visitor: (id?) => visitorOf(copper.url, slug, id),
    configure: (changes) => site.ok('put', '/portal', changes),
    editItem: ({ id }, changes) => site.ok('patch', `/roadmap-items/${id}`, changes),
    publish: (fields = {}) =>
      site.ok('post', '/changelog-entries', { title: 'Shipped', status: 'published', ...fields }),
    announce: (fields = {}) => site.ok('post', '/announcements', { title: 'Maintenance', ...fields }),
  };
}

/** Asks for the digest, and gives the token from the mail. */
export async function askToSubscribe(copper, portal, email, filters = {}) {
  await portal.anyone.send('/subscribe', { email, ...filters });
  return /verify-email\?token=(\S+)/.exec((await copper.mailTo(email)).text)[1];
}

export async function subscribe(copper, portal, email, filters?) {
  await portal.anyone.send('/verify-email', { token: await askToSubscribe(copper, portal, email, filters) });
}

export const namesOf = (items) => items.map(({ feature_name }) => feature_name);
export const titlesOf = (entries) => entries.map(({ title }) => title);
