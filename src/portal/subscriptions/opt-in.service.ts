import { randomBytes } from 'node:crypto';
import { Injectable } from '@nestjs/common';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { Clock, DAY, addMs } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { siteKey } from '../../platform/database/sql.js';
import { sha256 } from '../../platform/hash.js';
import { Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import type { PortalState } from '../core/portal-state.service.js';
import { rowKey } from '../core/site-item.js';
import type { Visit } from '../core/visit.js';
import { DIGEST_INTERVAL } from './digest.service.js';
import type { NoticeDto, SubscribeDto } from './subscription.dto.js';

const LINK_DAYS = 3;
const newToken = () => randomBytes(24).toString('base64url');

/** The response is the same for every address, so that nobody can find out who subscribes. */
const CONFIRMATION_SENT = { message: 'Check your mail, and open the link in it to confirm.' };

@Injectable()
export class OptInService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    cleanup: CleanupService,
  ) {
    cleanup.register('unconfirmed subscriptions', async (now) => {
      const where = { confirmedAt: null, confirmExpiresAt: { lt: now } };
      return (await db.subscription.deleteMany({ where })).count;
    });
  }

  async ask({ portal, network }: Visit, input: SubscribeDto): Promise<NoticeDto> {
    const { email, statuses, tags, milestones, priorities } = input;
    await this.limits.consume('subscriptionsByIp', network);
    if (input.website || (await this.limits.secondsToWait('confirmationsByAddress', email)) > 0)
      return CONFIRMATION_SENT;

    const token = newToken();
    const now = this.clock.now();
    const filters = {
      status: statuses ?? [],
      tag: tags ?? [],
      milestone: milestones ?? [],
      priority: priorities ?? [],
    };
    const request = {
      requestedFilters: filters,
      confirmTokenHash: sha256(token),
      confirmExpiresAt: addMs(now, LINK_DAYS * DAY),
    };
    await this.db.transaction(async (tx) => {
      const key = { ...siteKey(portal), email };
      await tx.subscription.upsert({
        where: { teamId_siteId_email: key },
        create: { ...key, ...request, filters, unsubscribeToken: newToken(), createdAt: now },
        update: request,
      });
      await this.mailer.send(
        tx,
        { to: email, ...this.confirmationMail(portal, token) },
        { teamId: portal.teamId },
      );
    });
    return CONFIRMATION_SENT;
  }

  /** It can be repeated until the link expires, as people open a link twice. */
  async confirm(token: string, portal?: PortalState): Promise<NoticeDto> {
    const now = this.clock.now();
    const row = await this.db.subscription.findFirst({
      where: { confirmTokenHash: sha256(token), confirmExpiresAt: { gt: now }, siteId: portal?.siteId },
    });
    if (!row) throw new Problem(404, 'not_found', 'This link has expired, or a newer one has replaced it.');
    const start = { confirmedAt: now, digestedUntil: now, nextDigestAt: addMs(now, DIGEST_INTERVAL) };
    await this.db.subscription.update({
      where: rowKey(row),
      data: { filters: row.requestedFilters ?? {}, ...(!row.confirmedAt && start) },
    });
    return { message: 'You are subscribed. You will get at most one email a week.' };
  }

  /**
   * Works even while the portal is disabled. An unknown token counts as success, because the subscription is already
   * gone.
   */
  async unsubscribe(token: string): Promise<NoticeDto> {
    await this.db.subscription.deleteMany({ where: { unsubscribeToken: token } });
    return { message: 'You are unsubscribed, and your address has been deleted.' };
  }

  private confirmationMail({ name, url }: PortalState, token: string): { subject: string; text: string } {
    return {
      subject: `Confirm your subscription to ${toSingleLine(name)}`,
      text: `Someone, probably you, has asked for a weekly mail about the roadmap at ${url}

To get it, open this link within ${LINK_DAYS} days:
${this.publicUrl.of(`/verify-email?token=${token}`)}

If it was not you, ignore this mail. Nothing will change.
`,
    };
  }
}
