import { Injectable } from '@nestjs/common';
import type { Tx } from '../platform/database/database.js';
import { withoutAddress } from '../format/values/email.js';
import { UsedAddress, mentioning } from '../people/former-identifiers.js';
import { PersonErasing } from '../people/person-removal.service.js';
import { SiteRef } from '../platform/access/scope.js';
import { CopiesService } from '../platform/copies/copies.service.js';
import { authorTie } from '../platform/copies/ties.js';
import { toSearchText } from '../platform/database/folded-text.js';
import { siteKey, rowKey } from '../platform/database/sql.js';
import { EventBus } from '../platform/events/event-bus.js';
import { ThreadWriter } from './thread-writer.js';

/** Erases a person's threads, also those that they opened with their address and without signing in. */
@Injectable()
export class ThreadErasure {
  constructor(
    private readonly writer: ThreadWriter,
    private readonly copies: CopiesService,
    events: EventBus,
  ) {
    events.on(PersonErasing, async (tx, { person, known }) => {
      const own = await tx.feedback.findMany({ where: { personId: person.id }, select: { id: true } });
      await this.erase(tx, person, own);
      for (const address of known.addresses) await this.eraseAddress(tx, person, address);
    });
  }

  /** Unlike a deletion, it also takes the threads' words out of the items that were made from them. */
  async erase(tx: Tx, site: SiteRef, threads: Array<{ id: string }>): Promise<void> {
    const ids = threads.map(({ id }) => id);
    await this.writer.delete(tx, site, ids);
    this.copies.withdraw(tx, site, ids.map(authorTie));
  }

  private async eraseAddress(tx: Tx, site: SiteRef, address: UsedAddress): Promise<void> {
    const where = { ...siteKey(site), ...mentioning(address) };
    const theirs = [];
    for (const thread of await tx.feedback.findMany({
      where,
      include: { person: { select: { anonymous: true } } },
    })) {
      const hasAddress = thread.email?.toLowerCase() === address.email;
      if (hasAddress && (thread.person?.anonymous ?? true)) {
        theirs.push(thread);
        continue;
      }
      // Someone else's thread stays, without the address.
      const title = withoutAddress(thread.title, address.email);
      const description = withoutAddress(thread.description, address.email);
      if (!hasAddress && title === thread.title && description === thread.description) continue;
      const email = hasAddress ? null : thread.email;
      const searchText = toSearchText([title, description, email].join('\n'));
      await tx.feedback.update({
        where: rowKey(thread),
        data: { title, description, email, searchText, version: { increment: 1 } },
      });
      await this.copies.redact(tx, thread, address.email);
    }
    await this.erase(tx, site, theirs);
  }
}
