import { randomUUID } from 'node:crypto';
import { type FileHandle, open, rm } from 'node:fs/promises';
import { tmpdir } from 'node:os';
import { join } from 'node:path';
import pLimit from 'p-limit';
import { KIB } from '../format/limits.js';

export const SPOOL_MEMORY = 128 * KIB;

/** Writers wait here, so that many fast senders together cannot make a turn of the event loop long. */
const inTurn = pLimit(6);

/**
 * Bytes that are appended by one writer and can be read at any time. Only the last few stay in memory. The rest goes to
 * a temporary file without a name, which the system frees when it is closed or the process ends.
 */
export class Spool {
  size = 0;
  private file?: Promise<FileHandle>;
  private unwritten: Uint8Array[] = [];
  private writtenSize = 0;
  private isClosed = false;

  async append(bytes: Uint8Array): Promise<void> {
    this.checkOpen();
    this.unwritten.push(bytes);
    this.size += bytes.length;
    if (this.size - this.writtenSize <= SPOOL_MEMORY) return;
    const file = await (this.file ??= openTemporaryFile());
    const { unwritten } = this;
    await inTurn(() => file.appendFile(unwritten.length === 1 ? bytes : Buffer.concat(unwritten))).catch(
      failed,
    );
    this.unwritten = [];
    this.writtenSize = this.size;
  }

  /** The result has its own memory, so it can be transferred to a worker thread. */
  async read(start = 0, end = this.size): Promise<Buffer<ArrayBuffer>> {
    this.checkOpen();
    const result = Buffer.allocUnsafeSlow(Math.max(0, Math.min(end, this.size) - start));
    const fromFile = Math.min(Math.max(0, this.writtenSize - start), result.length);
    let position = this.writtenSize;
    for (const bytes of this.unwritten) {
      const skipped = Math.max(0, start - position);
      const part = bytes.subarray(skipped, Math.max(skipped, start + result.length - position));
      if (part.length > 0) result.set(part, position + skipped - start);
      position += bytes.length;
    }
    if (fromFile > 0) {
      const read = await (await this.file)?.read(result, 0, fromFile, start);
      if (read?.bytesRead !== fromFile)
        throw new Error('A temporary file is shorter than what was written to it.');
    }
    return result;
  }

  /** Safe to repeat. */
  async close(): Promise<void> {
    this.isClosed = true;
    this.unwritten = [];
    await this.file?.then((file) => file.close()).catch(() => undefined);
  }

  private checkOpen(): void {
    if (this.isClosed) throw new Error('The spool has been closed.');
  }
}

export async function withSpool<Result>(work: (spool: Spool) => Promise<Result>): Promise<Result> {
  const spool = new Spool();
  try {
    return await work(spool);
  } finally {
    await spool.close();
  }
}

/** The temporary folder is full, missing or read-only. That is the operator's to mend, and no fault of any site. */
export class SpoolError extends Error {}

function failed(cause: NodeJS.ErrnoException): never {
  throw new SpoolError(
    `A temporary file cannot be written in ${tmpdir()} (${cause.code}). Free space there, or set TMPDIR.`,
    { cause },
  );
}

async function openTemporaryFile(): Promise<FileHandle> {
  const path = join(tmpdir(), `copper-${randomUUID()}`);
  const file = await open(path, 'ax+', 0o600).catch(failed);
  await rm(path);
  return file;
}
