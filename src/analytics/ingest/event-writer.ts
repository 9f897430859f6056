import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Counter } from 'prom-client';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, HOUR, SECOND } from '../../platform/clock.js';
import { GroupWriter } from '../../platform/concurrency/group-writer.js';
import { Database } from '../../platform/database/database.js';
import { orNotFound, tooManyRequests } from '../../platform/http/problem.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import { lockAnalytics, refundQuota } from '../analytics.store.js';
import type { CallingApp } from '../apps/app.js';
import { IssueGrouper } from '../errors/issue-grouper.js';
import { EventStore, type StoredIdentity } from '../events/event-store.js';
import { eventIdsAt, type NewEvent, type SentEvent } from '../events/event.js';
import { registerAppUsers } from '../users/app-users.store.js';
import { StoredUsers } from '../users/stored-users.js';

/** One request's events, and what has become of them. */
interface PendingBatch {
  events: SentEvent[];
  accepted: number;
  updated: number;
}

/** Stores events, each once. The batches that arrive for one key during a write share the next transaction. */
@Injectable()
export class EventWriter {
  private readonly writers = new Map<string, GroupWriter<PendingBatch>>();
  /** How many more events each team may store. Other processes' events are seen when an entry has expired. */
  private readonly allowances = new LRUCache<string, { events: number }>({ max: 10_000, ttl: SECOND });
  private readonly users = new StoredUsers();
  private readonly stored: Counter<'outcome'>;

  constructor(
    private readonly db: Database,
    private readonly clock: Clock,
    private readonly quotas: QuotaService,
    private readonly store: EventStore,
    private readonly issues: IssueGrouper,
    metrics: MetricsService,
  ) {
    this.stored = metrics.counter('analytics_events_total', 'Valid events that apps have sent', ['outcome']);
  }

  async write(app: CallingApp, events: SentEvent[]): Promise<Pick<PendingBatch, 'accepted' | 'updated'>> {
    const batch = { events, accepted: 0, updated: 0 };
    if (events.length === 0) return batch;
    const allowance = await this.allowanceOf(app);
    // An import's batch is large enough to have a transaction of its own.
    await (app.keyType === 'import' ? this.writeGroup(app, [batch]) : this.writerOf(app).write(batch));
    allowance.events -= batch.accepted;
    this.stored.inc({ outcome: 'stored' }, batch.accepted);
    this.stored.inc({ outcome: 'duplicate' }, events.length - batch.accepted);
    return batch;
  }

  private async allowanceOf({ teamId }: SiteRef): Promise<{ events: number }> {
    let allowance = this.allowances.get(teamId);
    if (!allowance) {
      allowance = { events: await this.quotas.remaining(this.db, teamId, 'eventsPerMonth') };
      this.allowances.set(teamId, allowance);
    }
    // The SDKs keep a batch that gets this status, at least for a while.
    if (allowance.events <= 0)
      throw tooManyRequests("This team has used up its month's quota of events.", HOUR / SECOND);
    return allowance;
  }

  private writerOf(app: CallingApp): GroupWriter<PendingBatch> {
    const writer =
      this.writers.get(app.keyId) ??
      new GroupWriter<PendingBatch>(
        (batches) => this.writeGroup(app, batches),
        () => this.writers.delete(app.keyId),
      );
    this.writers.set(app.keyId, writer);
    return writer;
  }

  /**
   * The large statement comes first, and finds duplicates by itself. Postgres then works on it while this thread reads
   * the next batches, which would otherwise delay each of the small statements before it.
   */
  private writeGroup(app: CallingApp, batches: PendingBatch[]): Promise<void> {
    const now = this.clock.now();
    const sent = batches.flatMap(({ events }) => events);
    const times = () => sent.map(({ timestamp }) => new Date(timestamp ?? now));
    const adding = { events: sent.length, hasErrors: sent.some(({ level }) => level === 'error') };
    return this.store.withRoomFor(times, () =>
      this.db.teamTransaction(app, async (tx) => {
        const lock = orNotFound(await lockAnalytics(tx, app, now, adding), 'site');
        const isImport = app.keyType === 'import';
        const replaced = isImport
          ? await this.store.findStored(
              tx,
              app,
              sent.flatMap(({ clientEventId }) => clientEventId ?? []),
            )
          : [];
        const deleted =
          replaced.length > 0 && (await this.store.delete(tx, app, { ids: replaced.map(({ id }) => id) }));
        const events = await this.store.append(tx, app, identify(app, sent, replaced, lock.writeTime, now));
        countOutcomes(batches, events, replaced, isImport);
        const knownCount = sent.length - events.length + replaced.length;
        if (knownCount > 0) await refundQuota(tx, app, knownCount);

        const userIds = this.users.unknownOf(app, lock, events);
        this.db.afterCommit(tx, () => this.users.remember(app, lock, userIds));
        const claims = await registerAppUsers(tx, app, userIds, now);
        for (const [anonymousId, userId] of claims) await this.store.reassign(tx, app, anonymousId, userId);
        if (deleted) await this.issues.regroup(tx, app, deleted.issueIds, now);
      }),
    );
  }
}

/** Gives each event its id and times. Of events with one client id, an app's first is kept, and an import's last. */
function identify(
  { keyId, keyType }: CallingApp,
  sent: SentEvent[],
  replaced: StoredIdentity[],
  writeTime: Date,
  now: Date,
): NewEvent[] {
  const earlier = new Map<string | null, StoredIdentity>(replaced.map((each) => [each.clientEventId, each]));
  const nextId = eventIdsAt(writeTime);
  const receivedAt = now.toISOString();
  const events = new Map<string, NewEvent>();
  // Copying an event would cost more than reading it did. All of this is set again if the write is repeated.
  for (const event of sent as NewEvent[]) {
    const stored = earlier.get(event.clientEventId);
    event.id = stored?.id ?? nextId();
    event.keyId = keyId;
    event.occurredAt = event.timestamp ?? stored?.occurredAt.toISOString() ?? receivedAt;
    event.receivedAt = stored?.receivedAt.toISOString() ?? receivedAt;
    const identity = event.clientEventId ?? event.id;
    if (keyType === 'import' || !events.has(identity)) events.set(identity, event);
  }
  return [...events.values()];
}

function countOutcomes(
  batches: PendingBatch[],
  stored: SentEvent[],
  replaced: StoredIdentity[],
  isImport: boolean,
): void {
  const isStored = new Set(stored);
  for (const batch of batches) {
    // An import has only one batch, so all that was replaced is this one's.
    batch.accepted = batch.events.filter((event) => isStored.has(event)).length - replaced.length;
    batch.updated = isImport ? batch.events.length - batch.accepted : 0;
  }
}
