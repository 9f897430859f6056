import { randomBytes } from 'node:crypto';
import { existsSync } from 'node:fs';
import { readFile, rename, writeFile } from 'node:fs/promises';
import { join } from 'node:path';
import { z } from 'zod';
import { OperatorError } from '../operator-error.js';
import { parseKey } from './keyring.js';

export const SECRETS = z.object({
  encryptionKeys: z.array(z.string().refine(parseKey)).min(1),
  jwtSecret: z.string().min(32),
  databasePassword: z.string().min(1),
});

export type StoredSecrets = z.output<typeof SECRETS>;

const newKey = () => randomBytes(32).toString('base64');

export const newDatabasePassword = (): string => randomBytes(24).toString('base64url');

export const secretsFileIn = (dataDir: string): string => join(dataDir, 'secrets.json');

/**
 * Loads an embedded installation's secrets. New ones are generated only if there is no data yet that needs the old
 * ones.
 */
export async function loadSecrets(
  dataDir: string,
  { hasData }: { hasData: boolean },
): Promise<StoredSecrets> {
  const path = secretsFileIn(dataDir);
  if (existsSync(path)) {
    const text = await readFile(path, 'utf8');
    try {
      return SECRETS.parse(JSON.parse(text));
    } catch {
      throw new OperatorError(
        `${path} is damaged. Restore it from a backup: the database cannot be opened without it.`,
      );
    }
  }
  if (hasData) {
    throw new OperatorError(
      `${path} is missing. Restore it from a backup: the database beside it cannot be opened without it.`,
    );
  }
  return saveSecrets(dataDir, {
    encryptionKeys: [newKey()],
    jwtSecret: randomBytes(32).toString('base64url'),
    databasePassword: newDatabasePassword(),
  });
}

/** Puts a new key first, so that it encrypts from the next start on. The older keys still decrypt. */
export async function addEncryptionKey(dataDir: string): Promise<void> {
  const secrets = await loadSecrets(dataDir, { hasData: true });
  await saveSecrets(dataDir, { ...secrets, encryptionKeys: [newKey(), ...secrets.encryptionKeys] });
}

export async function saveSecrets(dataDir: string, secrets: StoredSecrets): Promise<StoredSecrets> {
  const path = secretsFileIn(dataDir);
  // Written whole and then renamed, so that a crash cannot leave half of it.
  await writeFile(`${path}.new`, `${JSON.stringify(secrets, null, 2)}\n`, { mode: 0o600, flush: true });
  await rename(`${path}.new`, path);
  return secrets;
}
