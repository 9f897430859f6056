import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnApplicationShutdown } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Transporter } from 'nodemailer';
import type { Counter } from 'prom-client';
import { Clock, MINUTE, SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { PublicUrlService } from '../http/public-url.service.js';
import { AppLogger } from '../logger.js';
import { MetricsService } from '../metrics/metrics.service.js';
import { mailNamesOf } from './mail-names.js';
import { MailPace } from './mail-pace.js';
import type { Mail } from './mail.js';
import { classifyRefusal, isAboutOneMail, type SmtpError, withoutAddresses } from './refusal.js';

const CONNECTIONS = {
  pool: true,
  // The callers limit how many mails are under way. A limit here would put a sign-in code behind a broadcast.
  maxConnections: Infinity,
  idleTimeout: 30 * SECOND,
  // RFC 5321, 4.5.3.2. A server may scan a mail for minutes before it acknowledges it.
  connectionTimeout: 5 * MINUTE,
  greetingTimeout: 5 * MINUTE,
  socketTimeout: 10 * MINUTE,
};

/** `unconfirmed`: the server got the whole mail, and did not answer. refusal.ts explains the refusals. */
const OUTCOMES = [
  'sent',
  'logged',
  'unconfirmed',
  'unreachable',
  'throttled',
  'deferred',
  'refused',
  'doubtful',
  'undeliverable',
] as const;
export type MailOutcome = (typeof OUTCOMES)[number];

export interface MailAttempt {
  outcome: MailOutcome;
  /** Why it was not sent, without any address. */
  reason: string;
  refusal?: SmtpError;
  retryAfterMs?: number;
}

interface AttemptOptions {
  /** It becomes the Message-ID, so it must be the same for each attempt. Many mailboxes then drop a second copy. */
  id: string;
  /** Someone is waiting for it, so it is tried even while the server wants less mail. */
  isUrgent?: boolean;
  signal?: AbortSignal;
}

export const ONLY_LOGGED = 'This server is not set up to send mail, so it was only written to its log.';

/** Hands a mail to the SMTP server, or writes it to the log if there is none. */
@Injectable()
export class MailTransport implements OnApplicationShutdown {
  /** When the server last accepted a mail from this process. */
  acceptedAt?: Date;
  private smtp?: Promise<Transporter>;
  private readonly pace = new MailPace();
  /** The addresses that have been put off with 421 or 454, and have not been accepted since. */
  private readonly throttledAt = new LRUCache<string, Date>({ max: 1_000 });
  /** The Message-IDs of the mails that have been written to a connection, and wait for their answer. */
  private readonly transmitted = new Set<string>();
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly settings: Settings,
    private readonly clock: Clock,
    private readonly publicUrl: PublicUrlService,
    private readonly log: AppLogger,
    metrics: MetricsService,
  ) {
    this.attempts = metrics.counter('mail_attempts_total', 'Attempts to hand a mail to the server', [
      'outcome',
    ]);
    // An alert on an increase needs the series to exist before the first failure.
    for (const outcome of OUTCOMES) this.attempts.inc({ outcome }, 0);
  }

  /** An aborted attempt ends like one whose connection broke, because it matters how far it got. */
  async attempt(mail: Mail, options: AttemptOptions): Promise<MailAttempt> {
    if (!options.isUrgent) {
      const waitMs = this.pace.reserve(this.clock.now());
      if (waitMs > 0) await sleep(waitMs, undefined, { signal: options.signal }).catch(() => undefined);
      const retryAfterMs = this.pace.pauseLeft(this.clock.now());
      if (retryAfterMs > 0)
        return { outcome: 'throttled', reason: 'The mail server has asked for less mail.', retryAfterMs };
    }
    const attempt = await this.send(mail, options);
    this.attempts.inc({ outcome: attempt.outcome });
    return attempt;
  }

  async onApplicationShutdown(): Promise<void> {
    (await this.smtp)?.close();
  }

  private async send(mail: Mail, { id, signal }: AttemptOptions): Promise<MailAttempt> {
    const { to, subject, text, html, senderName, replyTo, unsubscribeUrl } = mail;
    const url = this.settings.env.SMTP_URL;
    if (!url) {
      this.log.warn({ mail: { to, subject, text } }, 'SMTP_URL is not set, so this mail is only logged');
      return { outcome: 'logged', reason: ONLY_LOGGED };
    }
    const { greeting, domain } = mailNamesOf(this.publicUrl.of(''));
    const smtp = await (this.smtp ??= this.openPool(url, greeting));
    const messageId = `<${id}@${domain}>`;
    try {
      await smtp.sendMail({
        messageId,
        from: this.sender(senderName, domain),
        to: { name: '', address: to },
        replyTo: replyTo && { name: '', address: replyTo },
        subject,
        text,
        html,
        headers: {
          'auto-submitted': 'auto-generated',
          ...(unsubscribeUrl && {
            'list-unsubscribe': { prepared: true, value: `<${unsubscribeUrl}>` },
            'list-unsubscribe-post': 'List-Unsubscribe=One-Click',
          }),
        },
        signal,
      });
      this.acceptedAt = this.clock.now();
      this.throttledAt.delete(to);
      return { outcome: 'sent', reason: '' };
    } catch (error) {
      if ((error as SmtpError).responseCode) return this.refused(error as SmtpError, id, to);
      this.log.warn({ err: error, mailId: id }, 'got no answer from the mail server');
      return this.transmitted.has(messageId)
        ? { outcome: 'unconfirmed', reason: 'The mail server got the mail, and did not answer.' }
        : { outcome: 'unreachable', reason: 'The mail server cannot be reached.' };
    } finally {
      this.transmitted.delete(messageId);
    }
  }

  private async openPool(url: string, name: string): Promise<Transporter> {
    // Loaded on first use, which keeps an idle server small.
    const smtp = (await import('nodemailer')).createTransport({ url, name, ...CONNECTIONS });
    // A connection reads the mail only once the server has asked for it.
    return smtp.use('stream', ({ message }, done) => {
      message?.processFunc((content) => content.once('end', () => this.transmitted.add(message.messageId())));
      done();
    });
  }

  private refused(refusal: SmtpError, mailId: string, to: string): MailAttempt {
    const { responseCode, command } = refusal;
    const response = withoutAddresses(refusal.response ?? '');
    const details = { mailId, responseCode, command, response };
    const kind = classifyRefusal(refusal);
    const outcome =
      kind === 'throttled' && isAboutOneMail(refusal) && this.isOnlyThrottled(to) ? 'deferred' : kind;
    if (outcome === 'throttled') this.pace.slowDown(this.clock.now());
    if (outcome === 'undeliverable' || outcome === 'doubtful')
      this.log.warn(details, 'the mail server refused a mail');
    if (outcome === 'refused')
      this.log.error(details, "the mail server refuses Copper's mail. Check SMTP_URL and COPPER_MAIL_FROM");
    return { outcome, refusal, reason: `The mail server answered ${command} with: ${response}` };
  }

  /** Whether the server has put this address off before, and has taken other mail since. */
  private isOnlyThrottled(address: string): boolean {
    const firstAt = this.throttledAt.get(address);
    if (!firstAt) this.throttledAt.set(address, this.clock.now());
    return !!firstAt && !!this.acceptedAt && this.acceptedAt > firstAt;
  }

  private sender(name: string | undefined, domain: string): string | { name: string; address: string } {
    const from = this.settings.env.COPPER_MAIL_FROM;
    if (!from) return { name: name || 'Copper', address: `copper@${domain}` };
    return name ? { name, address: /<([^>]+)>/.exec(from)?.[1] ?? from } : from;
  }
}
