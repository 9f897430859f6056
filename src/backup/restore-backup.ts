import { existsSync } from 'node:fs';
import { rename, rm } from 'node:fs/promises';
import { join } from 'node:path';
import type { Environment } from '../platform/config/environment.js';
import { Cluster } from '../platform/database/embedded/cluster.js';
import { clusterFolderIn, lockDataFolder, usedByAnother } from '../platform/database/embedded/data-folder.js';
import { OperatorError } from '../platform/operator-error.js';
import { parseKey } from '../platform/secrets/keyring.js';
import { newDatabasePassword, saveSecrets, secretsFileIn } from '../platform/secrets/secrets-file.js';
import type { BackupOptions, Header } from './format.js';
import { loadBackup } from './load-backup.js';
import { type Backup, withBackup } from './read-backup.js';

/** Restores into the database that the settings name, which must be new. It restores everything or nothing. */
export function restoreBackup(
  env: Environment,
  path: string,
  { passphrase, signal }: BackupOptions = {},
): Promise<Header> {
  return withBackup(path, passphrase, async (backup) => {
    if (env.DATABASE_URL) {
      checkKeys(env, backup.header);
      await loadBackup(backup, env.DATABASE_URL, signal);
    } else {
      const lock = await lockDataFolder(env.COPPER_DATA_DIR);
      if (!lock) throw usedByAnother(env.COPPER_DATA_DIR);
      await restoreEmbedded(backup, env, signal).finally(() => lock.release());
    }
    return backup.header;
  });
}

function checkKeys({ COPPER_ENCRYPTION_KEYS: given = [] }: Environment, { encryptionKeys }: Header): void {
  if (encryptionKeys.every((key) => given.some(({ id }) => id === parseKey(key)?.id))) return;
  throw new OperatorError(
    "COPPER_ENCRYPTION_KEYS lacks a key of the backup, so its tokens could not be read. Add each of `encryptionKeys` from the backup's first line, which `gzip -dc FILE | head -1` prints. Decrypt an encrypted backup first, with `age -d`.",
  );
}

/** The cluster is built in a temporary folder and then renamed, so that no server can start on a partial restore. */
async function restoreEmbedded(backup: Backup, env: Environment, signal?: AbortSignal): Promise<void> {
  const dataDir = env.COPPER_DATA_DIR;
  const folder = clusterFolderIn(dataDir);
  const staging = join(dataDir, 'restoring');
  if (existsSync(folder) || existsSync(secretsFileIn(dataDir))) {
    throw new OperatorError(
      `${dataDir} already holds a database or its secrets. Move the folder away, or set COPPER_DATA_DIR to a new one.`,
    );
  }
  const cluster = new Cluster(staging, env.COPPER_POSTGRES_BIN_DIR);
  const databasePassword = newDatabasePassword();
  const discard = () => cluster.stop().then(() => rm(staging, { recursive: true, force: true }));
  // A restore that was killed earlier may have left the temporary folder behind. Its Postgres ends by itself
  // once that is gone.
  await discard();
  try {
    await loadBackup(backup, await cluster.start(databasePassword), signal);
    await cluster.stop();
    const { encryptionKeys, jwtSecret } = backup.header;
    await saveSecrets(dataDir, { encryptionKeys, jwtSecret, databasePassword });
    await rename(staging, folder);
  } finally {
    await discard();
  }
}
