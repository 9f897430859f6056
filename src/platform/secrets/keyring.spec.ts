import { Keyring, parseKey, UndecryptableError } from './keyring.js';

const [older, newer] = ['11', '22'].map((byte) => parseKey(byte.repeat(32)));

test('a value in the stored format still decrypts', () => {
  expect(
    new Keyring([newer, older]).decrypt(
      'v1.02d449a3.rvPLR_0v2mVkZ4CX.r_tGUL3tDzw2LwcdZ8acSPw3xMBc3v57LXVbzg',
      'row-1',
    ),
  ).toBe('stored token');
});

test('the first key encrypts, with a new nonce each time', () => {
  const keyring = new Keyring([newer, older]);
  const first = keyring.encrypt('token', 'row');
  const second = keyring.encrypt('token', 'row');
  expect(first).not.toBe(second);
  expect(new Keyring([newer]).decrypt(first, 'row')).toBe('token');
  expect(() => new Keyring([older]).decrypt(first, 'row')).toThrow(newer.id);
});

test('another row, a changed byte, a shortened tag or an unknown format does not decrypt', () => {
  const keyring = new Keyring([newer]);
  const stored = keyring.encrypt('token', 'row');
  const flipped = stored.slice(0, -5) + (stored.at(-5) === 'A' ? 'B' : 'A') + stored.slice(-4);
  expect(() => keyring.decrypt(stored, 'other row')).toThrow(UndecryptableError);
  for (const damaged of [flipped, stored.slice(0, -16), stored.replace('v1.', 'v2.'), 'plain']) {
    expect(() => keyring.decrypt(damaged, 'row')).toThrow(UndecryptableError);
  }
});

test('a key is 32 bytes, in hex or Base64', () => {
  expect(parseKey(older.bytes.toString('base64'))).toEqual(older);
  expect(parseKey('a passphrase of some length, too')).toBeNull();
});
