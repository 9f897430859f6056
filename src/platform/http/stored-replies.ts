import { Injectable } from '@nestjs/common';
import { CleanupService } from '../cleanup/cleanup.service.js';
import { CopiesRedacted, CopiesWithdrawn } from '../copies/copies.service.js';
import { Database } from '../database/database.js';
import { EventBus } from '../events/event-bus.js';
import { Problem } from './problem.js';

export const replyErased = (): Problem =>
  new Problem(
    410,
    'erased',
    'This request has already succeeded, but its reply was removed when something that it quoted was erased or deleted.',
  );

/** Removes the replies that idempotent requests and pressed forms have stored. */
@Injectable()
export class StoredReplies {
  constructor(db: Database, events: EventBus, cleanup: CleanupService) {
    cleanup.register('idempotency keys', async (now) => {
      return (await db.idempotencyKey.deleteMany({ where: { expiresAt: { lt: now } } })).count;
    });
    events.on(CopiesRedacted, async (tx, redacted) => {
      for (const { id, reply } of await tx.idempotencyKey.findMany({ where: redacted.where }))
        await tx.idempotencyKey.updateMany({
          where: { id },
          data: { reply: reply && redacted.redactJson(reply) },
        });
    });
    events.on(CopiesWithdrawn, (tx, withdrawn) => {
      const { where, owner } = withdrawn;
      // While its site exists the key stays, so that a retry does not create again what has been erased.
      return owner.siteId && withdrawn.covers([owner.siteId])
        ? tx.idempotencyKey.deleteMany({ where })
        : tx.idempotencyKey.updateMany({
            where,
            data: { reply: null, ties: owner.siteId ? [owner.siteId] : [] },
          });
    });
  }
}
