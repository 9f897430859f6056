import { createHmac } from 'node:crypto';

/** Computes a code as RFC 6238 describes, without the library that Copper verifies with. */
export function totpCode(copper, secret, stepsAhead = 0) {
  const bits = [...secret]
    .map((letter) => 'ABCDEFGHIJKLMNOPQRSTUVWXYZ234567'.indexOf(letter).toString(2).padStart(5, '0'))
    .join('');
  const key = Buffer.from(bits.match(/.{8}/g).map((byte) => parseInt(byte, 2)));
  const counter = Buffer.alloc(8);
  counter.writeBigUInt64BE(BigInt(Math.floor(copper.clock.now() / 30_000) + stepsAhead));
  const hash = createHmac('sha1', key).update(counter).digest();
  return String((hash.readUInt32BE(hash[19] & 15) & 0x7fffffff) % 1e6).padStart(6, '0');
}

export const verifyEmail = async (copper, { root, login }) =>
  root.ok('post', '/account/verify-email', { code: await copper.codeFor(login.email) });

export const setUpTwoFactor = ({ root, login }) =>
  root.ok('post', '/account/two-factor/setup', { currentPassword: login.password });

/** For an account with a verified address. `nextCode` moves the clock on, because a code works only once. */
export async function enableTwoFactor(copper, account) {
  const { secret } = await setUpTwoFactor(account);
  const { recoveryCodes } = await account.root.ok('post', '/account/two-factor/enable', {
    twoFactorCode: totpCode(copper, secret),
  });
  const nextCode = () => (copper.clock.advance(30_000), totpCode(copper, secret));
  return { secret, recoveryCodes, nextCode };
}
