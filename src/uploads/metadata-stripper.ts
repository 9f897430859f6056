import { buffer } from 'node:stream/consumers';
import { Injectable } from '@nestjs/common';
import { MINUTE } from '../platform/clock.js';
import { Database } from '../platform/database/database.js';
import { DueWorkService } from '../platform/due-work/due-work.service.js';
import { asBuffer } from '../platform/workers/task.js';
import { WorkerPool } from '../platform/workers/worker-pool.js';
import { ANY_FILE, imageTypeOf } from './image-type.js';
import { STRIP_METADATA } from './image.tasks.js';
import { type FileContent, readContent, replaceMarkedContent, type UploadKey } from './uploads.store.js';

/** Removes the metadata of new images, and of stored ones that `strip_at` marks. */
@Injectable()
export class MetadataStripper {
  /** By upload id. Many visitors can ask for a marked image at once. */
  private readonly running = new Map<string, Promise<void>>();

  constructor(
    private readonly db: Database,
    private readonly workers: WorkerPool,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'image-metadata',
      table: { name: 'uploads', dueColumn: 'strip_at' },
      concurrency: 1,
      leaseMs: MINUTE,
      pollMs: MINUTE,
      run: (job) => this.stripStored(job),
    });
  }

  /** Any other file comes back unchanged as `ANY_FILE`, and so does a damaged image. */
  async strip(teamId: string, content: Buffer): Promise<FileContent> {
    const type = imageTypeOf(content);
    const stripped =
      type && (await this.workers.run(STRIP_METADATA, { type, content }, { teamId, bytes: content.length }));
    return stripped ? { mediaType: type, content: asBuffer(stripped) } : { mediaType: ANY_FILE, content };
  }

  /** Does nothing unless the upload is marked. */
  stripStored({ teamId, id }: UploadKey): Promise<void> {
    const running =
      this.running.get(id) ?? this.rewrite({ teamId, id }).finally(() => this.running.delete(id));
    this.running.set(id, running);
    return running;
  }

  private async rewrite(key: UploadKey): Promise<void> {
    const where = { ...key, stripAt: { not: null } };
    const upload = await this.db.upload.findFirst({ where, omit: { content: true } });
    if (!upload) return;
    // An event's attachment must keep the SHA-256 that its app has sent.
    if (upload.eventAttachmentId === null) {
      const content = await buffer(readContent(this.db, upload));
      const stripped = await this.strip(key.teamId, content);
      if (stripped.mediaType !== upload.mediaType || !stripped.content.equals(content))
        return replaceMarkedContent(this.db, key, stripped);
    }
    await this.db.upload.updateMany({ where, data: { stripAt: null } });
  }
}
