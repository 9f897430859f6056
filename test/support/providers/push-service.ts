import assert from 'node:assert/strict';
import { createPublicKey, randomUUID } from 'node:crypto';
import { exampleBrowser } from '../../../examples/example-browser.js';
import { verifyJwt } from './stand-in.js';

/** A push service with its browsers, which decrypt by RFC 8291. `replies` are used up before a push is accepted. */
export function pushService(origin) {
  const browsers = new Map();
  return {
    browser(replies = []) {
      const id = randomUUID();
      const browser = { ...exampleBrowser(`${origin()}/push/${id}`), replies, requests: [], pushes: [] };
      browsers.set(id, browser);
      return browser;
    },
    async handle({ url, headers, body }) {
      const browser = browsers.get(url.pathname.split('/').at(-1));
      assert.ok(body.length <= 4096, `the body has ${body.length} bytes`);
      assert.equal(headers['content-encoding'], 'aes128gcm');
      assert.match(headers.ttl, /^[1-9]\d*$/);
      assert.match(headers.topic ?? '', /^[\w-]{0,32}$/);
      assert.notEqual((headers.topic ?? '').length % 4, 1, 'Apple cannot decode the topic');
      checkVapid(headers.authorization, url.origin);
      browser.requests.push(headers);
      const next = browser.replies.shift();
      const reply = await (typeof next === 'function' ? next() : next);
      if (reply) return typeof reply === 'number' ? { status: reply } : reply;
      browser.pushes.push(browser.decrypt(body));
      return { status: 201 };
    },
  };
}

function checkVapid(header, origin) {
  const [, token, key] = /^vapid t=(\S+), ?k=(\S+)$/.exec(header);
  const point = Buffer.from(key, 'base64url');
  const jwk = {
    kty: 'EC',
    crv: 'P-256',
    x: point.toString('base64url', 1, 33),
    y: point.toString('base64url', 33),
  };
  const { aud, exp, sub } = verifyJwt(token, 'ES256', createPublicKey({ key: jwk, format: 'jwk' }));
  assert.equal(aud, origin);
  assert.ok(exp * 1000 > Date.now() && exp * 1000 <= Date.now() + 86_400_000, 'exp is not within a day');
  assert.match(sub, /^(?:mailto:|https:)(?!.*(?:localhost|[ <>]))/);
}
