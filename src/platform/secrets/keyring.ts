import { createCipheriv, createDecipheriv, randomBytes } from 'node:crypto';
import { sha256 } from '../hash.js';

export interface Key {
  /** Derived from the key, so that keys can be reordered and need no names. */
  id: string;
  bytes: Buffer;
}

const FORMAT = 'v1';
const ALGORITHM = 'aes-256-gcm';
const NONCE_BYTES = 12;
const TAG_BYTES = 16;

export function parseKey(text: string): Key | null {
  const encoding = /^[\da-f]{64}$/i.test(text) ? 'hex' : /^[\w+/-]{43}=?$/.test(text) ? 'base64' : null;
  if (!encoding) return null;
  const bytes = Buffer.from(text, encoding);
  return { id: sha256(bytes).slice(0, 8), bytes };
}

export const CONNECTION_NAME_PREFIX = 'copper keys ';

export const connectionNameFor = (keys: Key[]): string =>
  CONNECTION_NAME_PREFIX + keys.map(({ id }) => id).join(' ');

export class UndecryptableError extends Error {}

/**
 * Encrypts to `v1.<key id>.<nonce>.<ciphertext and tag>`. The context names the row that a secret belongs
 * to and is authenticated with it, so a value copied to another row does not decrypt.
 */
export class Keyring {
  private readonly newest: Key;

  constructor(private readonly keys: Key[]) {
    if (!keys[0]) throw new Error('A keyring needs at least one key.');
    this.newest = keys[0];
  }

  get newestKeyId(): string {
    return this.newest.id;
  }

  get keyIds(): string[] {
    return this.keys.map(({ id }) => id);
  }

  /** What every value under the newest key starts with. */
  get currentPrefix(): string {
    return `${FORMAT}.${this.newest.id}.`;
  }

  encrypt(secret: string, context: string): string {
    const nonce = randomBytes(NONCE_BYTES);
    const cipher = createCipheriv(ALGORITHM, this.newest.bytes, nonce).setAAD(Buffer.from(context));
    const sealed = Buffer.concat([cipher.update(secret, 'utf8'), cipher.final(), cipher.getAuthTag()]);
    return `${this.currentPrefix}${nonce.toString('base64url')}.${sealed.toString('base64url')}`;
  }

  decrypt(stored: string, context: string): string {
    const [format, keyId, nonce, payload] = stored.split('.');
    if (format !== FORMAT || !keyId || !nonce || !payload) throw new UndecryptableError('it is damaged');
    const key = this.keys.find(({ id }) => id === keyId);
    if (!key) throw new UndecryptableError(`its key (${keyId}) is not in COPPER_ENCRYPTION_KEYS`);
    try {
      const sealed = Buffer.from(payload, 'base64url');
      const decipher = createDecipheriv(ALGORITHM, key.bytes, Buffer.from(nonce, 'base64url'), {
        authTagLength: TAG_BYTES,
      });
      decipher.setAAD(Buffer.from(context)).setAuthTag(sealed.subarray(-TAG_BYTES));
      return Buffer.concat([decipher.update(sealed.subarray(0, -TAG_BYTES)), decipher.final()]).toString(
        'utf8',
      );
    } catch {
      throw new UndecryptableError('it is damaged or belongs to another record');
    }
  }
}
