import { Injectable } from '@nestjs/common';
import { MINUTE } from '../../platform/clock.js';
import { Database, type Row } from '../../platform/database/database.js';
import { rowKey } from '../../platform/database/sql.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { ContentService } from '../content/content.service.js';
import { columnsOfDraft, MessageExpander } from '../messages/message-expander.js';
import type { MessageBodyDto } from '../messages/message.dto.js';
import { optionsOf } from '../messages/recipients.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { nextRunAfter, type Recurrence } from './local-time.js';

export function nextRunOf(
  schedule: Recurrence & Pick<Row.MessageSchedule, 'enabled' | 'endsAt'>,
  now: Date,
): Date | null {
  const next = schedule.enabled ? nextRunAfter(schedule, now) : null;
  return next && (!schedule.endsAt || next <= schedule.endsAt) ? next : null;
}

/** Creates the message of each run. However many runs were missed, it creates one, and goes on from now. */
@Injectable()
export class ScheduleRunner {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
    private readonly expander: MessageExpander,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'message-schedule',
      table: { name: 'message_schedules', dueColumn: 'next_run_at' },
      concurrency: 4,
      teamConcurrency: 1,
      leaseMs: MINUTE,
      run: (job) => this.run(job),
    });
  }

  private async run({ teamId, id }: Job): Promise<void> {
    const site = await this.db.messageSchedule.findFirst({
      where: { teamId, id },
      select: { teamId: true, siteId: true },
    });
    if (!site) return;
    await this.transaction.run(site, async (tx, now) => {
      const schedule = await tx.messageSchedule.findFirst({ where: { teamId, id, nextRunAt: { lte: now } } });
      if (!schedule?.nextRunAt) return;
      await tx.messageSchedule.update({
        where: rowKey(schedule),
        data: { nextRunAt: nextRunOf(schedule, now), lastRunAt: now },
      });
      // While a channel is paused, runs would otherwise pile up, and all go out when it resumes.
      const ofSchedule = { ...site, sourceKey: { startsWith: `schedule:${id}:` } };
      if (
        await tx.message.count({
          where: { ...ofSchedule, status: { in: ['scheduled', 'sending', 'paused'] }, sent: 0, failed: 0 },
        })
      )
        return;
      const body = schedule.message as unknown as MessageBodyDto;
      const content = await this.content.resolve(tx, site, body);
      const columns = columnsOfDraft({
        name: schedule.name,
        content,
        audience: body.to,
        options: optionsOf(body),
        sendAt: schedule.nextRunAt,
      });
      const sourceKey = `schedule:${id}:${now.toISOString()}`;
      // The one person whom it names may have been erased since.
      await tx.message.create({
        data: {
          ...site,
          ...columns,
          personId: null,
          source: 'schedule',
          sourceKey,
          createdAt: now,
          updatedAt: now,
        },
      });
      this.expander.queue.pollAfterCommit(tx);
    });
  }
}
