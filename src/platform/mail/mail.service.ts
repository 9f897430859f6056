import { Injectable } from '@nestjs/common';
import { Clock, DAY, HOUR, addMs, MINUTE, SECOND } from '../clock.js';
import { Database, type Tx } from '../database/database.js';
import type { Job, JobResult, WorkPriority } from '../due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../due-work/due-work.service.js';
import { exponentialBackoff } from '../due-work/retry-policy.js';
import { newId } from '../ids.js';
import { MetricsService } from '../metrics/metrics.service.js';
import { Keyring } from '../secrets/keyring.js';
import { MailTransport } from './mail-transport.js';
import { mailContext } from './mail.feature.js';
import type { Mail } from './mail.js';
import { WAITING_MAILS, type WaitingMail } from './mail.store.js';

interface SendOptions {
  /** The team that causes the mail, so that teams can take turns. `null` for mail about an account. */
  teamId: string | null;
  /** The person whom it is for. Their erasure deletes the mail if it is still waiting. */
  personId?: string | null;
  /** `urgent` if someone is waiting for it, `bulk` if it is one of many. */
  priority?: WorkPriority;
  /** A mail that is still unsent after this long is dropped. One day by default. */
  expiresInMs?: number;
}

/** Stores mail in the transaction that causes it, and sends it afterwards, with retries. */
@Injectable()
export class MailService {
  private readonly queue: DueWorkQueue<WaitingMail>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly keyring: Keyring,
    private readonly transport: MailTransport,
    dueWork: DueWorkService,
    metrics: MetricsService,
  ) {
    this.queue = dueWork.register<WaitingMail>({
      kind: 'mail',
      table: WAITING_MAILS,
      concurrency: 4,
      leaseMs: MINUTE,
      // A worker learns of a sign-in code from an api process only by polling.
      pollMs: SECOND / 2,
      retryDelay: exponentialBackoff(SECOND, 3, HOUR),
      run: (job) => this.deliver(job),
    });
    metrics.gauge('mails_pending', 'Mails that are not sent yet', () => db.outgoingMail.count());
  }

  /** Sends the mail once the transaction has committed. Gives its id. */
  async send(
    tx: Tx,
    mail: Mail,
    { teamId, personId, priority, expiresInMs = DAY }: SendOptions,
  ): Promise<string> {
    const id = newId();
    const now = this.clock.now();
    await tx.outgoingMail.create({
      data: {
        id,
        teamId: teamId ?? undefined,
        personId,
        priority,
        encryptedMessage: this.keyring.encrypt(JSON.stringify(mail), mailContext(id)),
        nextAttemptAt: now,
        expiresAt: addMs(now, expiresInMs),
      },
      select: { id: true },
    });
    this.queue.pollAfterCommit(tx);
    return id;
  }

  /** Drops those of the mails that are still waiting. */
  async cancel(tx: Tx, ids: string[]): Promise<void> {
    if (ids.length === 0) return;
    await tx.outgoingMail.deleteMany({ where: { id: { in: ids } } });
  }

  private async deliver({ id, row }: Job<WaitingMail>): Promise<JobResult> {
    if (row.expiresAt > this.clock.now()) {
      const mail = JSON.parse(this.keyring.decrypt(row.encryptedMessage, mailContext(id))) as Mail;
      await this.transport.send(mail, id);
    }
    await this.db.outgoingMail.deleteMany({ where: { id } });
    return { isReleased: true };
  }
}
