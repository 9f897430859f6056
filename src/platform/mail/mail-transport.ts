import { Injectable } from '@nestjs/common';
import { createTransport, type Transporter } from 'nodemailer';
import { SECOND } from '../clock.js';
import { Settings } from '../config/settings.js';
import { PublicUrlService } from '../http/public-url.service.js';
import { AppLogger } from '../logger.js';
import type { Mail } from './mail.js';

const TIMEOUTS = { connectionTimeout: 10 * SECOND, greetingTimeout: 10 * SECOND, socketTimeout: 20 * SECOND };

/** Hands a mail to the SMTP server, or writes it to the log if there is none. */
@Injectable()
export class MailTransport {
  private readonly smtp: Transporter | null;

  constructor(
    private readonly settings: Settings,
    private readonly publicUrl: PublicUrlService,
    private readonly log: AppLogger,
  ) {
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
    } catch (error) {
      // A 5xx for the recipient or the message would come again. Other failures, such as a wrong password, can be fixed.
      const { responseCode = 0, command } = error as { responseCode?: number; command?: string };
      if (responseCode < 500 || (command !== 'RCPT TO' && command !== 'DATA')) throw error;
      this.log.warn({ mailId, responseCode }, 'the mail server refused a mail for good');
    }
  }

  private defaultSender(): { name: string; address: string } {
    const host = new URL(this.publicUrl.of('')).hostname;
    const isIpAddress = /^[\d[]/.test(host);
    return { name: 'Copper', address: `copper@${isIpAddress ? 'localhost' : host}` };
  }
}
