import { once } from 'node:events';
import type { Readable } from 'node:stream';
import { Injectable } from '@nestjs/common';
import { Database, type Tx } from '../database/database.js';
import { TransferLimiter } from '../limits/transfer-limiter.js';
import { AppLogger } from '../logger.js';
import { Download } from './download.js';

/**
 * Streams exports. Each is read from one snapshot of the database into a temporary file, and sent from there while it
 * grows. So a slow client holds no connection and no transaction.
 */
@Injectable()
export class DownloadService {
  constructor(
    private readonly db: Database,
    private readonly limiter: TransferLimiter,
    private readonly log: AppLogger,
  ) {}

  /** An error before the first byte is thrown. A later one cuts the response off, so that it cannot look complete. */
  async stream(teamId: string, produce: (tx: Tx) => AsyncIterable<Uint8Array>): Promise<Readable> {
    const release = await this.limiter.admit(teamId);
    const download = new Download();
    download.once('close', release);
    const started = once(download.progress, 'progress');
    const writing = this.limiter.process(teamId, () =>
      this.db.readSnapshot(async (tx) => {
        for await (const bytes of produce(tx)) await download.append(bytes);
      }),
    );
    try {
      await Promise.race([started, writing]);
    } catch (error) {
      download.destroy();
      throw error;
    }
    writing.then(
      () => download.finish(),
      (err: Error) => {
        if (!download.destroyed)
          this.log.error({ err, teamId }, 'an export failed, and its download was cut off');
        download.destroy(err);
      },
    );
    return download;
  }
}
