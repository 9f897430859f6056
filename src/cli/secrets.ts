import { Command } from 'commander';
import { OperatorError } from '../platform/operator-error.js';
import { Keyring } from '../platform/secrets/keyring.js';
import { addEncryptionKey } from '../platform/secrets/secrets-file.js';
import { withDatabase } from './app-context.js';
import { pluralize, print } from './print.js';
import { loadEnvironment } from './process.js';

export const secrets = new Command('secrets').description(
  'change the key that stored secrets are encrypted with',
);

secrets
  .command('new-key')
  .description("add a key to the embedded database's data folder")
  .action(async () => {
    const env = await loadEnvironment();
    if (env.DATABASE_URL || env.COPPER_ENCRYPTION_KEYS) {
      throw new OperatorError(
        'Your keys come from COPPER_ENCRYPTION_KEYS. Put a new one first in it, as made by `openssl rand -base64 32`.',
      );
    }
    await addEncryptionKey(env.COPPER_DATA_DIR);
    print('A new key is first in secrets.json. Restart the server, and then run `copper secrets rotate`.');
  });

secrets
  .command('rotate')
  .description('re-encrypt every stored secret under the newest key; safe to interrupt and to repeat')
  .action(() =>
    withDatabase(async (db, { env }, signal) => {
      const { rotateSecrets } = await import('../platform/secrets/rotation.js');
      const keyring = new Keyring(env.COPPER_ENCRYPTION_KEYS);
      const { rotated, unreadable } = await rotateSecrets(db, keyring, signal);
      for (const line of unreadable) print(line);
      print(`Re-encrypted ${pluralize(rotated, 'secret')}.`);
      if (signal.aborted) print('Interrupted. Run it again to finish, and keep the older keys until then.');
      else if (unreadable.length === 0) print('Every secret is under the newest key. The older keys can go.');
      if (signal.aborted || unreadable.length > 0) process.exitCode = 1;
    }),
  );
