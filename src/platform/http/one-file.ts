import type { UploadedFile } from '../../format/import/sources.js';
import { withSpool } from '../spool.js';
import { TaskLimitExceeded } from '../workers/task.js';
import { tooLarge } from './problem.js';
import type { ReceiveFiles, UploadLimits } from './uploads.js';

/** Receives the one file of an import, and reads it. A file that is too much for a worker thread answers 413. */
export function readOneFile<Result>(
  receiveFiles: ReceiveFiles,
  limits: Omit<UploadLimits, 'maxFiles'>,
  read: (file: UploadedFile) => Promise<Result>,
): Promise<Result> {
  return withSpool(async (spool) => {
    const [file] = await receiveFiles(spool, { ...limits, maxFiles: 1 });
    if (!file || file.size > limits.maxBytes) throw limits.tooManyBytes();
    return read(file).catch((error: unknown) => {
      throw error instanceof TaskLimitExceeded
        ? tooLarge(`Reading the file needs ${error.reason}. Import it in parts.`)
        : error;
    });
  });
}
