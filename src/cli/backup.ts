import { resolve } from 'node:path';
import { Command } from 'commander';
import { OperatorError } from '../platform/operator-error.js';
import { print } from './print.js';
import { loadEnvironment, stopSignal } from './process.js';

export const backup = new Command('backup')
  .description('write the database and its keys to one file, whether or not the server is running')
  .argument('[file]', 'by default copper-DATE.backup.gz, in this folder')
  .action(
    async (file: string = `copper-${new Date().toISOString().replace(/[-:]|\.\d+/g, '')}.backup.gz`) => {
      const signal = stopSignal();
      const path = resolve(file);
      const { openStorage } = await import('../platform/database/open-storage.js');
      const { writeBackup } = await import('../backup/write-backup.js');
      const storage = await openStorage(await loadEnvironment(), { forCommand: true });
      await writeBackup(storage.settings.env, path, signal).finally(() => storage.close());
      print(`Wrote ${path}. It holds the keys to every stored token, so keep it private.`);
    },
  );

export const restore = new Command('restore')
  .description('fill a new data folder, or the empty database at DATABASE_URL, from a backup')
  .argument('<file>')
  .action(async (file: string) => {
    const signal = stopSignal();
    const env = await loadEnvironment();
    const { restoreBackup } = await import('../backup/restore-backup.js');
    const { createdAt } = await restoreBackup(env, file, signal).catch((error: unknown) => {
      throw error instanceof OperatorError
        ? new OperatorError(`Nothing was restored. ${error.message}`)
        : error;
    });
    const target = env.DATABASE_URL ? 'the database at DATABASE_URL' : env.COPPER_DATA_DIR;
    print(`Restored the backup of ${createdAt} into ${target}. Start it with \`copper serve\`.`);
  });
