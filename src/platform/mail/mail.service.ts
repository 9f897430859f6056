import { Injectable } from '@nestjs/common';
import { Clock, DAY, HOUR, addMs, MINUTE, SECOND } from '../clock.js';
import { Database, Row, type Tx } from '../database/database.js';
import type { Job, JobResult, WorkPriority } from '../due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../due-work/due-work.service.js';
import { exponentialBackoff, MAX_UNANSWERED_SENDS, NEVER_CONFIRMED } from '../due-work/retry-policy.js';
import { newId } from '../ids.js';
import { MetricsService } from '../metrics/metrics.service.js';
import { Keyring, UndecryptableError } from '../secrets/keyring.js';
import { MailTransport } from './mail-transport.js';
import { mailContext } from './mail.feature.js';
import { MailFinished, type Mail } from './mail.js';
import { deleteUnsentMails, WAITING_MAILS, type WaitingMail } from './mail.store.js';
import { CopiesRedacted, CopiesWithdrawn, toRedactedJson } from '../copies/copies.service.js';
import { TiedText, tiesOfAll } from '../copies/ties.js';
import { EventBus } from '../events/event-bus.js';

interface SendOptions {
  /** Deleting the team or the site deletes the mail, and teams take turns. `null` for mail about an account. */
  owner: { teamId: string; siteId?: string } | null;
  /** Whom it is for, and whose words it holds. Their erasure deletes the mail if it is still waiting. */
  ties: string[];
  /** For a list, the parts of the text that each quote someone. An erasure takes out only that person's. */
  quotes?: TiedText[];
  /** `urgent` if someone is waiting for it, `bulk` if it is one of many. */
  priority?: WorkPriority;
  /** A mail that is still unsent after this long is dropped. One day by default. */
  expiresInMs?: number;
  /** Publishes `MailFinished` when it has been sent or given up. */
  reportsResult?: boolean;
}

interface StoredMail extends Mail {
  quotes?: TiedText[];
  reportsResult?: boolean;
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
    private readonly events: EventBus,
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
    events.on(CopiesWithdrawn, (tx, withdrawn) => this.withdraw(tx, withdrawn));
    events.on(CopiesRedacted, async (tx, redacted) => {
      for (const { id, encryptedMessage } of await tx.outgoingMail.findMany({ where: redacted.where })) {
        const stored = this.tryOpen(id, encryptedMessage);
        if (!stored) continue;
        const mail = {
          ...(JSON.parse(toRedactedJson(stored, redacted.redact)) as StoredMail),
          to: stored.to,
        };
        await tx.outgoingMail.updateMany({ where: { id }, data: { encryptedMessage: this.seal(id, mail) } });
      }
    });
    metrics.gauge('mails_pending', 'Mails that are not sent yet', () => db.outgoingMail.count());
  }

  /** Sends the mail once the transaction has committed. Gives its id. */
  async send(
    tx: Tx,
    mail: Mail,
    { owner, ties, quotes = [], priority, expiresInMs = DAY, reportsResult }: SendOptions,
  ): Promise<string> {
    const id = newId();
    const now = this.clock.now();
    await tx.outgoingMail.create({
      data: {
        id,
        teamId: owner?.teamId,
        ties: tiesOfAll([{ ties }, { ties: owner?.siteId ? [owner.siteId] : [] }, ...quotes]),
        priority,
        encryptedMessage: this.seal(id, { ...mail, quotes, reportsResult }),
        nextAttemptAt: now,
        expiresAt: addMs(now, expiresInMs),
      },
      select: { id: true },
    });
    this.queue.pollAfterCommit(tx);
    return id;
  }

  /** Those of the mails that are still in the queue. */
  async waiting(db: Tx, ids: string[]): Promise<string[]> {
    const rows = await db.outgoingMail.findMany({ where: { id: { in: ids } }, select: { id: true } });
    return rows.map(({ id }) => id);
  }

  /** Takes mails out of the queue, unless they may have gone out. Gives the ids of those that it took. */
  recall(tx: Tx, ids: string[]): Promise<string[]> {
    return deleteUnsentMails(tx, ids);
  }

  private async withdraw(tx: Tx, withdrawn: CopiesWithdrawn): Promise<void> {
    for (const row of await tx.outgoingMail.findMany({ where: withdrawn.where })) {
      const where = { id: row.id };
      const rest = this.withoutWithdrawnQuotes(row, withdrawn);
      await (rest
        ? tx.outgoingMail.updateMany({ where, data: rest })
        : tx.outgoingMail.deleteMany({ where }));
    }
  }

  /** What is left of a list that also quotes others. `null` for any other mail. */
  private withoutWithdrawnQuotes(
    { id, ties, encryptedMessage }: Row.OutgoingMail,
    withdrawn: CopiesWithdrawn,
  ): Pick<Row.OutgoingMail, 'ties' | 'encryptedMessage'> | null {
    const stored = this.tryOpen(id, encryptedMessage);
    if (!stored) return null;
    const { quotes = [], ...mail } = stored;
    const quoted = new Set(tiesOfAll(quotes));
    const own = ties.filter((tie) => !quoted.has(tie));
    const kept = quotes.filter((quote) => !withdrawn.covers(quote.ties));
    if (kept.length === 0 || withdrawn.covers(own)) return null;
    const text = quotes
      .filter((quote) => !kept.includes(quote))
      .reduce((rest, quote) => rest.replace(quote.text, '* (erased)'), mail.text);
    return {
      ties: tiesOfAll([{ ties: own }, ...kept]),
      encryptedMessage: this.seal(id, { ...mail, text, quotes: kept }),
    };
  }

  private seal(id: string, mail: StoredMail): string {
    return this.keyring.encrypt(JSON.stringify(mail), mailContext(id));
  }

  private open(id: string, encryptedMessage: string): StoredMail {
    return JSON.parse(this.keyring.decrypt(encryptedMessage, mailContext(id))) as StoredMail;
  }

  /** A mail whose key has been removed must not keep an erasure from finishing. */
  private tryOpen(id: string, encryptedMessage: string): StoredMail | null {
    try {
      return this.open(id, encryptedMessage);
    } catch (error) {
      if (error instanceof UndecryptableError) return null;
      throw error;
    }
  }

  private async deliver({ id, row, signal }: Job<WaitingMail>): Promise<JobResult> {
    const { unansweredSends, refusedAt } = row;
    if (row.expiresAt <= this.clock.now())
      return this.finish(id, row, 'The mail server did not take it in time.');
    if (unansweredSends >= MAX_UNANSWERED_SENDS) return this.finish(id, row, NEVER_CONFIRMED);

    const { quotes, reportsResult, ...mail } = this.open(id, row.encryptedMessage);
    // It is counted beforehand, so that a crash counts too.
    if (!(await this.update(id, { unansweredSends: unansweredSends + 1 }))) return { isReleased: true };
    const isUrgent = row.priority === 'urgent';
    const { outcome, reason, retryAfterMs } = await this.transport.attempt(mail, { id, isUrgent, signal });
    if (outcome === 'sent') return this.finish(id, row, null);

    // If the server has taken other mail between two refusals of this one, Copper's setup is not the cause.
    const { acceptedAt } = this.transport;
    const isOnlyThisMail = outcome === 'doubtful' && refusedAt && acceptedAt && acceptedAt > refusedAt;
    if (outcome === 'logged' || outcome === 'undeliverable' || isOnlyThisMail)
      return this.finish(id, row, reason);

    const now = this.clock.now();
    if (outcome !== 'unconfirmed')
      await this.update(id, { unansweredSends, refusedAt: outcome === 'doubtful' ? now : null });
    if (retryAfterMs) return { postponeUntil: addMs(now, retryAfterMs) };
    throw new Error(reason);
  }

  /** Gives false if the mail has been withdrawn. */
  private async update(id: string, data: Partial<WaitingMail>): Promise<boolean> {
    return (await this.db.outgoingMail.updateMany({ where: { id }, data })).count > 0;
  }

  private async finish(id: string, row: WaitingMail, error: string | null): Promise<JobResult> {
    const where = { id };
    if (!this.tryOpen(id, row.encryptedMessage)?.reportsResult)
      await this.db.outgoingMail.deleteMany({ where });
    else
      await this.db.transaction(async (tx) => {
        const mail = await tx.outgoingMail.findUnique({
          where,
          select: { id: true, teamId: true, ties: true },
        });
        // The listeners come first, because an erasure also locks their rows before it locks the mail.
        if (mail) await this.events.publish(tx, new MailFinished(mail, error, row.unansweredSends > 0));
        await tx.outgoingMail.deleteMany({ where });
      });
    return { isReleased: true };
  }
}
