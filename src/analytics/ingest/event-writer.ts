import { Injectable } from '@nestjs/common';
import { LRUCache } from 'lru-cache';
import type { Counter } from 'prom-client';
import type { SiteRef } from '../../platform/access/scope.js';
import { Clock, HOUR, SECOND } from '../../platform/clock.js';
import { GroupWriter } from '../../platform/concurrency/group-writer.js';
import { Database, type Tx } from '../../platform/database/database.js';
import { orNotFound, tooManyRequests } from '../../platform/http/problem.js';
import { QuotaService } from '../../platform/limits/quota.service.js';
import { MetricsService } from '../../platform/metrics/metrics.service.js';
import { countTowardsQuota, lockAnalytics } from '../analytics.store.js';
import type { CallingApp } from '../apps/app.js';
import { IssueGrouper } from '../errors/issue-grouper.js';
import { EventStore, type StoredIdentity } from '../events/event-store.js';
import { eventIdsAt, type NewEvent, type SentEvent } from '../events/event.js';
import { registerAppUsers } from '../users/app-users.store.js';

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

  private writeGroup(app: CallingApp, batches: PendingBatch[]): Promise<void> {
    const now = this.clock.now();
    const sent = batches.flatMap(({ events }) => events);
    const times = () => sent.map(({ occurredAt }) => new Date(occurredAt ?? now));
    return this.store.withRoomFor(times, () =>
      this.db.teamTransaction(app, async (tx) => {
        const writeTime = orNotFound(await lockAnalytics(tx, app, now), 'site');
        const stored = await this.store.findStored(
          tx,
          app,
          sent.flatMap(({ clientEventId }) => clientEventId ?? []),
        );
        const { events, replacedIds } = planWrite(app, batches, stored, eventIdsAt(writeTime), now);
        if (events.length === 0) return;

        const replaced = replacedIds.length > 0 && (await this.store.delete(tx, app, { ids: replacedIds }));
        await applyClaims(tx, app, events, now);
        await this.issues.assign(tx, app, events, now);
        await this.store.append(tx, app, events);
        if (replaced) await this.issues.deleteUnused(tx, app, replaced.issueIds);
        await countTowardsQuota(tx, app, events.length - replacedIds.length, now);
      }),
    );
  }
}

/** Skips an app's duplicates, and lets an import's replace what is stored. It sets each batch's counts. */
function planWrite(
  { keyId, keyType }: CallingApp,
  batches: PendingBatch[],
  stored: StoredIdentity[],
  nextId: () => string,
  now: Date,
): { events: NewEvent[]; replacedIds: string[] } {
  type Identity = Pick<NewEvent, 'id' | 'occurredAt' | 'receivedAt'>;
  const known = new Map<string | null, Identity>();
  for (const { clientEventId, id, occurredAt, receivedAt } of stored)
    known.set(clientEventId, {
      id,
      occurredAt: occurredAt.toISOString(),
      receivedAt: receivedAt.toISOString(),
    });

  const receivedAt = now.toISOString();
  const events = new Map<string, NewEvent>();
  for (const batch of batches) {
    batch.accepted = 0;
    batch.updated = 0;
    for (const sent of batch.events) {
      const earlier = known.get(sent.clientEventId);
      if (earlier && keyType !== 'import') continue;
      batch[earlier ? 'updated' : 'accepted'] += 1;
      const event = {
        ...sent,
        id: earlier?.id ?? nextId(),
        keyId,
        issueId: null,
        occurredAt: sent.occurredAt ?? earlier?.occurredAt ?? receivedAt,
        receivedAt: earlier?.receivedAt ?? receivedAt,
      };
      events.set(event.id, event);
      if (sent.clientEventId) known.set(sent.clientEventId, event);
    }
  }
  return {
    events: [...events.values()],
    replacedIds: keyType === 'import' ? stored.map(({ id }) => id) : [],
  };
}

/** Stores the users whom the events name, and gives the events of a claimed anonymous id to its user. */
async function applyClaims(tx: Tx, site: SiteRef, events: NewEvent[], now: Date): Promise<void> {
  const claims = await registerAppUsers(
    tx,
    site,
    events.flatMap(({ userId }) => userId ?? []),
    now,
  );
  if (claims.size === 0) return;
  for (const event of events) event.userId = claims.get(event.userId) ?? event.userId;
}
