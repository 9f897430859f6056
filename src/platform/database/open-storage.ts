import { type Environment, invalidSettings } from '../config/environment.js';
import { Settings } from '../config/settings.js';
import type { AppLogger } from '../logger.js';
import { OperatorError } from '../operator-error.js';
import { parseKey } from '../secrets/keyring.js';
import { loadSecrets, type StoredSecrets } from '../secrets/secrets-file.js';
import { Cluster } from './embedded/cluster.js';
import { clusterFolderIn, lockDataFolder, usedByAnother } from './embedded/data-folder.js';
import { supervise } from './embedded/supervisor.js';

export interface OpenStorage {
  settings: Settings;
  close: () => Promise<void>;
}

export interface StorageOptions {
  /** Uses the cluster of a running server, and never creates one. */
  forCommand?: boolean;
  /** With a log, the embedded Postgres is started again if it dies. */
  log?: AppLogger;
  /** Called once the embedded Postgres has been launched, for work that can fill the wait for it. */
  whileWaiting?: () => void;
}

/** Completes the settings with a database URL and the secrets, and starts the embedded Postgres if it is needed. */
export async function openStorage(
  env: Environment,
  { forCommand = false, log, whileWaiting }: StorageOptions = {},
): Promise<OpenStorage> {
  if (env.DATABASE_URL)
    return { settings: externalSettings(env, env.DATABASE_URL), close: () => Promise.resolve() };

  const dataDir = env.COPPER_DATA_DIR;
  const cluster = new Cluster(clusterFolderIn(dataDir), env.COPPER_POSTGRES_BIN_DIR);
  if (forCommand && !cluster.exists) {
    throw new OperatorError(
      `There is no database in ${dataDir}. Give this command the server's COPPER_DATA_DIR or DATABASE_URL.`,
    );
  }
  const lock = await lockDataFolder(dataDir);
  if (!lock && forCommand) {
    const secrets = await loadSecrets(dataDir, { hasData: true });
    return {
      settings: embeddedSettings(env, await cluster.url(secrets.databasePassword), secrets),
      close: () => Promise.resolve(),
    };
  }
  if (!lock) throw usedByAnother(dataDir);
  try {
    const secrets = await loadSecrets(dataDir, { hasData: cluster.exists });
    const settings = embeddedSettings(
      env,
      await cluster.start(secrets.databasePassword, whileWaiting),
      secrets,
    );
    const stopSupervising = log && supervise(cluster, log);
    const close = async () => {
      await stopSupervising?.();
      await cluster.stop().finally(() => lock.release());
    };
    return { settings, close };
  } catch (error) {
    await lock.release();
    throw error;
  }
}

function externalSettings(env: Environment, DATABASE_URL: string): Settings {
  const { COPPER_ENCRYPTION_KEYS, COPPER_JWT_SECRET } = env;
  if (COPPER_ENCRYPTION_KEYS && COPPER_JWT_SECRET) {
    return new Settings({ ...env, DATABASE_URL, COPPER_ENCRYPTION_KEYS, COPPER_JWT_SECRET });
  }
  const missing = Object.entries({ COPPER_ENCRYPTION_KEYS, COPPER_JWT_SECRET }).filter(([, value]) => !value);
  throw invalidSettings(
    missing.map(
      ([name]) =>
        `${name} is required with DATABASE_URL. Make one with \`openssl rand -base64 32\` and keep it`,
    ),
  );
}

function embeddedSettings(env: Environment, DATABASE_URL: string, secrets: StoredSecrets): Settings {
  const storedKeys = secrets.encryptionKeys.flatMap((key) => parseKey(key) ?? []);
  return new Settings({
    ...env,
    DATABASE_URL,
    // The folder's own keys still decrypt after the operator has set others.
    COPPER_ENCRYPTION_KEYS: [...(env.COPPER_ENCRYPTION_KEYS ?? []), ...storedKeys],
    COPPER_JWT_SECRET: env.COPPER_JWT_SECRET ?? secrets.jwtSecret,
  });
}
