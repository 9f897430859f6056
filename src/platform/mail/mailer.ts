import { Injectable } from '@nestjs/common';
import { createTransport, type Transporter } from 'nodemailer';
import { v7 as newId } from 'uuid';
import { Clock, DAY, later, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { Database, type Tx } from '../database/database.js';
import { PublicUrl } from '../http/public-url.js';
import { Housekeeping } from '../jobs/housekeeping.js';
import { type Enqueue, JobQueue } from '../jobs/job-queue.js';
import { Log } from '../logger.js';
import { Keyring } from '../secrets/keyring.js';
import type { SecretColumn } from '../secrets/rotation.js';

/** Plain text only, so that users' text cannot become markup. */
export interface Mail {
  to: string;
  subject: string;
  text: string;
  /** Where a mail program can unsubscribe with one POST (RFC 8058). */
  unsubscribeUrl?: string;
}

const contextOf = (id: string) => `mail:${id}`;

export const WAITING_MAIL: SecretColumn = {
  table: 'outgoing_mails',
  column: 'encrypted_message',
  key: ['id'],
  contextOf: ([id = '']) => contextOf(id),
};

/** With the queue's back-off, the last of these comes about a day after the first. */
const ATTEMPTS = 14;

@Injectable()
export class Mailer {
  private readonly enqueue: Enqueue<{ id: string }>;
  private readonly transport: Transporter | null;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly settings: Settings,
    private readonly keyring: Keyring,
    private readonly publicUrl: PublicUrl,
    private readonly log: Log,
    jobs: JobQueue,
    housekeeping: Housekeeping,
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
      maxAttempts: ATTEMPTS,
      run: ({ id }) => this.deliver(id),
    });
    housekeeping.register(
      'mail',
      async (now) => (await db.outgoingMail.deleteMany({ where: { expiresAt: { lt: now } } })).count,
    );
  }

  /** Sends the mail once the transaction has committed. One that is still unsent after `usefulForMs` is dropped. */
  async send(tx: Tx, mail: Mail, usefulForMs = DAY): Promise<void> {
    const id = newId();
    const encryptedMessage = this.keyring.encrypt(JSON.stringify(mail), contextOf(id));
    await tx.outgoingMail.create({
      data: { id, encryptedMessage, expiresAt: later(this.clock.now(), usefulForMs) },
    });
    await this.enqueue(tx, { id });
  }

  private async deliver(id: string): Promise<void> {
    const waiting = await this.db.outgoingMail.findUnique({
      where: { id, expiresAt: { gt: this.clock.now() } },
    });
    if (waiting)
      await this.transmit(
        JSON.parse(this.keyring.decrypt(waiting.encryptedMessage, contextOf(id))) as Mail,
        id,
      );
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
