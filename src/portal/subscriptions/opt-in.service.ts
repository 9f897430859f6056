import { Injectable } from '@nestjs/common';
import { ActivityService } from '../../people/activity/activity.service.js';
import { IdentityService } from '../../people/identity/identity.service.js';
import { lockPeople } from '../../people/people.store.js';
import { CleanupService } from '../../platform/cleanup/cleanup.service.js';
import { addMs, Clock, DAY } from '../../platform/clock.js';
import { Database } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { sha256 } from '../../platform/hash.js';
import { forbidden, Problem } from '../../platform/http/problem.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import { type Translator, translatorFor } from '../../platform/i18n/translator.js';
import { newToken } from '../../platform/ids.js';
import { RateLimitService } from '../../platform/limits/rate-limit.service.js';
import { toSingleLine } from '../../platform/mail/mail.js';
import { MailService } from '../../platform/mail/mail.service.js';
import { nextVersion } from '../../sites/audited-transaction.js';
import { checkNotBlocked } from '../core/admission.js';
import type { PortalState } from '../core/portal-state.service.js';
import type { Visit } from '../core/visit.js';
import { DIGEST_INTERVAL } from './digest.service.js';
import { endSubscription } from './subscribers.service.js';
import type { SubscribeDto } from './subscription.dto.js';
import { addressTie } from '../../platform/copies/ties.js';

const LINK_DAYS = 3;

@Injectable()
export class OptInService {
  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly limits: RateLimitService,
    private readonly mailer: MailService,
    private readonly publicUrl: PublicUrlService,
    private readonly identity: IdentityService,
    cleanup: CleanupService,
    activity: ActivityService,
  ) {
    activity.register({
      type: 'subscription',
      permission: 'people:read',
      from: 'subscriptions',
      columns: { id: 'id', text: 'email', details: 'filters', createdAt: 'confirmed_at' },
    });
    cleanup.register('unconfirmed subscriptions', async (now) => {
      const where = { confirmedAt: null, confirmExpiresAt: { lt: now } };
      return (await db.subscription.deleteMany({ where })).count;
    });
  }

  /** The response is the same for every address, so that nobody can find out who subscribes. */
  async ask(visit: Visit, input: SubscribeDto): Promise<void> {
    const { portal, network, person, language } = visit;
    const { email, statuses, tags, milestones, priorities } = input;
    checkNotBlocked(visit);
    if (portal.access === 'identified' && email !== person?.email)
      throw forbidden('This portal is private, so you can subscribe only with your own address.');
    await this.limits.consume('subscriptionsByIp', network);
    if (input.website || (await this.limits.secondsToWait('confirmationsByAddress', email)) > 0) return;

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
        create: { ...key, ...request, filters, language, unsubscribeToken: newToken(), createdAt: now },
        update: request,
      });
      await this.mailer.send(
        tx,
        { to: email, ...this.confirmationMail(translatorFor(language), portal, token) },
        { owner: portal, ties: [addressTie(portal, email)] },
      );
    });
  }

  /** It can be repeated until the link expires, as people open a link twice. */
  async confirm(token: string, portal?: PortalState): Promise<void> {
    const now = this.clock.now();
    const where = { confirmTokenHash: sha256(token), confirmExpiresAt: { gt: now }, siteId: portal?.siteId };
    const row = await this.db.subscription.findFirst({ where });
    if (!row) throw new Problem(404, 'not_found', 'This link has expired, or a newer one has replaced it.');
    const start = { confirmedAt: now, digestedUntil: now, nextDigestAt: addMs(now, DIGEST_INTERVAL) };
    await this.db.teamTransaction(row, async (tx) => {
      await lockPeople(tx, row);
      // No visitor is merged here, because a client of 0.1.0 expects its visitor id to keep working.
      const person = await this.identity.ofProvedEmail(tx, row, row.email, row.language);
      await tx.subscription.update({
        where: rowKey(row),
        data: { personId: person.id, filters: row.requestedFilters ?? {}, ...(!row.confirmedAt && start) },
      });
    });
  }

  /**
   * Ends the weekly mail or the notifications, whichever the token is for. It works even while the portal is disabled. An
   * unknown token counts as success, because the subscription is already gone.
   */
  async unsubscribe(token: string): Promise<void> {
    await this.db.person.updateMany({
      where: { unsubscribeToken: token, receivesMail: true },
      data: { receivesMail: false, ...nextVersion(this.clock.now()) },
    });
    const row = await this.db.subscription.findUnique({ where: { unsubscribeToken: token } });
    if (row) await this.db.teamTransaction(row, (tx) => endSubscription(tx, row));
  }

  private confirmationMail(
    t: Translator,
    { name, url }: PortalState,
    token: string,
  ): { subject: string; text: string } {
    const link = this.publicUrl.of(`/verify-email?token=${token}`);
    return {
      subject: t('confirmMail.subject', { name: toSingleLine(name) }),
      text: `${t('confirmMail.asked', { url })}\n\n${t('confirmMail.open')}\n${link}\n\n${t('mail.ignore')}\n`,
    };
  }
}
