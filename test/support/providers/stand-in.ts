import assert from 'node:assert/strict';
import { createPublicKey, verify } from 'node:crypto';

/** Every way in which Copper broke a provider's rules. A test file expects it to stay empty. */
export const violations = [];

/** A reply that closes the connection after the request has been read. */
export const NO_ANSWER = {};

export const json = (status, body, headers = {}) => ({ status, body: JSON.stringify(body), headers });

/** A handler whose assertions are the provider's rules. It gives `{ status, body, headers }`, or a promise of that. */
export const enforcing = (handle) => async (request, response) => {
  let reply;
  try {
    const chunks = [];
    for await (const chunk of request) chunks.push(chunk);
    reply = await handle({
      method: request.method,
      url: new URL(request.url, `http://${request.headers.host ?? 'h2'}`),
      headers: request.headers,
      body: Buffer.concat(chunks),
      request,
    });
  } catch (error) {
    if (error.code !== 'ECONNRESET') violations.push(`${request.url}: ${error.message}`);
    reply = { status: 400 };
  }
  if (reply === NO_ANSWER) return request.socket.destroy();
  response.writeHead(reply.status, reply.headers).end(reply.body);
};

/** Checks the signature without the library that Copper signs with. */
export function verifyJwt(token, alg, key) {
  const [header, claims, signature] = token.split('.');
  const decode = (part) => JSON.parse(Buffer.from(part, 'base64url'));
  assert.equal(decode(header).alg, alg);
  const publicKey = { key: key.type === 'public' ? key : createPublicKey(key), dsaEncoding: 'ieee-p1363' };
  assert.ok(
    verify('sha256', Buffer.from(`${header}.${claims}`), publicKey, Buffer.from(signature, 'base64url')),
    'the signature is wrong',
  );
  return { ...decode(header), ...decode(claims) };
}

/** Parses the HTML of chats strictly, and gives the text that is left. */
export function visibleText(html) {
  const open = [];
  const text = html.replace(
    /<(\/?)(b|i|s|a|code|pre)(?: href="(?:https?|mailto):[^"<>]*")?>/g,
    (_, closing, tag) => {
      if (closing) assert.equal(open.pop(), tag, 'tags are not nested');
      else {
        assert.ok(
          open.length === 0 || !['code', 'pre'].some((each) => each === tag || open.includes(each)),
          'code has another style',
        );
        open.push(tag);
      }
      return '';
    },
  );
  assert.deepEqual(open, [], 'a tag is not closed');
  assert.doesNotMatch(text, /[<>]|&(?!(?:lt|gt|amp|quot);)/, 'markup is not escaped');
  assert.ok(text.isWellFormed(), 'a character is cut in half');
  return text.replace(/&(\w+);/g, (_, name) => ({ lt: '<', gt: '>', amp: '&', quot: '"' })[name]);
}
