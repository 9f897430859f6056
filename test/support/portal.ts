import { createHmac, randomUUID } from 'node:crypto';
import request from 'supertest';
import { clientFor } from './client.js';
import { until } from './until.js';

/**
 * Someone on a portal, who has no id if given `null`. `data` and `send` expect success, and open the envelope. `headers`
 * go with every request.
 */
export function visitorOf(url, slug, id = randomUUID(), headers = {}) {
  const api = clientFor(url, undefined, `/api/v1/projects/${slug}`);
  const as = (sent) => sent.set({ ...headers, ...(id && { 'x-pulse-user-id': id }) });
  const dataOf = async (sent) => {
    const { status, body } = await as(sent);
    expect({ isOk: status < 300, error: body.error }).toEqual({ isOk: true, error: null });
    return body.data;
  };
  return {
    id,
    get: (path) => as(api.get(path)),
    post: (path, body?) => as(api.post(path, body)),
    patch: (path, body) => as(api.patch(path, body)),
    delete: (path) => as(api.delete(path)),
    data: (path) => dataOf(api.get(path)),
    send: (path, body?) => dataOf(api.post(path, body)),
    vote: (item, vote_type = 'up') => dataOf(api.post(`/roadmap/${item.id}/vote`, { vote_type })),
    propose: (title = 'Dark mode', fields = {}) => dataOf(api.post('/ideas', { title, ...fields })),
    voteOnIdea: (idea, vote_type = 'up') => dataOf(api.post(`/ideas/${idea.id}/vote`, { vote_type })),
    upload: async (bytes = PNG) => (await dataOf(api.post('/uploads').attach('files', bytes, 'shot.png')))[0],
    page: (path = '') =>
      request(url)
        .get(`/p/${slug}${path}`)
        .set({ cookie: id ? `copper_visitor=${id}` : '', ...headers })
        .buffer(),
    on: (other) => visitorOf(other.url, slug, id, headers),
    with: (more) => visitorOf(url, slug, id, { ...headers, ...more }),
    as: (token) => visitorOf(url, slug, id, { ...headers, authorization: `Bearer ${token}` }),
  };
}

/** An image of one pixel. */
export const PNG = Buffer.from(
  'iVBORw0KGgoAAAANSUhEUgAAAAEAAAABCAYAAAAfFcSJAAAADUlEQVR42mNk+M9QDwADhgGAWjR9awAAAABJRU5ErkJggg==',
  'base64',
);

/** Signs as a site would, without the library that Copper verifies with. */
export function signToken(secret, claims, alg = 'HS256') {
  const encode = (part) => Buffer.from(JSON.stringify(part)).toString('base64url');
  const text = `${encode({ alg, typ: 'JWT' })}.${encode(claims)}`;
  return `${text}.${
    alg === 'none'
      ? ''
      : createHmac(`sha${alg.slice(2)}`, secret)
          .update(text)
          .digest('base64url')
  }`;
}

/** A portal with ideas, comments and an identity secret. `user` is one of the site's, on a device without a visitor id. */
export async function openBoard(copper, settings = {}, site?) {
  const portal = await openPortal(copper, { ideas: 'open', comments: 'open', ...settings }, site);
  const { secret } = await portal.ok('post', '/portal/identity-secret');
  const tokenFor = (sub, claims = {}) =>
    signToken(secret, { sub, exp: Math.floor(copper.clock.now() / 1000) + 3600, ...claims });
  return {
    ...portal,
    secret,
    tokenFor,
    user: (sub, claims?) => portal.anyone.as(tokenFor(sub, claims)),
    personOf: async (sub) => (await portal.list(`/people?externalId=${sub}`))[0],
  };
}

/** Proves an address with the mailed code. Gives the same browser, now with its session's token. */
export async function signInByMail(copper, visitor, email) {
  await visitor.send('/sign-in', { email });
  const code = /\d{6}$/m.exec((await copper.mailTo(email)).text.replace(/http\S+/, ''))[0];
  return visitor.as((await visitor.send('/sign-in/code', { email, code })).token);
}

/** Waits until every notification has been mailed or dropped, and gives the unread mails to an address. */
export async function allMailTo(copper, address) {
  const waiting = 'SELECT FROM notifications WHERE send_at IS NOT NULL UNION ALL SELECT FROM outgoing_mails';
  await until(async () => (copper.poll(), (await copper.database.query(waiting)).length === 0));
  const mails = (copper.inbox ?? copper.logs.map((line) => line.mail)).filter(
    (mail) => mail?.to === address && !mail.isRead,
  );
  return mails.map((mail) => Object.assign(mail, { isRead: true }));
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
