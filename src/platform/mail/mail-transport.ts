import { Injectable } from '@nestjs/common';
import { createTransport, type Transporter } from 'nodemailer';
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

/** Hands a mail to the SMTP server, or writes it to the log if there is none. */
@Injectable()
export class MailTransport {
  private readonly smtp: Transporter | null;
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
    const url = settings.env.SMTP_URL;
    this.smtp = url ? createTransport({ url, ...TIMEOUTS }) : null;
  }

  /** Throws if another attempt could succeed. */
  async send({ to, subject, text, unsubscribeUrl }: Mail, mailId: string): Promise<void> {
    if (!this.smtp)
      return this.log.warn(
        { mail: { to, subject, text } },
        'SMTP_URL is not set, so this mail is only logged',
      );
    try {
      await this.smtp.sendMail({
        from: this.settings.env.COPPER_MAIL_FROM ?? this.defaultSender(),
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
      this.attempts.inc({ outcome: 'sent' });
    } catch (error) {
      this.handleFailure(error as SmtpError, mailId);
    }
  }

  private handleFailure(error: SmtpError, mailId: string): void {
    const { responseCode, command, response = '' } = error;
    if (!responseCode) {
      this.attempts.inc({ outcome: 'unreachable' });
      throw error as Error;
    }
    const details = { mailId, responseCode, command, response: withoutAddresses(response) };
    const outcome = responseCode < 500 ? 'deferred' : isUndeliverable(error) ? 'undeliverable' : 'refused';
    this.attempts.inc({ outcome });
    if (outcome === 'undeliverable') return this.log.warn(details, 'the mail server refused a mail for good');
    if (outcome === 'refused')
      this.log.error(details, "the mail server refuses Copper's mail. Check SMTP_URL and COPPER_MAIL_FROM");
    throw new Error(`The mail server answered ${command} with: ${details.response}`);
  }

  private defaultSender(): { name: string; address: string } {
    const host = new URL(this.publicUrl.of('')).hostname;
    const isIpAddress = /^[\d[]/.test(host);
    return { name: 'Copper', address: `copper@${isIpAddress ? 'localhost' : host}` };
  }
}
