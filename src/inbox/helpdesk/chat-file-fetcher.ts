import { Injectable } from '@nestjs/common';
import type { ChatAttachment } from '../../messaging/channels/channel-driver.js';
import { isChat } from '../../messaging/channels/channel-kinds.js';
import { ChannelRegistry } from '../../messaging/channels/channel-registry.js';
import { SendFailure } from '../../messaging/channels/send-failure.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { addMs, Clock, HOUR, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import { exponentialBackoff } from '../../platform/due-work/retry-policy.js';
import { newId } from '../../platform/ids.js';
import { isQuotaExceeded } from '../../platform/limits/quota.service.js';
import { cleanFileName, UploadsService } from '../../uploads/uploads.service.js';
import { lockThread } from '../feedback.store.js';
import { ThreadAnnouncer } from '../thread-announcer.js';

const MAX_ATTEMPTS = 8;
const waitAfter = exponentialBackoff(5 * SECOND, 3, HOUR);

/** Downloads the files of chat messages in the background, so that a slow or failed download never costs the message. */
@Injectable()
export class ChatFileFetcher {
  private readonly queue: DueWorkQueue<unknown>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly registry: ChannelRegistry,
    private readonly uploads: UploadsService,
    private readonly announcer: ThreadAnnouncer,
    dueWork: DueWorkService,
  ) {
    this.queue = dueWork.register({
      kind: 'chat-file',
      table: { name: 'chat_files', dueColumn: 'fetch_at' },
      // A file is held in memory on its way.
      concurrency: 4,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: (job) => this.fetch(job),
    });
  }

  async add(tx: Tx, thread: Row.Feedback, messageId: string | null, files: ChatAttachment[]): Promise<void> {
    if (files.length === 0) return;
    const now = this.clock.now();
    const common = { ...siteKey(thread), feedbackId: thread.id, messageId, fetchAt: now, createdAt: now };
    await tx.chatFile.createMany({
      data: files.map(({ name, reference }) => ({
        ...common,
        id: newId(),
        name: cleanFileName(name) || 'file',
        reference,
      })),
    });
    this.queue.pollAfterCommit(tx);
  }

  private async fetch({ teamId, id, signal }: Job): Promise<void> {
    const file = await this.db.chatFile.findFirst({ where: { teamId, id }, include: { feedback: true } });
    if (!file) return;
    try {
      await this.store(file, await this.download(file.feedback, file.reference, signal));
    } catch (error) {
      if (!(error instanceof SendFailure) && !isQuotaExceeded(error)) throw error;
      const attempts = file.attempts + 1;
      const isFinal = attempts >= MAX_ATTEMPTS || (error instanceof SendFailure && error.kind === 'rejected');
      const fetchAt = isFinal ? null : addMs(this.clock.now(), waitAfter(attempts));
      await this.db.transaction(async (tx) => {
        await lockPeopleShared(tx, file);
        const { count } = await tx.chatFile.updateMany({
          where: { teamId, id, attempts: file.attempts },
          data: { attempts, fetchAt, error: error.message },
        });
        if (isFinal && count > 0)
          await this.announcer.sendToChat(tx, file.feedback, (t) =>
            t('helpdesk.fileMissing', { name: file.name }),
          );
      });
    }
  }

  private async download(thread: Row.Feedback, reference: string, signal: AbortSignal): Promise<Buffer> {
    const kind = thread.source;
    const channel = await this.db.channel.findFirst({ where: { ...siteKey(thread), kind } });
    if (!channel || !isChat(kind))
      throw new SendFailure('rejected', 'channel_deleted', 'The channel was deleted.');
    return this.registry.bots[kind].download(this.registry.open(channel), reference, signal);
  }

  private store(file: Row.ChatFile & { feedback: Row.Feedback }, content: Buffer): Promise<void> {
    const { teamId, id, name, feedbackId, messageId } = file;
    return this.db.transaction(async (tx) => {
      await lockPeopleShared(tx, file);
      await lockThread(tx, file, feedbackId);
      // Its message or its person may have been deleted meanwhile.
      if ((await tx.chatFile.deleteMany({ where: { teamId, id } })).count === 0) return;
      const read = () => Promise.resolve(content);
      await this.uploads.storeFile(tx, file, { name, size: content.length, read }, { feedbackId, messageId });
    });
  }
}
