import { mkdir } from 'node:fs/promises';
import { join } from 'node:path';
import { OperatorError } from '../../operator-error.js';
import { type FolderLock, lockFolder } from './folder-lock.js';

export const clusterFolderIn = (dataDir: string): string => join(dataDir, 'postgres');

export const usedByAnother = (dataDir: string): OperatorError =>
  new OperatorError(
    `Another Copper server is already using the data folder ${dataDir}. Stop it, or set COPPER_DATA_DIR to another folder.`,
  );

/** Makes the folder if there is none. `null` while another process holds it. */
export async function lockDataFolder(dataDir: string): Promise<FolderLock | null> {
  try {
    await mkdir(dataDir, { recursive: true, mode: 0o700 });
    return await lockFolder(dataDir);
  } catch (error) {
    const { code } = error as NodeJS.ErrnoException;
    throw new OperatorError(
      `The data folder ${dataDir} cannot be used (${code}). Set COPPER_DATA_DIR to a writable folder.`,
    );
  }
}
