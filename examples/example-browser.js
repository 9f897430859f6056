// The part of a browser that subscribes to pushes and decrypts them (RFC 8291), for the demo and the tests.
import { createDecipheriv, createECDH, hkdfSync, randomBytes } from 'node:crypto';

/** @type {(secret: Buffer, salt: Buffer, info: Buffer | string, size: number) => Buffer} */
const expand = (secret, salt, info, size) => Buffer.from(hkdfSync('sha256', secret, salt, info, size));

/** @param {string} endpoint */
export function exampleBrowser(endpoint) {
  const curve = createECDH('prime256v1');
  const auth = randomBytes(16);
  const keys = { p256dh: curve.generateKeys('base64url'), auth: auth.toString('base64url') };

  /** @param {Buffer} body */
  function decrypt(body) {
    const salt = body.subarray(0, 16);
    const keyEnd = 21 + body.readUInt8(20);
    const senderKey = body.subarray(21, keyEnd);
    const keyInfo = Buffer.concat([Buffer.from('WebPush: info\0'), curve.getPublicKey(), senderKey]);
    const material = expand(curve.computeSecret(senderKey), auth, keyInfo, 32);
    const key = expand(material, salt, 'Content-Encoding: aes128gcm\0', 16);
    const decipher = createDecipheriv(
      'aes-128-gcm',
      key,
      expand(material, salt, 'Content-Encoding: nonce\0', 12),
    );
    decipher.setAuthTag(body.subarray(-16));
    const record = Buffer.concat([decipher.update(body.subarray(keyEnd, -16)), decipher.final()]);
    // The last byte marks the end of the text.
    return JSON.parse(new TextDecoder('utf-8', { fatal: true }).decode(record.subarray(0, -1)));
  }

  return { subscription: { endpoint, expirationTime: null, keys }, decrypt };
}
