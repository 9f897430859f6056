import { setMaxListeners } from 'node:events';
import { Injectable, type OnModuleDestroy } from '@nestjs/common';
import { addMs, Clock, HOUR, SECOND } from '../../platform/clock.js';
import { Database, type Prisma, type Row } from '../../platform/database/database.js';
import { asJson } from '../../platform/database/sql.js';
import type { Job } from '../../platform/due-work/due-work.js';
import { type DueWorkQueue, DueWorkService } from '../../platform/due-work/due-work.service.js';
import { retryAt } from '../../platform/due-work/retry-policy.js';
import { EventBus } from '../../platform/events/event-bus.js';
import { PublicUrlService } from '../../platform/http/public-url.service.js';
import type { BotCredentials, BotDriver, OpenChannel } from '../channels/channel-driver.js';
import { type ChatKind, isChat } from '../channels/channel-kinds.js';
import { pauseChannel } from '../channels/channel-pause.js';
import { ChannelRegistry } from '../channels/channel-registry.js';
import type { ChannelDetails } from '../channels/channel.dto.js';
import { SendFailure } from '../channels/send-failure.js';
import { callbackPath } from '../links.js';
import { IncomingUpdatesService } from './incoming-updates.service.js';
export const RECONNECT_DELAY = 30 * SECOND;
/** Max drops a webhook that has failed for eight hours, and does not say so. */
const WEBHOOK_RENEWAL = 6 * HOUR;

/** Keeps each bot's updates coming: it registers the webhook, or polls. The lease makes sure that only one process does. */
@Injectable()
export class BotConnector implements OnModuleDestroy {
  private readonly stopping = new AbortController();
  private readonly queue: DueWorkQueue<unknown>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly events: EventBus,
    private readonly publicUrl: PublicUrlService,
    private readonly registry: ChannelRegistry,
    private readonly updates: IncomingUpdatesService,
    dueWork: DueWorkService,
  ) {
    setMaxListeners(0, this.stopping.signal);
    this.queue = dueWork.register({
      kind: 'bot',
      table: {
        name: 'channels',
        dueColumn: 'poll_at',
        leaseColumns: { id: 'poll_lease_id', expiresAt: 'poll_lease_expires_at' },
      },
      concurrency: 500,
      teamConcurrency: 50,
      leaseMs: 30 * SECOND,
      retryDelay: () => RECONNECT_DELAY,
      run: (job) => this.run(job),
    });
  }

  /** A poll that is only waiting must not delay the shutdown. */
  onModuleDestroy(): void {
    this.stopping.abort();
  }

  /** A failure is stored on the channel, and the job tries again. */
  async connect(row: Row.Channel): Promise<void> {
    await this.attempt(row, async (driver, bot) => {
      const { signal } = this.stopping;
      const details = bot.details.username
        ? bot.details
        : { ...bot.details, ...(await driver.verify?.(bot, signal)) };
      const usesWebhook = details.updates === 'webhook';
      await driver.setWebhook(bot, usesWebhook ? this.publicUrl.of(callbackPath(row.id)) : null, signal);
      return {
        connected: true,
        details: asJson(details),
        pollAt: addMs(this.clock.now(), usesWebhook ? WEBHOOK_RENEWAL : 0),
      };
    });
    this.queue.pollAfterCommit(this.db);
  }

  /** If this fails, the provider gives up by itself, because the webhook now answers 404. */
  async disconnect(row: Row.Channel): Promise<void> {
    if (isChat(row.kind) && (row.details as ChannelDetails).updates === 'webhook')
      await this.attempt(row, (driver, bot) => driver.setWebhook(bot, null).then(() => ({})));
  }

  private async run({ id }: Job): Promise<void> {
    const row = await this.db.channel.findUnique({ where: { id } });
    if (!row?.pollAt) return;
    if (!row.connected || (row.details as ChannelDetails).updates === 'webhook') return this.connect(row);
    await this.attempt(row, async (driver, bot) => {
      const { updates, cursor } = await driver.poll(bot, row.pollCursor, this.stopping.signal);
      await this.updates.handle(bot, updates);
      return { pollCursor: cursor, pollAt: addMs(this.clock.now(), updates.length > 0 ? 0 : SECOND / 2) };
    });
  }

  private async attempt(
    row: Row.Channel,
    work: (
      driver: BotDriver,
      bot: OpenChannel<BotCredentials>,
    ) => Promise<Prisma.ChannelUpdateManyMutationInput>,
  ): Promise<void> {
    const where = { id: row.id, version: row.version, pausedReason: null };
    try {
      const data = await work(this.registry.bots[row.kind as ChatKind], this.registry.open(row));
      await this.db.channel.updateMany({ where, data: { ...data, connectionError: null } });
    } catch (error) {
      if (this.stopping.signal.aborted) return;
      if (!(error instanceof SendFailure)) throw error;
      if (error.kind === 'unauthorized')
        return this.db.transaction((tx) => pauseChannel(tx, this.events, row, error.message));
      const pollAt = retryAt(this.clock.now(), RECONNECT_DELAY, error.retryAfterMs);
      await this.db.channel.updateMany({ where, data: { connectionError: error.message, pollAt } });
    }
  }
}
