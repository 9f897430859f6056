import { Injectable } from '@nestjs/common';
import type { Transporter } from 'nodemailer';
import type { Counter } from 'prom-client';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { PublicUrlService } from '../http/public-url.service.js';
import { AppLogger } from '../logger.js';
import { MetricsService } from '../metrics/metrics.service.js';
import type { Mail } from './mail.js';
import { isUndeliverable, type SmtpError, withoutAddresses } from './refusal.js';

const TIMEOUTS = { connectionTimeout: 10 * SECOND, greetingTimeout: 10 * SECOND, socketTimeout: 20 * SECOND };

const OUTCOMES = ['sent', 'undeliverable', 'deferred', 'refused', 'unreachable'] as const;

export interface MailAttempt {
  outcome: (typeof OUTCOMES)[number];
  error?: Error;
}

/** Hands a mail to the SMTP server, or writes it to the log if there is none. */
@Injectable()
export class MailTransport {
  private smtp?: Transporter;
  private readonly attempts: Counter<'outcome'>;

  constructor(
    private readonly settings: Settings,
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

  /** Throws if another attempt could succeed. */
  async send(mail: Mail, mailId: string): Promise<void> {
    const { outcome, error } = await this.attempt(mail, mailId);
    if (error && outcome !== 'undeliverable') throw error;
  }

  async attempt(mail: Mail, mailId: string): Promise<MailAttempt> {
    const { to, subject, text, html, senderName, replyTo, unsubscribeUrl } = mail;
    const url = this.settings.env.SMTP_URL;
    if (!url) {
      this.log.warn({ mail: { to, subject, text } }, 'SMTP_URL is not set, so this mail is only logged');
      return { outcome: 'sent' };
    }
    // Loaded on first use, which keeps an idle server small.
    this.smtp ??= (await import('nodemailer')).createTransport({ url, ...TIMEOUTS });
    const attempt = await this.smtp
      .sendMail({
        from: this.sender(senderName),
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
      })
      .then(
        (): MailAttempt => ({ outcome: 'sent' }),
        (error: Error & SmtpError) => this.classify(error, mailId),
      );
    this.attempts.inc({ outcome: attempt.outcome });
    return attempt;
  }

  private classify(error: Error & SmtpError, mailId: string): MailAttempt {
    const { responseCode, command, response = '' } = error;
    if (!responseCode) return { outcome: 'unreachable', error };
    const details = { mailId, responseCode, command, response: withoutAddresses(response) };
    const outcome = responseCode < 500 ? 'deferred' : isUndeliverable(error) ? 'undeliverable' : 'refused';
    if (outcome === 'undeliverable') this.log.warn(details, 'the mail server refused a mail for good');
    if (outcome === 'refused')
      this.log.error(details, "the mail server refuses Copper's mail. Check SMTP_URL and COPPER_MAIL_FROM");
    return { outcome, error: new Error(`The mail server answered ${command} with: ${details.response}`) };
  }

  private sender(name: string | undefined): string | { name: string; address: string } {
    const from = this.settings.env.COPPER_MAIL_FROM;
    if (!name) return from ?? this.defaultSender();
    return { name, address: from ? (/<([^>]+)>/.exec(from)?.[1] ?? from) : this.defaultSender().address };
  }

  private defaultSender(): { name: string; address: string } {
    const host = new URL(this.publicUrl.of('')).hostname;
    const isIpAddress = /^[\d[]/.test(host);
    return { name: 'Copper', address: `copper@${isIpAddress ? 'localhost' : host}` };
  }
}
