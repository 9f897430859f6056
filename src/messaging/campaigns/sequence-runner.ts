import { Injectable } from '@nestjs/common';
import { getPerson } from '../../people/person.js';
import { addMs, MINUTE, SECOND } from '../../platform/clock.js';
import { Database, type Row, type Tx } from '../../platform/database/database.js';
import { rowKey } from '../../platform/database/sql.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import type { ChannelKind } from '../channels/channel-kinds.js';
import { DEFAULT_SEND_OPTIONS } from '../channels/outgoing-message.js';
import { ContentService } from '../content/content.service.js';
import { MessageOutbox, type OngoingMessage } from '../deliveries/message-outbox.js';
import { findNextDevice } from '../messages/routing.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { loadMessagingSettings } from '../settings/messaging-settings.dto.js';
import { endOfQuietHours, stepDueAt } from './local-time.js';
import { timeZonesOf } from './sequence-enrollment.js';
import { Step, stepsOf } from './sequence.dto.js';
import { stepsAhead } from './sequence-steps.js';

/** The due time of someone whose step came up while the sequence was off. */
export const UNTIL_ENABLED = new Date('9999-01-01T00:00:00Z');
const PENDING_CHECK = 15 * MINUTE;
/** A step that went out more than this after it was handed over moves the next one along with it. */
const SLOW_SEND = 5 * MINUTE;

type Enrollment = Row.SequenceEnrollment & { sequence: Row.Sequence };

/**
 * Sends each step when it is due. The wait for the next starts when a step has really been sent, so after downtime,
 * quiet hours or a paused channel the steps keep their distance.
 */
@Injectable()
export class SequenceRunner {
  constructor(
    private readonly db: Database,
    private readonly transaction: MessagingTransaction,
    private readonly content: ContentService,
    private readonly outbox: MessageOutbox,
    dueWork: DueWorkService,
  ) {
    dueWork.register({
      kind: 'sequence-step',
      table: { name: 'sequence_enrollments', dueColumn: 'next_step_at' },
      concurrency: 8,
      teamConcurrency: 2,
      leaseMs: MINUTE,
      run: (job) => this.run(job),
    });
  }

  private async run({ teamId, id }: Job): Promise<void> {
    const found = await this.db.sequenceEnrollment.findFirst({
      where: { teamId, id },
      select: { sequence: { select: { teamId: true, siteId: true } } },
    });
    if (!found) return;
    await this.transaction.run(found.sequence, async (tx, now) => {
      const enrollment = await tx.sequenceEnrollment.findFirst({
        where: { teamId, id, nextStepAt: { lte: now } },
        include: { sequence: true },
      });
      if (enrollment)
        await tx.sequenceEnrollment.update({
          where: rowKey(enrollment),
          data: await this.advance(tx, enrollment, now),
        });
    });
  }

  private async advance(tx: Tx, enrollment: Enrollment, now: Date): Promise<Partial<Row.SequenceEnrollment>> {
    const { sequence, personId, passedStepIds, waitingSince, lastDeliveryId } = enrollment;
    const [step, nextStep] = stepsAhead(stepsOf(sequence), passedStepIds);
    if (!step) return { nextStepAt: null };
    if (!sequence.enabled) return { nextStepAt: UNTIL_ENABLED };
    const { tags, blockedAt } = await getPerson(tx, sequence, personId);
    if (blockedAt || (sequence.trigger === 'tag' && !tags.includes(sequence.triggerValue ?? '')))
      return { nextStepAt: null, stoppedAt: now };

    const { timeZone, quietHours } = await loadMessagingSettings(tx, sequence);
    const zone = (await timeZonesOf(tx, [personId], timeZone))(personId);
    const last = lastDeliveryId
      ? await tx.messageDelivery.findUnique({ where: { id: lastDeliveryId } })
      : null;
    if (last?.status === 'pending')
      return { nextStepAt: addMs(now, addMs(last.createdAt, MINUTE) > now ? SECOND : PENDING_CHECK) };
    const since = last?.sentAt && last.sentAt > addMs(last.createdAt, SLOW_SEND) ? last.sentAt : waitingSince;
    const dueAt = since ? stepDueAt(since, zone, step) : now;
    const later = dueAt > now ? dueAt : endOfQuietHours(now, zone, quietHours);
    if (later) return { nextStepAt: later };

    return {
      step: enrollment.step + 1,
      passedStepIds: [...passedStepIds, step.id],
      waitingSince: now,
      lastDeliveryId: await this.send(tx, enrollment, step),
      nextStepAt: nextStep ? stepDueAt(now, zone, nextStep) : null,
    };
  }

  /** Someone who has a tag but no device yet misses this step, and may get the next. */
  private async send(tx: Tx, { sequence, personId }: Enrollment, step: Step): Promise<string | null> {
    const channels = sequence.channels as ChannelKind[];
    const device = await findNextDevice(tx, sequence, personId, channels);
    if (!device) return null;
    const content = await this.content.resolve(tx, sequence, step);
    const message: OngoingMessage = {
      source: 'sequence',
      key: `sequence:${sequence.id}:${step.id}`,
      name: `${sequence.name}, step ${stepsOf(sequence).indexOf(step) + 1}`,
      content,
      options: { ...DEFAULT_SEND_OPTIONS, channels, strategy: 'first' },
    };
    return (await this.outbox.addToOngoing(tx, sequence, message, device, content)) ?? null;
  }
}
