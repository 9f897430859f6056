import { readFile } from 'node:fs/promises';
import { resolve } from 'node:path';
import { text } from 'node:stream/consumers';
import { Command } from 'commander';
import { OperatorError } from '../platform/operator-error.js';
import { print } from './print.js';
import { loadEnvironment, stopSignal } from './process.js';

interface Options {
  passphraseFile?: string;
}

const PASSPHRASE_FLAG = '--passphrase-file <file>';
const PASSPHRASE_SOURCE =
  'the first line of this file, or of standard input for - (default: COPPER_BACKUP_PASSPHRASE)';

export const backup = new Command('backup')
  .description('write the database and its keys to one file, whether or not the server is running')
  .argument('[file]', 'by default copper-DATE.backup.gz in this folder, followed by .age if it is encrypted')
  .option(PASSPHRASE_FLAG, `encrypt it with ${PASSPHRASE_SOURCE}`)
  .action(async (file: string | undefined, options: Options) => {
    const env = await loadEnvironment();
    const passphrase = await passphraseOf(options);
    const signal = stopSignal();
    const time = new Date().toISOString().replace(/[-:]|\.\d+/g, '');
    const path = resolve(file ?? `copper-${time}.backup.gz${passphrase ? '.age' : ''}`);
    const { openStorage } = await import('../platform/database/open-storage.js');
    const { writeBackup } = await import('../backup/write-backup.js');
    const storage = await openStorage(env, { forCommand: true });
    await writeBackup(storage.settings.env, path, { passphrase, signal }).finally(() => storage.close());
    const advice = passphrase
      ? 'It is encrypted, and cannot be restored without the passphrase.'
      : 'It holds the keys to every stored token, so keep it private.';
    print(`Wrote ${path}. ${advice}`);
  });

export const restore = new Command('restore')
  .description('fill a new data folder, or the empty database at DATABASE_URL, from a backup')
  .argument('<file>')
  .option(PASSPHRASE_FLAG, `decrypt it with ${PASSPHRASE_SOURCE}`)
  .action(async (file: string, options: Options) => {
    const env = await loadEnvironment();
    const passphrase = await passphraseOf(options);
    const signal = stopSignal();
    const { restoreBackup } = await import('../backup/restore-backup.js');
    const { createdAt } = await restoreBackup(env, file, { passphrase, signal }).catch((error: unknown) => {
      throw error instanceof OperatorError
        ? new OperatorError(`Nothing was restored. ${error.message}`)
        : error;
    });
    const target = env.DATABASE_URL ? 'the database at DATABASE_URL' : env.COPPER_DATA_DIR;
    print(`Restored the backup of ${createdAt} into ${target}. Start it with \`copper serve\`.`);
  });

/** There is no flag for the passphrase itself, because other users of the machine can read a command line. */
async function passphraseOf({ passphraseFile: path }: Options): Promise<string | undefined> {
  if (path === undefined) return process.env.COPPER_BACKUP_PASSPHRASE || undefined;
  const content = await (path === '-' ? text(process.stdin) : readFile(path, 'utf8')).catch(
    ({ code }: NodeJS.ErrnoException) => {
      throw new OperatorError(`The passphrase file cannot be read (${code}).`);
    },
  );
  const [passphrase] = content.replace(/^\uFEFF/, '').split(/\r?\n/);
  if (!passphrase) throw new OperatorError('The first line of the passphrase file is empty.');
  return passphrase;
}
