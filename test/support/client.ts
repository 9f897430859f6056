import { Agent } from 'node:http';
import request from 'supertest';

/** A new connection for each of many thousand requests would take a tenth of the tests' time. */
const agent = new Agent({ keepAlive: true });
afterAll(() => agent.destroy());

/** Requests below one path. `get`, `post` and so on are supertest's; `read` and `list` expect a 200. */
export function clientFor(url, token, path = '') {
  const send =
    (method) =>
    (tail = '', body?) => {
      const sent = request(url)
        [method](path + tail)
        .agent(agent);
      if (token) sent.auth(token, { type: 'bearer' });
      return body === undefined ? sent : sent.send(body);
    };
  const read = async (tail = '') => (await send('get')(tail).expect(succeeds)).body;
  return {
    path,
    token,
    get: send('get'),
    post: send('post'),
    put: send('put'),
    patch: send('patch'),
    delete: send('delete'),
    read,
    /** Follows the cursors to the end. */
    async list(tail) {
      const entries = [];
      for (let cursor = ''; cursor !== null;) {
        const page = await read(`${tail}${tail.includes('?') ? '&' : '?'}cursor=${cursor}`);
        entries.push(...page.data);
        cursor = page.nextCursor;
      }
      return entries;
    },
    ok: async (method, tail = '', body?) => (await send(method)(tail, body).expect(succeeds)).body,
    below: (tail) => clientFor(url, token, path + tail),
    as: (otherToken) => clientFor(url, otherToken, path),
  };
}

function succeeds({ status, text, request: { method, url } }) {
  if (status >= 300) throw new Error(`${method} ${url} gave ${status}: ${text}`);
}

/** The paths that a 400 names. */
export async function refusedFields(sent) {
  const { body } = await sent.expect(400).expect('content-type', /problem\+json/);
  return body.errors.map(({ path }) => path);
}

export const slugsOf = (entries) => entries.map(({ slug }) => slug);
export const codesOf = (entries) => entries.map(({ code }) => code);
