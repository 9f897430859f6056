import { Injectable } from '@nestjs/common';
import { Clock, MINUTE } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { insertDueNotifications } from './changelog.store.js';

type Entry = Pick<Row.ChangelogEntry, 'teamId' | 'id' | 'notifyAt'>;

/** Tells those who voted for an item, or asked for it, that its changelog entry is out. Each is told once. */
@Injectable()
export class ItemCompletedNotifier {
  constructor(db: Database, clock: Clock, dueWork: DueWorkService) {
    dueWork.register({
      kind: 'changelog',
      table: { name: 'changelog_entries', dueColumn: 'notify_at' },
      concurrency: 2,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: ({ teamId, id }) => insertDueNotifications(db, teamId, id, clock.now()),
    });
  }

  /** An entry that is published now notifies in the same transaction. A scheduled one is left to the job. */
  async notifyIfDue(tx: Tx, { teamId, id, notifyAt }: Entry, now: Date): Promise<void> {
    if (notifyAt && notifyAt <= now) await insertDueNotifications(tx, teamId, id, now);
  }
}
