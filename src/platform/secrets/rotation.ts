import type { Database } from '../database/database.js';
import { TABLES } from '../features/declarations.js';
import { OperatorError } from '../operator-error.js';
import { type Keyring, UndecryptableError } from './keyring.js';
import {
  findOutdatedSecrets,
  isAnyServerBehind,
  replaceSecret,
  type SecretColumn,
} from './rotation.store.js';

export const SECRET_COLUMNS: SecretColumn[] = Object.entries(TABLES).flatMap(
  ([table, { primaryKey, secrets = {} }]) =>
    Object.entries(secrets).map(([column, contextOf]) => ({ table, column, primaryKey, contextOf })),
);

export interface Rotation {
  rotated: number;
  /** A message for each value that could not be decrypted. */
  unreadable: string[];
}

/** Re-encrypts every stored secret with the newest key. */
export async function rotateSecrets(db: Database, keyring: Keyring, signal?: AbortSignal): Promise<Rotation> {
  // Such a server could not read the re-encrypted values, or would go on encrypting with an older key.
  if (await isAnyServerBehind(db, keyring)) {
    throw new OperatorError(
      'A running server does not have this newest key first. Restart every server with it, and then rotate.',
    );
  }
  const total: Rotation = { rotated: 0, unreadable: [] };
  for (const column of SECRET_COLUMNS) {
    const { rotated, unreadable } = await rotateColumn(db, keyring, column, signal);
    total.rotated += rotated;
    total.unreadable = total.unreadable.concat(unreadable);
  }
  return total;
}

/** Each row is a statement of its own, so this can run while servers do, and can be interrupted at any point. */
export async function rotateColumn(
  db: Database,
  keyring: Keyring,
  column: SecretColumn,
  signal?: AbortSignal,
): Promise<Rotation> {
  const result: Rotation = { rotated: 0, unreadable: [] };
  for (let after: string[] | undefined; !signal?.aborted;) {
    const secrets = await findOutdatedSecrets(db, column, keyring.currentPrefix, after);
    if (secrets.length === 0) break;
    for (const secret of secrets) {
      const context = column.contextOf(...secret.key);
      try {
        const newValue = keyring.encrypt(keyring.decrypt(secret.value, context), context);
        result.rotated += await replaceSecret(db, column, secret, newValue);
      } catch (error) {
        if (!(error instanceof UndecryptableError)) throw error;
        result.unreadable.push(`Left as it is: ${column.table} ${secret.key.join(' ')}: ${error.message}.`);
      }
    }
    after = secrets.at(-1)?.key;
  }
  return result;
}
