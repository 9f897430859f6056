import { Injectable } from '@nestjs/common';
import type { SiteRef } from '../../platform/access/scope.js';
import { addMs, Clock } from '../../platform/clock.js';
import type { Row, Tx } from '../../platform/database/database.js';
import { rowKey, siteKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteUpgradeStarted } from '../../sites/site-upgrade.service.js';
import { storedFieldsOf } from '../fields.js';
import { routingOf } from '../form.dto.js';
import { routeOf } from '../routing/rules.js';
import { submissionsOf } from '../submissions/submissions.store.js';
import { findSpamReason, SPAM_RETENTION } from './spam-checks.js';
import { findWeakSigns, SENT_FAST } from './weak-signs.js';

/**
 * Judges stored spam again if its reason is only a weak sign, which may have hidden a strong one. What is released is
 * not delivered, so that an upgrade sends no flood of old submissions.
 */
@Injectable()
export class SpamReview {
  constructor(
    private readonly clock: Clock,
    events: EventBus,
  ) {
    events.on(SiteUpgradeStarted, (tx, { site }) => this.reviewSite(tx, site));
  }

  private async reviewSite(tx: Tx, site: SiteRef): Promise<void> {
    for (const form of await tx.form.findMany({ where: siteKey(site) })) {
      const where = { formId: form.id, spam: true, spamReason: { in: ['too_fast', 'throwaway_address'] } };
      for await (const row of submissionsOf(tx, site, where)) await this.review(tx, form, row);
    }
  }

  private async review(tx: Tx, form: Row.Form, row: Row.FormSubmission): Promise<void> {
    const now = this.clock.now();
    const fields = storedFieldsOf(row);
    // A form that has been edited since may not have asked for a proof at the time.
    const isUnproved = form.requiresChallenge && form.updatedAt <= row.createdAt && !row.challengeHash;
    const route = routeOf(routingOf(form), fields);
    const spamReason = await findSpamReason(form, { fields, controls: {}, isUnproved, route });
    const warnings = [
      ...row.warnings,
      ...(row.spamReason === 'too_fast' ? [SENT_FAST] : []),
      ...(await findWeakSigns(form, { controls: {}, email: row.email }, now)),
    ];
    await tx.formSubmission.update({
      where: rowKey(row),
      data: {
        spam: spamReason !== null,
        spamReason,
        expiresAt: spamReason && addMs(now, SPAM_RETENTION),
        warnings: [...new Set(warnings)],
      },
      select: { id: true },
    });
  }
}
