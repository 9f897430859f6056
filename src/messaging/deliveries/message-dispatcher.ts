import { setTimeout as sleep } from 'node:timers/promises';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { addMs, Clock, MINUTE, SECOND } from '../../platform/clock.js';
import { GroupWriter } from '../../platform/concurrency/group-writer.js';
import { Database, type Row } from '../../platform/database/database.js';
import type { Job, JobResult } from '../../platform/due-work/due-work.js';
import { DueWorkService } from '../../platform/due-work/due-work.service.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import type { OpenChannel } from '../channels/channel-driver.js';
import { type ChannelKind, isChat } from '../channels/channel-kinds.js';
import { blockChannel, pauseChannel } from '../channels/channel-pause.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import { SendFailure, unconfirmed } from '../channels/send-failure.js';
import { MessagingTransaction } from '../messaging-transaction.js';
import { MessagingSettingsService } from '../settings/messaging-settings.service.js';
import { AttemptRecorder } from './attempt-recorder.js';
import { beginSend, type DueDelivery, findDueDeliveries, findRecentSends } from './deliveries.store.js';
import {
  type Attempt,
  type AttemptResult,
  DeliveryPreparer,
  type ReadyDelivery,
  type TurnContext,
} from './delivery-preparer.js';
import { DeviceGaps } from './device-gaps.js';
import { DeliveriesAdded, MessageOutbox } from './message-outbox.js';
import { SendWindow } from './send-window.js';
import { MAX_UNANSWERED_SENDS } from '../../platform/due-work/retry-policy.js';
import { RefusalRun } from './refusal-run.js';

/** After this long, a channel with a backlog gives its slot to the others. */
const MAX_TURN = 20 * SECOND;
/** A slow send keeps the slot anyway, so the channel goes on sending beside it, for as long as one send may take. */
const MAX_EXTENDED_TURN = 11 * MINUTE;
const MIN_BATCH = 20;
/** The next batch is read while the one before it is still under way. */
const MAX_BATCH = 128;
/** While only slow sends are under way, it looks this often for new deliveries. */
const IDLE_CHECK = SECOND / 2;
/** The operator may raise a quota at any time. */
const QUOTA_CHECK = 10 * MINUTE;

interface Turn {
  job: Job;
  context: TurnContext;
  window: SendWindow;
  results: GroupWriter<Attempt>;
  refusals: RefusalRun;
  /** The deliveries for which the provider has said to stop. */
  heldIds: string[];
  /** Each chat's latest send. */
  sendsByChat: Map<string, Promise<unknown>>;
}

/**
 * Sends due deliveries, with one job for each channel of a site and not for each delivery. So a provider's rate limit
 * holds across processes, and a broadcast occupies one slot however large it is.
 */
@Injectable()
export class MessageDispatcher implements OnModuleDestroy {
  private isStopping = false;
  private readonly gaps = new DeviceGaps();

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly quotas: QuotaService,
    private readonly transaction: MessagingTransaction,
    private readonly registry: ChannelRegistry,
    private readonly settings: MessagingSettingsService,
    private readonly preparer: DeliveryPreparer,
    private readonly recorder: AttemptRecorder,
    private readonly outbox: MessageOutbox,
    private readonly events: EventBus,
    dueWork: DueWorkService,
  ) {
    const queue = dueWork.register({
      kind: 'channel',
      table: { name: 'channels', dueColumn: 'send_at' },
      concurrency: 64,
      teamConcurrency: 8,
      leaseMs: 15 * SECOND,
      retryDelay: () => 5 * SECOND,
      run: (job) => this.takeTurn(job),
    });
    events.on(DeliveriesAdded, (tx) => queue.pollAfterCommit(tx));
  }

  /** No send starts from now on, so that those under way can finish and none is repeated. */
  onModuleDestroy(): void {
    this.isStopping = true;
  }

  private async takeTurn(job: Job): Promise<JobResult | undefined> {
    const channel = await this.db.channel.findUnique({ where: { id: job.id } });
    if (!channel) return undefined;
    const settings = await this.settings.get(channel);
    const { limits } = this.registry.drivers[channel.kind as ChannelKind];
    const turn: Turn = {
      job,
      context: {
        channel,
        settings,
        brand: await this.settings.brandOf(channel, settings),
        messages: new Map(),
      },
      window: new SendWindow(limits),
      results: new GroupWriter<Attempt>((attempts) => this.recorder.record(channel, attempts)),
      refusals: new RefusalRun(channel),
      heldIds: [],
      sendsByChat: new Map(),
    };
    const start = this.clock.now();
    const hasTime = () =>
      this.clock.now() < addMs(start, turn.window.hasSlowSend ? MAX_EXTENDED_TURN : MAX_TURN);
    try {
      const open = await this.open(channel);
      while (open) {
        const hasMore = hasTime() && this.mayGoOn(turn) && (await this.sendBatch(turn, open));
        if (!hasMore && !(await this.waitBesideSends(turn))) break;
      }
    } finally {
      await turn.window.drain();
    }
    await this.record(turn, turn.refusals.end());
    // Releasing under the lock leaves no moment in which a new delivery would find the channel taken but not looking.
    await this.transaction.run(channel, async (tx) => {
      await tx.channel.updateMany({
        where: { id: job.id, leaseId: job.leaseId },
        data: { leaseId: null, leaseExpiresAt: null, refusedDeviceIds: turn.refusals.deviceIds },
      });
      await this.outbox.reschedule(tx, channel, channel.kind);
      // This puts the channel behind those of its team that have waited longer.
      const now = this.clock.now();
      await tx.channel.updateMany({ where: { id: job.id, sendAt: { lt: now } }, data: { sendAt: now } });
    });
    return { isReleased: true };
  }

  private async open(channel: Row.Channel): Promise<OpenChannel | null> {
    try {
      return this.registry.open(channel);
    } catch (error) {
      if (!(error instanceof SendFailure)) throw error;
      await this.db.transaction((tx) => pauseChannel(tx, this.events, channel, error.message));
      return null;
    }
  }

  private async record({ results }: Turn, attempts: Attempt[]): Promise<void> {
    await Promise.all(attempts.map((attempt) => results.write(attempt)));
  }

  /** Gives false once no send is under way. Until then the turn cannot end, so it looks again and again whether it may go on. */
  private async waitBesideSends(turn: Turn): Promise<boolean> {
    const { window, heldIds } = turn;
    if (window.ids.length === 0) return false;
    await Promise.race([window.anyEnded(), sleep(IDLE_CHECK)]);
    // Once those results are stored, the channel's row says for how long it must wait.
    if (!heldIds.some((id) => window.ids.includes(id))) heldIds.length = 0;
    return window.ids.length > 0;
  }

  private mayGoOn({ heldIds, window, refusals }: Turn): boolean {
    return heldIds.length === 0 && !refusals.isLong && !window.hasFailed && !this.isStopping;
  }

  /** Gives false if there is nothing to send for now. */
  private async sendBatch(turn: Turn, open: OpenChannel): Promise<boolean> {
    const { window, context, refusals } = turn;
    const limit = await this.allowance(turn);
    if (limit === 0) return false;
    const exceptIds = [...window.ids, ...refusals.deliveryIds];
    const atRandom = refusals.picksAtRandom;
    const due = await findDueDeliveries(this.db, open, open.kind, this.clock.now(), {
      exceptIds,
      limit,
      atRandom,
    });
    if (due.length === 0) return false;
    // A chat must get the parts of a text in the order in which they were added, also after some have had to wait.
    if (isChat(open.kind)) due.sort((a, b) => (a.id < b.id ? -1 : 1));
    await this.learnGaps(open, due);
    const prepared = await this.preparer.prepare(context, due);
    if (!(await this.maySend(turn))) return false;
    await this.record(
      turn,
      prepared.filter((each) => 'result' in each),
    );
    for (const each of prepared) {
      if ('result' in each) continue;
      await window.waitForRoom();
      if (!this.mayGoOn(turn)) return false;
      if (refusals.picksAtRandom && !atRandom) break;
      window.add(
        each.delivery.id,
        this.send(turn, open, each).then((result) => this.record(turn, refusals.add({ ...each, result }))),
      );
    }
    return true;
  }

  /** The channel's last turn may have been another process's. */
  private async learnGaps({ kind }: OpenChannel, due: DueDelivery[]): Promise<void> {
    const { deviceGapMs } = this.registry.drivers[kind].limits;
    if (!deviceGapMs) return;
    for (const { deviceId, sentAt } of await findRecentSends(
      this.db,
      due,
      addMs(this.clock.now(), -deviceGapMs),
    ))
      this.gaps.noteSend(deviceId, sentAt, deviceGapMs);
  }

  /** Asked just before each batch goes out, because the lease may have expired or an admin may have changed the channel. */
  private async maySend({ job, context: { channel } }: Turn): Promise<boolean> {
    const now = this.clock.now();
    const current = await this.db.channel.findFirst({
      where: {
        id: job.id,
        leaseId: job.leaseId,
        leaseExpiresAt: { gt: now },
        version: channel.version,
        enabled: true,
        pausedReason: null,
      },
      select: { blockedUntil: true },
    });
    return !!current && !(current.blockedUntil && current.blockedUntil > now);
  }

  /** How many the team's quotas allow next. */
  private async allowance({ job, context: { channel }, window }: Turn): Promise<number> {
    const underWay = window.ids.length;
    const quotas =
      channel.kind === 'mail' ? (['messagesPerDay', 'mailsPerDay'] as const) : (['messagesPerDay'] as const);
    const remaining = Math.min(
      ...(await Promise.all(quotas.map((quota) => this.quotas.remaining(this.db, job.teamId, quota)))),
    );
    if (remaining === 0) await blockChannel(this.db, channel, addMs(this.clock.now(), QUOTA_CHECK));
    const { inFlight } = this.registry.drivers[channel.kind as ChannelKind].limits;
    return Math.max(0, Math.min(Math.max(inFlight, MIN_BATCH), MAX_BATCH, remaining - underWay));
  }

  private async send(turn: Turn, open: OpenChannel, ready: ReadyDelivery): Promise<AttemptResult> {
    const { delivery } = ready;
    // A receipt has shown that an attempt which was never answered did arrive.
    if (delivery.deliveredAt) return { type: 'sent' };
    if (delivery.unansweredSends >= MAX_UNANSWERED_SENDS)
      return { type: 'failed', failure: unconfirmed('Copper was stopped while sending it.') };
    const { deviceGapMs } = this.registry.drivers[open.kind].limits;
    const until = deviceGapMs && this.gaps.postpone(delivery, deviceGapMs, this.clock.now());
    if (until) return { type: 'postponed', until };
    turn.window.pace();
    if (!isChat(open.kind)) return this.callProvider(turn, open, ready);
    // A correction, or the next part of a text, must not overtake a message that the provider is slow to take.
    const call = () => this.callProvider(turn, open, ready);
    const sending = turn.sendsByChat.get(delivery.deviceId)?.then(call, call) ?? call();
    turn.sendsByChat.set(delivery.deviceId, sending);
    return sending;
  }

  private async callProvider(
    turn: Turn,
    open: OpenChannel,
    { delivery, to, message }: ReadyDelivery,
  ): Promise<AttemptResult> {
    if (!this.registry.drivers[open.kind].replacesRepeats && !(await beginSend(this.db, delivery)))
      return { type: 'postponed', until: this.clock.now() };
    const sent = await this.registry.send(open, to, message, turn.job.signal);
    if (!(sent instanceof SendFailure)) return { type: 'sent', providerId: sent.providerId };
    if (sent.kind === 'busy' || sent.kind === 'unauthorized') turn.heldIds.push(delivery.id);
    return { type: 'failed', failure: sent };
  }
}
