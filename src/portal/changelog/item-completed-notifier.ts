import { Injectable } from '@nestjs/common';
import { followersOf } from '../../ideas/follows/follows.store.js';
import { itemSubject } from '../../ideas/subject.js';
import { insertNotifications } from '../../people/notifications.store.js';
import { lockPeopleShared } from '../../people/people.store.js';
import { Clock, MINUTE } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';

/** Tells an item's followers that its changelog entry is out. Each is told once. */
@Injectable()
export class ItemCompletedNotifier {
  constructor(db: Database, clock: Clock, dueWork: DueWorkService) {
    dueWork.register({
      kind: 'changelog',
      table: { name: 'changelog_entries', dueColumn: 'notify_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: ({ teamId, id }) =>
        db.transaction(async (tx) => {
          const entry = await tx.changelogEntry.findFirst({ where: { teamId, id } });
          if (entry) await this.notifyIfDue(tx, entry, clock.now());
        }),
    });
  }

  /** An entry that is published now notifies in the same transaction. A scheduled one is left to the job. */
  async notifyIfDue(tx: Tx, entry: Row.ChangelogEntry, now: Date): Promise<void> {
    const { teamId, id, notifyAt } = entry;
    if (!notifyAt || notifyAt > now) return;
    await lockPeopleShared(tx, entry);
    // The entry may have been rescheduled or given another item since it was read.
    const [due] = await tx.changelogEntry.updateManyAndReturn({
      where: { teamId, id, notifyAt: { lte: now } },
      data: { notifyAt: null },
      select: { itemId: true },
    });
    if (due?.itemId)
      await insertNotifications(
        tx,
        entry,
        followersOf(entry, itemSubject(due.itemId)),
        { type: 'changelog', entryId: id },
        now,
      );
  }
}
