import assert from 'node:assert/strict';
import {
  createDecipheriv,
  createECDH,
  createPublicKey,
  hkdfSync,
  randomBytes,
  randomUUID,
} from 'node:crypto';
import { verifyJwt } from './stand-in.js';

/** A push service with its browsers, which decrypt by RFC 8291. `replies` are used up before a push is accepted. */
export function pushService(origin) {
  const browsers = new Map();
  return {
    browser(replies = []) {
      const curve = createECDH('prime256v1');
      const keys = { p256dh: curve.generateKeys('base64url'), auth: randomBytes(16).toString('base64url') };
      const id = randomUUID();
      const browser = {
        curve,
        replies,
        requests: [],
        pushes: [],
        subscription: { endpoint: `${origin()}/push/${id}`, expirationTime: null, keys },
      };
      browsers.set(id, browser);
      return browser;
    },
    async handle({ url, headers, body }) {
      const browser = browsers.get(url.pathname.split('/').at(-1));
      assert.ok(body.length <= 4096, `the body has ${body.length} bytes`);
      assert.equal(headers['content-encoding'], 'aes128gcm');
      assert.match(headers.ttl, /^[1-9]\d*$/);
      assert.match(headers.topic ?? '', /^[\w-]{0,32}$/);
      checkVapid(headers.authorization, url.origin);
      browser.requests.push(headers);
      const next = browser.replies.shift();
      const reply = await (typeof next === 'function' ? next() : next);
      if (reply) return typeof reply === 'number' ? { status: reply } : reply;
      browser.pushes.push(JSON.parse(decrypt(browser, body)));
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

function decrypt({ curve, subscription }, body) {
  const salt = body.subarray(0, 16);
  const keyEnd = 21 + body[20];
  const senderKey = body.subarray(21, keyEnd);
  const expand = (secret, saltBytes, info, size) =>
    Buffer.from(hkdfSync('sha256', secret, saltBytes, info, size));
  const keyInfo = Buffer.concat([Buffer.from('WebPush: info\0'), curve.getPublicKey(), senderKey]);
  const material = expand(
    curve.computeSecret(senderKey),
    Buffer.from(subscription.keys.auth, 'base64url'),
    keyInfo,
    32,
  );
  const key = expand(material, salt, 'Content-Encoding: aes128gcm\0', 16);
  const decipher = createDecipheriv(
    'aes-128-gcm',
    key,
    expand(material, salt, 'Content-Encoding: nonce\0', 12),
  );
  decipher.setAuthTag(body.subarray(-16));
  const record = Buffer.concat([decipher.update(body.subarray(keyEnd, -16)), decipher.final()]);
  assert.equal(record.at(-1), 2);
  return new TextDecoder('utf-8', { fatal: true }).decode(record.subarray(0, -1));
}
