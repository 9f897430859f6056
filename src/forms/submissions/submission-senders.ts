import { Injectable } from '@nestjs/common';
import type { Row, Tx } from '../../platform/database/database.js';
import { withoutAddress } from '../../format/values/email.js';
import { ThreadErasure } from '../../inbox/thread-erasure.js';
import { mentioning } from '../../people/former-identifiers.js';
import { PersonErasing } from '../../people/person-removal.service.js';
import { SiteRef } from '../../platform/access/scope.js';
import { toSearchText } from '../../platform/database/folded-text.js';
import { rowKey } from '../../platform/database/sql.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { SiteUpgradeStarted } from '../../sites/site-upgrade.service.js';
import { storedFieldsOf } from '../fields.js';
import { SubmissionDelivery } from '../routing/submission-delivery.js';
import { isSentBy, senderAddressOf } from '../sender-address.js';
import { CopiesService, toRedactedJson } from '../../platform/copies/copies.service.js';
import { submissionsOf } from './submissions.store.js';

/** Ties submissions to people. A submission names no person, so that goes by the addresses in it. */
@Injectable()
export class SubmissionSenders {
  constructor(
    private readonly delivery: SubmissionDelivery,
    private readonly threads: ThreadErasure,
    private readonly copies: CopiesService,
    events: EventBus,
  ) {
    events.on(PersonErasing, async (tx, { person, known }) => {
      for (const address of known.addresses)
        for await (const row of submissionsOf(tx, person, mentioning(address)))
          await this.erase(tx, row, address.email);
    });
    events.on(SiteUpgradeStarted, (tx, { site }) => findSendersAgain(tx, site));
  }

  /** Someone else's submission stays, without the address. */
  private async erase(tx: Tx, row: Row.FormSubmission, email: string): Promise<void> {
    const stored = storedFieldsOf(row);
    if (isSentBy(stored, email)) {
      const threads = await tx.feedback.findMany({
        where: { teamId: row.teamId, submissionId: row.id },
        select: { id: true },
      });
      await this.threads.erase(tx, row, threads);
      await tx.formSubmission.delete({ where: rowKey(row), select: { id: true } });
      await this.delivery.withdraw(tx, row);
    } else {
      const fields = toRedactedJson(stored, (text) => withoutAddress(text, email));
      if (fields === row.fields) return;
      const searchText = withoutAddress(row.searchText, toSearchText(email));
      await tx.formSubmission.update({
        where: rowKey(row),
        data: { fields, searchText },
        select: { id: true },
      });
      await this.copies.redact(tx, row, email);
    }
  }
}

async function findSendersAgain(tx: Tx, site: SiteRef): Promise<void> {
  for await (const row of submissionsOf(tx, site, { searchText: { contains: '@' } })) {
    const email = senderAddressOf(storedFieldsOf(row));
    if (email === row.email) continue;
    await tx.formSubmission.update({ where: rowKey(row), data: { email }, select: { id: true } });
    await tx.feedback.updateMany({ where: { teamId: row.teamId, submissionId: row.id }, data: { email } });
  }
}
