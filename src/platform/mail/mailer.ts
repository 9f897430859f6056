import { Injectable } from '@nestjs/common';
import { createTransport, type Transporter } from 'nodemailer';
import { v7 as newId } from 'uuid';
import { Clock, DAY, HOUR, later, MINUTE, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database, type Row, type Tx } from '../database/database.js';
import { PublicUrl } from '../http/public-url.js';
import { type Enqueue, JobQueue } from '../jobs/job-queue.js';
import { Ticker } from '../jobs/ticker.js';
import { Log } from '../logger.js';
import { Metrics } from '../metrics/metrics.js';
import { Keyring } from '../secrets/keyring.js';
import { mailContext } from './mail.feature.js';

/** Plain text only, so that users' text cannot become markup. */
export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** Where a mail program can unsubscribe with one POST (RFC 8058). */
  unsubscribeUrl?: string;
}

/** A mail that is neither sent nor put off by then belongs to a process that has died. */
const CLAIM_LASTS = MINUTE;
const LONGEST_BACK_OFF = HOUR;

type Claim = Pick<Row.OutgoingMail, 'id' | 'attempts'>;

@Injectable()
export class Mailer {
  private readonly enqueue: Enqueue<Claim>;
  private readonly transport: Transporter | null;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly publicUrl: PublicUrl,
    private readonly log: Log,
    jobs: JobQueue,
    ticker: Ticker,
    metrics: Metrics,
  ) {
    const url = settings.env.SMTP_URL;
    const patience = {
      connectionTimeout: 10 * SECOND,
      greetingTimeout: 10 * SECOND,
      socketTimeout: 20 * SECOND,
    };
    this.transport = url ? createTransport({ url, ...patience }) : null;
    this.enqueue = jobs.define({
      name: 'mail',
      concurrency: 4,
      keyOf: ({ id }) => id,
      run: (claim) => this.deliver(claim),
    });
    metrics.gauge('mails_pending', 'Mails that are not sent yet', () => db.outgoingMail.count());
    ticker.register('mail', () => this.enqueueDue());
  }

  /** Sends the mail once the transaction has committed. One that is still unsent after `usefulForMs` is dropped. */
  async send(tx: Tx, mail: Mail, usefulForMs = DAY): Promise<void> {
    const id = newId();
    const encryptedMessage = this.keyring.encrypt(JSON.stringify(mail), mailContext(id));
    const now = this.clock.now();
    await tx.outgoingMail.create({
      data: {
        id,
        encryptedMessage,
        nextAttemptAt: later(now, CLAIM_LASTS),
        expiresAt: later(now, usefulForMs),
      },
    });
    await this.enqueue(tx, { id, attempts: 0 });
  }

  private enqueueDue(): Promise<void> {
    const now = this.clock.now();
    return this.db.transaction(async (tx) => {
      const claims = await tx.$queryRaw<Claim[]>`
        WITH due AS MATERIALIZED (
          SELECT id FROM outgoing_mails WHERE next_attempt_at <= ${now} LIMIT 500 FOR NO KEY UPDATE SKIP LOCKED
        )
        UPDATE outgoing_mails mail SET next_attempt_at = ${later(now, CLAIM_LASTS)} FROM due WHERE mail.id = due.id
        RETURNING mail.id, attempts`;
      await this.enqueue(tx, ...claims);
    });
  }

  private async deliver({ id, attempts }: Claim): Promise<void> {
    const now = this.clock.now();
    // Of two jobs for the same attempt, only one counts it.
    const [mail] = await this.db.outgoingMail.updateManyAndReturn({
      where: { id, attempts },
      data: { attempts: attempts + 1, nextAttemptAt: later(now, CLAIM_LASTS) },
    });
    if (!mail) return;
    try {
      if (mail.expiresAt > now)
        await this.transmit(
          JSON.parse(this.keyring.decrypt(mail.encryptedMessage, mailContext(id))) as Mail,
          id,
        );
    } catch (err) {
      this.log.warn({ err, mailId: id }, 'could not send a mail, and will try again');
      const nextAttemptAt = later(this.clock.now(), Math.min(3 ** attempts * SECOND, LONGEST_BACK_OFF));
      await this.db.outgoingMail.updateMany({ where: { id }, data: { nextAttemptAt } });
      return;
    }
    await this.db.outgoingMail.deleteMany({ where: { id } });
  }

  private async transmit({ to, subject, text, unsubscribeUrl }: Mail, id: string): Promise<void> {
    if (!this.transport)
      return this.log.warn(
        { mail: { to, subject, text } },
        'SMTP_URL is not set, so this mail is only logged',
      );
    const domain = new URL(this.publicUrl.of('')).hostname;
    try {
      await this.transport.sendMail({
        from: this.settings.env.COPPER_MAIL_FROM ?? {
          name: 'Copper',
          address: `copper@${/^[\d[]/.test(domain) ? 'localhost' : domain}`,
        },
        to: { name: '', address: to },
        subject,
        text,
        headers: {
          'auto-submitted': 'auto-generated',
          ...(unsubscribeUrl && {
            'list-unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
            'list-unsubscribe-post': 'List-Unsubscribe=One-Click',
          }),
        },
      });
    } catch (error) {
      // A recipient or a message that is refused for good will be refused again. A wrong SMTP password can be mended.
      const { responseCode = 0, command } = error as { responseCode?: number; command?: string };
      if (responseCode < 500 || (command !== 'RCPT TO' && command !== 'DATA')) throw error;
      this.log.warn({ mailId: id, responseCode }, 'the mail server refused a mail for good');
    }
  }
}

/** A user's text for a subject or a sentence: on one line, so that it cannot pose as a paragraph of ours. */
export const inline = (text: string): string =>
  text.replace(/[\p{Cc}\u2028\u2029\u202a-\u202e\u2066-\u2069]+/gu, ' ');
